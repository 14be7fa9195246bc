// The flow of control between lines.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

// Where control can go from each line; lines.size() is the end.
std::vector<std::vector<std::size_t>> successors_of(const Lines& lines);

}  // namespace polycert::c
