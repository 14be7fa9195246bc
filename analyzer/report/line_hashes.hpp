// SARIF's `primaryLocationLineHash`, by which GitHub follows an alert while its line moves.
//
// GitHub's upload action computes it too, and warns where the values differ. So this is the same
// function: a polynomial in the first 100 UTF-16 units from the line's start, blanks left out, then
// the number of lines so far that have that hash.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace polycert {

// By line, from 0. `text` is decoded.
std::vector<std::string> line_hashes(std::string_view text);

}  // namespace polycert
