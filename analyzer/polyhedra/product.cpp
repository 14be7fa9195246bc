// A polyhedron as a Cartesian product of blocks. The bounds of a form are the sums of its bounds in
// each block, so a query merges nothing. A change merges the blocks that it links and factors the
// result again: the online decomposition of Singh, Püschel and Vechev, "Fast Polyhedra Abstract
// Domain" (2017).
#include "analyzer/polyhedra/product.hpp"

#include <cassert>

#include "analyzer/polyhedra/block.hpp"
#include "analyzer/polyhedra/invariants.hpp"

namespace polycert::polyhedra {

namespace {

// The terms of a row, grouped by block.
class Terms {
 public:
  Terms(const BlockMap& blocks, std::span<const Var> vars, Row row) : row_(row) {
    assert(is_strictly_increasing(vars) && row.size == vars.size() + 1);
    for (Index j = 1; j < row.size; ++j) {
      if (row[j] == 0) continue;
      const Block* block = blocks.find(vars[j - 1]);
      has_free_variable_ = block == nullptr;
      if (has_free_variable_) return;
      const auto column =
          std::ranges::lower_bound(block->vars(), vars[j - 1]) - block->vars().begin();
      terms_.push_back({block, static_cast<Index>(column + 1), j});
      in_one_block_ = block == terms_[0].block && (in_one_block_ || terms_.size() == 1);
    }
    if (!in_one_block_)
      std::ranges::sort(terms_, {}, [](const Term& t) { return t.block->leader(); });
  }

  bool has_free_variable() const { return has_free_variable_; }
  bool in_one_block() const { return in_one_block_; }
  bool done() const { return next_ == terms_.size(); }
  const Block& block() const { return *terms_[next_].block; }
  // The part of the row in block(), over its columns; then moves on. The first has the constant.
  Row take() {
    const Block* current = &block();
    cells_.clear();
    cells_.resize(current->columns(), 0);
    if (next_ == 0) cells_[0] = row_[0];
    for (; !done() && &block() == current; ++next_) {
      cells_[terms_[next_].column] = row_[terms_[next_].source];
    }
    return {cells_.data(), cells_.size(), row_.arena};
  }

  Extent extent(const Limits& limits) {
    if (has_free_variable_) return {};
    if (done()) return {Fraction{row_.at(0).integer(), 1}, Fraction{row_.at(0).integer(), 1}};
    Extent sum = take_extent(limits);
    while (!done() && (sum.lower || sum.upper)) {
      const Extent part = take_extent(limits);
      add(sum.lower, part.lower);
      add(sum.upper, part.upper);
    }
    return sum;
  }

 private:
  struct Term {
    const Block* block;
    Index column;
    Index source;
  };

  Extent take_extent(const Limits& limits) {
    const Block& current = block();
    return current.extent(take(), limits);
  }
  static void add(std::optional<Fraction>& sum, const std::optional<Fraction>& part) {
    if (sum && part) {
      *sum = *sum + *part;
    } else {
      sum.reset();
    }
  }

  Row row_;
  Buffer<Term, 32> terms_;
  Buffer<Cell, 64> cells_;
  std::size_t next_ = 0;
  bool has_free_variable_ = false;
  bool in_one_block_ = false;
};

bool is_one_block_over(const Blocks& factors, std::span<const Var> vars) {
  return factors.size() == 1 && std::ranges::includes(factors[0]->vars(), vars);
}

Shared<Block> product_of(const Blocks& factors, std::span<const Var> vars, const Limits& limits) {
  Buffer<Var, 64> all(vars);
  for (const Block* factor : factors) all.append(factor->vars());
  all.sort_unique();
  return Shared<Block>::make(all, factors, limits);
}

}  // namespace

Blocks Product::blocks_of(std::span<const Var> vars) const {
  Blocks found;
  for (const Var var : vars) {
    const Block* block = blocks.find(var);
    if (block && (found.empty() || found.back() != block)) found.push_back(block);
  }
  if (found.size() > 1) {
    std::ranges::sort(found, {}, &Block::leader);
    found.resize(std::unique(found.begin(), found.end()) - found.begin());
  }
  return found;
}

Extent Product::extent(std::span<const Var> vars, Row form) const {
  return Terms(blocks, vars, form).extent(limits);
}

bool Product::entails(std::span<const Var> vars, Row row, bool is_equality) const {
  Terms terms(blocks, vars, row);
  if (terms.has_free_variable()) return false;
  if (terms.in_one_block()) {
    const Block& block = terms.block();
    return block.entails(terms.take(), is_equality, limits);
  }
  const Extent range = terms.extent(limits);
  return range.lower && range.lower->numerator >= 0 &&
         (!is_equality || (range.upper && range.upper->numerator <= 0));
}

bool Product::entails(const Block& block) const {
  const Block* ours = blocks.find(block.leader());
  if (!ours || ours == &block) return ours != nullptr;
  const bool aligned = ours->has_vars(block.vars());
  return block.constraints().all_of([&](Row row, bool is_equality) {
    return aligned ? ours->entails(row, is_equality, limits)
                   : entails(block.vars(), row, is_equality);
  });
}

Shared<Block> Product::merged(std::span<const Var> vars) const {
  assert(!vars.empty() && is_strictly_increasing(vars));
  const Blocks factors = blocks_of(vars);
  if (is_one_block_over(factors, vars)) return blocks.share(*factors[0]);
  return product_of(factors, vars, limits);
}

Block& Product::merge_in_place(std::span<const Var> vars) {
  assert(!vars.empty() && is_strictly_increasing(vars));
  const Blocks factors = blocks_of(vars);
  if (is_one_block_over(factors, vars)) return blocks.edit(*factors[0]);
  Shared<Block> product = product_of(factors, vars, limits);
  Block& result = product.edit();
  for (const Block* factor : factors) blocks.remove(*factor);
  blocks.insert(std::move(product));
  return result;
}

void Product::factorize(const Block& block) {
  assert(blocks.find(block.leader()) == &block);
  auto parts = block.split();
  if (!parts && block.reconvert(limits)) parts = block.split();
  if (!parts) return;
  blocks.remove(block);
  for (Shared<Block>& part : *parts) {
    const Block& placed = *part;
    blocks.insert(std::move(part));
    if (placed.reconvert(limits)) factorize(placed);
  }
}

void Product::insert_factors(Shared<Block> block) {
  const Block& placed = *block;
  blocks.insert(std::move(block));
  factorize(placed);
}

}  // namespace polycert::polyhedra
