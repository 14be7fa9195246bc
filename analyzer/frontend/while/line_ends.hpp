// In `.w`, U+0085, U+2028 and U+2029 end a line, though most editors show no break there.
#pragma once

#include <vector>

#include "analyzer/frontend/text/source.hpp"

namespace polycert::w {

// Decoded text with "\n" for each of them. Positions in a program count the lines of this text.
std::string with_plain_line_ends(std::string_view text);

// A warning at each of them that ends a comment, if code follows before the next "\n". A reader
// would take that code for part of the comment.
std::vector<Message> hidden_code_warnings(std::string_view text);

}  // namespace polycert::w
