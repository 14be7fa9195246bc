// A product of independent blocks, and the work that spans several of them.
#pragma once

#include "analyzer/polyhedra/block_map.hpp"
#include "analyzer/polyhedra/extent.hpp"
#include "analyzer/polyhedra/limits.hpp"

namespace polycert::polyhedra {

struct Row;

// Lists of variables are sorted, and a row over `vars` has a column for each, after column 0.
struct Product {
  Blocks blocks_of(std::span<const Var> vars) const;
  Extent extent(std::span<const Var> vars, Row form) const;
  bool entails(std::span<const Var> vars, Row row, bool is_equality) const;
  // Whether we satisfy the constraints of a block of another product.
  bool entails(const Block& block) const;

  // One block that holds `vars` and all that are related to them; shared if there is one already.
  Shared<Block> merged(std::span<const Var> vars) const;
  // Puts that block in place of its factors, to be changed and then passed to factorize().
  Block& merge_in_place(std::span<const Var> vars);
  // Replaces one of our blocks by its independent parts.
  void factorize(const Block& block);
  // Inserts the independent parts of a block whose variables are unconstrained.
  void insert_factors(Shared<Block> block);

  BlockMap blocks;
  Limits limits;
};

}  // namespace polycert::polyhedra
