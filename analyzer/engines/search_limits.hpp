// What the searches may spend.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert::search {

// A derivation is held in memory whole, so its size is limited: about 400 MB.
constexpr std::size_t largest_derivation = 24'000'000;
inline std::size_t size_of_step(std::size_t variables) { return variables + 3; }

// certcheck replays at least this many statements.
constexpr std::uint64_t longest_run = 100'000'000;

// The length of the n-th random run, from 1: mostly short, with rare long ones.
inline std::uint64_t length_of_run(std::uint64_t n) {
  constexpr int longest = 16;
  return std::uint64_t{128} << 2 * std::min(__builtin_ctzll(n) * 2 / 3, longest);
}

}  // namespace polycert::search
