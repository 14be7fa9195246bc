// Intersection. Constraints are grouped by the blocks that they link, and each group is added to
// the product of its blocks; one that already holds leaves its blocks shared and apart. See Singh,
// Püschel and Vechev, "Fast Polyhedra Abstract Domain" (2017).
#include "analyzer/polyhedra/dense_form.hpp"
#include "analyzer/polyhedra/disjoint_sets.hpp"
#include "analyzer/polyhedra/polyhedron.hpp"

namespace polycert {

using namespace polyhedra;

namespace {

using Constraints = Buffer<const Constraint*, 64>;

// Calls `visit` with each set of constraints that are connected through variables or blocks.
void for_each_connected(const Constraints& constraints, const BlockMap& blocks, auto visit) {
  struct Link {
    Var key;
    Index constraint;
    auto operator<=>(const Link&) const = default;
  };
  Buffer<Link, 128> links;
  for (Index i = 0; i < constraints.size(); ++i) {
    for (const auto& term : constraints[i]->form.terms()) {
      const Block* block = blocks.find(term.var);
      links.push_back({block ? block->leader() : term.var, i});
    }
  }
  links.sort_unique();
  DisjointSets sets(constraints.size());
  for (std::size_t i = 1; i < links.size(); ++i) {
    if (links[i].key == links[i - 1].key) sets.unite(links[i].constraint, links[i - 1].constraint);
  }
  links.clear();
  for (Index i = 0; i < constraints.size(); ++i) links.push_back({sets.find(i), i});
  links.sort_unique();
  for (std::size_t i = 0; i < links.size();) {
    Constraints connected;
    for (const Var set = links[i].key; i < links.size() && links[i].key == set; ++i) {
      connected.push_back(constraints[links[i].constraint]);
    }
    visit(connected);
  }
}

}  // namespace

void Polyhedron::meet(const Constraint& constraint) { meet({&constraint, 1}); }

void Polyhedron::meet(std::span<const Constraint> constraints) {
  Constraints cutting;
  for (const Constraint& constraint : constraints) {
    if (entails(constraint)) continue;
    if (constraint.form.is_constant()) return become_empty();
    cutting.push_back(&constraint);
  }
  if (cutting.size() < 2) return meet_connected(cutting);
  for_each_connected(cutting, product().blocks,
                     [&](const Constraints& connected) { meet_connected(connected); });
}

void Polyhedron::meet_connected(std::span<const Constraint* const> constraints) {
  if (empty_ || constraints.empty()) return;
  Buffer<Var, 64> vars;
  for (const Constraint* constraint : constraints) {
    for (const auto& term : constraint->form.terms()) vars.push_back(term.var);
  }
  if (constraints.size() > 1) vars.sort_unique();
  Block& block = product().merge_in_place(vars);
  System rows(block.columns());
  for (const Constraint* constraint : constraints) {
    Matrix& part = rows.part(constraint->is_equality);
    part.append(dense_form(constraint->form, block.vars()).row());
    part.normalize(part.rows() - 1);
  }
  if (!block.meet(rows, product().limits)) return become_empty();
  product().factorize(block);
}

void Polyhedron::meet(const Polyhedron& other) {
  coarsened_ |= other.is_coarsened();
  if (empty_ || other.empty_) return become_empty();
  const Difference difference = product().blocks.difference(other.product().blocks);
  for (const Block* theirs : difference.theirs) {
    if (product().entails(*theirs)) continue;
    const Blocks ours = product().blocks_of(theirs->vars());
    const bool superseded = std::ranges::all_of(ours, [&](const Block* block) {
      return std::ranges::includes(theirs->vars(), block->vars()) &&
             other.product().entails(*block);
    });
    if (superseded) {
      for (const Block* block : ours) product().blocks.remove(*block);
      product().blocks.insert(other.product().blocks.share(*theirs));
      continue;
    }
    Block& block = product().merge_in_place(theirs->vars());
    System rows(block.columns());
    rows.append_scattered(theirs->constraints(), columns_of(theirs->vars(), block.vars()));
    if (!block.meet(rows, product().limits)) return become_empty();
    product().factorize(block);
  }
}

}  // namespace polycert
