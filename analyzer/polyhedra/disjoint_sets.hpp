// Union-find over 0..size-1, where the least member names each set.
#pragma once

#include <numeric>

#include "analyzer/polyhedra/buffer.hpp"

namespace polycert::polyhedra {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : count_(size) {
    parent_.resize(size);
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  std::size_t count() const { return count_; }
  Index find(Index member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  void unite(Index a, Index b) {
    a = find(a);
    b = find(b);
    if (a == b) return;
    parent_[std::max(a, b)] = std::min(a, b);
    --count_;
  }

 private:
  Indices parent_;
  std::size_t count_;
};

}  // namespace polycert::polyhedra
