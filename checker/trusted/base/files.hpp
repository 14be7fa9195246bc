// Reading a file in the forms in which people save them: UTF-8 or UTF-16, with or without a
// byte-order mark. Taking one for the other could hide a statement inside a comment.
#pragma once

#include "trusted/base/source.hpp"

namespace certcheck {

Source decode(const std::string& name, std::string bytes);

// The path "-" stands for standard input.
Source read_source(const std::string& path, size_t max_mebibytes);

}  // namespace certcheck
