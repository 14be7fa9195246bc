// Reads from the comments of a lowered program which kinds of check the lowering left out. That
// only qualifies what the output claims; it never changes a verdict.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace certcheck::w {

std::vector<std::string> omitted_kinds(std::string_view program);

}  // namespace certcheck::w
