// The standard widening, one block of the larger polyhedron at a time. It keeps the constraints of
// the larger that the same generators of the smaller saturate as one of its own constraints, and
// then the thresholds that still hold. It is from Halbwachs's thesis (1979), in the form given by
// Bagnara, Hill, Ricci and Zaffanella, "Precise Widening Operators for Convex Polyhedra" (2003).
#include <cassert>

#include "analyzer/polyhedra/block.hpp"
#include "analyzer/polyhedra/elimination.hpp"
#include "analyzer/polyhedra/polyhedron.hpp"

namespace polycert {

using namespace polyhedra;

namespace {

// Whether the generators where `values` is zero span the whole cone or one of its facets, other
// than the one at infinity. The constraint could then replace one of the cone's own.
bool supports_facet(Cone& cone, const Values& values) {
  Buffer<Word, 8> face((values.size() + 63) / 64, 0);
  std::size_t count = 0;
  bool has_vertex = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != 0) continue;
    face[i / 64] |= Word{1} << (i % 64);
    has_vertex |= cone.generators.conic.cell(i, 0) != 0;
    ++count;
  }
  if (!has_vertex || count == values.size()) return has_vertex;
  const BitMatrix& facets = cone.saturation(Side::constraints);
  for (std::size_t i = 0; i < facets.rows(); ++i) {
    std::size_t w = 0;
    while (w < face.size() && facets.word(i, w) == face[w]) ++w;
    if (w == face.size()) return true;
  }
  return false;
}

// The constraints of `larger` that stay; nothing if all do.
std::optional<System> stable_constraints(const Block& smaller, Cone& cone, const Block& larger) {
  const Indices places = columns_of(larger.vars(), smaller.vars());
  const Matrix& inequalities = larger.constraints().conic;
  System stable(larger.columns());
  Matrix embedded(smaller.columns());
  Values values;
  bool dropped = false;
  for (std::size_t i = 0; i < inequalities.rows(); ++i) {
    if (inequalities[i].is_constant()) continue;
    embedded.truncate(0);
    embedded.append_scattered(inequalities[i], places);
    cone.generators.conic.multiply(embedded[0], values);
    // The precondition of widen(): `larger` includes `smaller`.
    assert(std::ranges::all_of(values.cells, [](Cell value) { return value >= 0; }));
    if (supports_facet(cone, values)) {
      stable.conic.append(inequalities[i]);
    } else {
      dropped = true;
    }
  }
  if (!dropped) return std::nullopt;
  stable.linear = larger.constraints().linear;
  return stable;
}

// Without generators: the constraints of `smaller` that still hold, and those of `block` that are
// equalities on `smaller`. Returns whether all of the former hold.
bool keep_by_constraints(const Block& smaller, const Block& block, const Polyhedron& larger,
                         std::vector<Constraint>& kept) {
  std::vector<Constraint> candidates;
  smaller.constraints().for_each([&](Row row, bool is_equality) {
    if (row.is_constant()) return;
    candidates.push_back({smaller.constraint(row, is_equality).form});
    if (is_equality) candidates.push_back({-candidates.back().form});
  });
  const bool stable =
      std::erase_if(candidates, [&](const Constraint& c) { return !larger.entails(c); }) == 0;
  kept.insert(kept.end(), candidates.begin(), candidates.end());
  System embedded(smaller.columns());
  embedded.append_scattered(block.constraints(), columns_of(block.vars(), smaller.vars()));
  embedded.for_each([&](Row row, bool is_equality) {
    if (entails_syntactically(smaller.constraints(), row, true)) {
      kept.push_back(smaller.constraint(row, is_equality));
    }
  });
  return stable;
}

}  // namespace

void Polyhedron::widen(const Polyhedron& larger, std::span<const Constraint> thresholds) {
  coarsened_ |= larger.is_coarsened();
  if (empty_ || larger.empty_) return join(larger);
  const Limits& limits = product().limits;
  Product result{larger.product().blocks, limits};
  std::vector<Constraint> kept;
  Vars widened;  // The leaders of the blocks of `larger` that lose a constraint, in order.
  for (const Block* block : product().blocks.difference(larger.product().blocks).theirs) {
    const Shared<Block> smaller = product().merged(block->vars());
    Cone* cone = smaller->retry_cone(limits);
    if (cone && block->retry_cone(limits)) {
      std::optional<System> stable = stable_constraints(*smaller, *cone, *block);
      if (!stable) continue;
      result.blocks.remove(*block);
      result.insert_factors(Shared<Block>::make(block->vars(), std::move(*stable)));
    } else {
      coarsened_ |= !keep_by_constraints(*smaller, *block, larger, kept);
      result.blocks.remove(*block);
    }
    widened.push_back(block->leader());
  }
  const auto was_widened = [&](const LinearForm::Term& term) {
    const Block* block = larger.product().blocks.find(term.var);
    return block && std::ranges::binary_search(widened, block->leader());
  };
  for (const Constraint& threshold : widened.empty() ? thresholds.first(0) : thresholds) {
    if (std::ranges::any_of(threshold.form.terms(), was_widened) && larger.entails(threshold)) {
      kept.push_back(threshold);
    }
  }
  product().blocks = std::move(result.blocks);
  meet(kept);
}

}  // namespace polycert
