// The blocks of a polyhedron by variable, as a persistent trie: a copy shares everything, a change
// copies one path, and a comparison skips what two maps share.
#pragma once

#include "analyzer/numeric/linear.hpp"
#include "analyzer/polyhedra/buffer.hpp"
#include "analyzer/polyhedra/shared.hpp"

namespace polycert::polyhedra {

class Block;
struct MapNode;

using Blocks = Buffer<const Block*, 16>;

// The blocks that each of two maps has and the other lacks, ordered by their first variables.
struct Difference {
  Blocks ours;
  Blocks theirs;
};

class BlockMap {
 public:
  BlockMap();
  BlockMap(const BlockMap& other);
  BlockMap(BlockMap&& other) noexcept;
  BlockMap& operator=(BlockMap other) noexcept;
  ~BlockMap();

  // Null if the variable is unconstrained.
  const Block* find(Var var) const;
  // `block` is in the map.
  Shared<Block> share(const Block& block) const;
  Blocks all() const;
  // The blocks that are not tight; skips the subtrees where it found none before.
  Blocks not_tight() const;
  Difference difference(const BlockMap& other) const;
  // The trie is compressed, and the blocks partition its variables. Stops early in a large map.
  bool is_well_formed() const;

  // The block's variables are in no other.
  void insert(Shared<Block> block);
  Shared<Block> remove(const Block& block);
  // A private copy of `block` in its place, whose variables must stay the same.
  Block& edit(const Block& block);

 private:
  Shared<MapNode> root_;
};

}  // namespace polycert::polyhedra
