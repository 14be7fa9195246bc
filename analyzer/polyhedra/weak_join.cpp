// Joins past the budget: each includes the convex hull, and keeps its equalities where it can.
// Groups of blocks are joined separately, and a group that is still too large is bounded along a
// fixed set of directions. That is the weak join of Sankaranarayanan, Colón, Sipma and Manna,
// "Efficient Strongly Relational Polyhedral Analysis" (2006).
#include <cassert>
#include <map>

#include "analyzer/polyhedra/block.hpp"
#include "analyzer/polyhedra/disjoint_sets.hpp"
#include "analyzer/polyhedra/polyhedron.hpp"

namespace polycert {

using namespace polyhedra;

namespace {

// Equalities across more variables than this would make a block too slow to work with.
constexpr std::size_t most_linked_variables = 128;

// Blocks of both sides that cover the same variables.
struct Group {
  Difference blocks;
  std::size_t variables = 0;
  double our_vertices = 1;
  double their_vertices = 1;

  double cost() const { return std::max(our_vertices, their_vertices); }
  void absorb(const Group& other) {
    blocks.ours.append(other.blocks.ours);
    blocks.theirs.append(other.blocks.theirs);
    variables += other.variables;
    our_vertices *= other.our_vertices;
    their_vertices *= other.their_vertices;
  }
};

// The finest groups, cheapest first.
std::vector<Group> groups_of(const Difference& difference, const Product& ours) {
  const auto number = [&](Var var) -> Index {
    const Var leader = ours.blocks.find(var)->leader();
    return std::ranges::lower_bound(difference.ours, leader, {}, &Block::leader) -
           difference.ours.begin();
  };
  DisjointSets sets(difference.ours.size());
  for (const Block* block : difference.theirs) {
    for (const Var var : block->vars()) sets.unite(number(block->leader()), number(var));
  }
  std::map<Index, Group> by_set;
  for (const Block* block : difference.ours) {
    Group& group = by_set[sets.find(number(block->leader()))];
    group.blocks.ours.push_back(block);
    group.variables += block->vars().size();
    group.our_vertices *= static_cast<double>(block->vertices(ours.limits));
  }
  for (const Block* block : difference.theirs) {
    Group& group = by_set[sets.find(number(block->leader()))];
    group.blocks.theirs.push_back(block);
    group.their_vertices *= static_cast<double>(block->vertices(ours.limits));
  }
  std::vector<Group> groups;
  groups.reserve(by_set.size());
  for (auto& [set, group] : by_set) groups.push_back(std::move(group));
  std::ranges::stable_sort(groups, {}, &Group::cost);
  return groups;
}

// Merges the cheapest groups while their hull is sure to be small, but never all of them.
void merge_cheapest(std::vector<Group>& groups, std::size_t budget) {
  assert(!groups.empty());
  std::size_t next = 1;
  for (; next + 1 < groups.size(); ++next) {
    if (groups[0].cost() * groups[next].cost() > static_cast<double>(budget) / 32 ||
        groups[0].variables + groups[next].variables >
            std::min(budget / 4, most_linked_variables)) {
      break;
    }
    groups[0].absorb(groups[next]);
  }
  groups.erase(groups.begin() + 1, groups.begin() + static_cast<std::ptrdiff_t>(next));
}

// The hull of the two affine hulls. It has inequalities just when these are parallel and apart.
std::vector<Constraint> hull_of_equalities(const Polyhedron& a, const Polyhedron& b) {
  const auto affine = [](const Polyhedron& side) {
    std::vector<Constraint> equalities = side.constraints();
    std::erase_if(equalities, [](const Constraint& constraint) { return !constraint.is_equality; });
    Polyhedron space(Polyhedron::unlimited);
    space.meet(equalities);
    return space;
  };
  Polyhedron hull = affine(a);
  hull.join(affine(b));
  return hull.constraints();
}

// The directions to bound: each variable, and the simplest constraints of both sides.
std::vector<LinearForm> directions_of(const Polyhedron& a, const Polyhedron& b) {
  std::vector<std::pair<std::size_t, LinearForm>> ranked;
  const auto add = [&](LinearForm form) {
    form.set_constant(0);
    form.divide(form.content() * form.terms().front().coefficient.sign());
    std::size_t bits = 0;
    for (const auto& term : form.terms()) bits += term.coefficient.bits();
    ranked.emplace_back(bits, std::move(form));
  };
  const std::vector<Var> vars = a.variables();
  for (const Var var : vars) add(LinearForm::variable(var));
  for (const Polyhedron* side : {&a, &b}) {
    for (Constraint& constraint : side->constraints()) add(std::move(constraint.form));
  }
  std::ranges::sort(ranked);
  ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());
  ranked.resize(std::min(ranked.size(), 4 * vars.size() + 16));
  std::vector<LinearForm> directions;
  directions.reserve(ranked.size());
  for (auto& [bits, form] : ranked) directions.push_back(std::move(form));
  return directions;
}

// (form - bound) times the bound's denominator.
LinearForm excess(const LinearForm& form, const Fraction& bound) {
  return form * bound.denominator - bound.numerator;
}

// A form that is constant on each side, with two different values: it tells the sides apart.
struct Selector {
  LinearForm form;
  Fraction ours;
  Fraction theirs;

  // Given direction >= a on our side and >= b on theirs, the bound that interpolates between
  // them: (direction - a) · (theirs - ours) >= (b - a) · (form - ours), where theirs > ours.
  LinearForm interpolate(const LinearForm& direction, const Fraction& a, const Fraction& b) const {
    assert(ours != theirs);
    const Fraction run = theirs + Fraction{-ours.numerator, ours.denominator};
    const Fraction rise = b + Fraction{-a.numerator, a.denominator};
    const LinearForm slack =
        excess(direction, a) * (run.numerator * rise.denominator * ours.denominator) -
        excess(form, ours) * (rise.numerator * run.denominator * a.denominator);
    return slack * run.numerator.sign();
  }
};

std::optional<Selector> find_selector(const std::vector<Constraint>& affine_hull,
                                      const Polyhedron& a, const Polyhedron& b) {
  for (const Constraint& constraint : affine_hull) {
    if (constraint.is_equality) continue;
    const Extent ours = a.bounds(constraint.form);
    const Extent theirs = b.bounds(constraint.form);
    if (ours.lower && ours.lower == ours.upper && theirs.lower && theirs.lower == theirs.upper &&
        ours.lower != theirs.lower) {
      return Selector{constraint.form, *ours.lower, *theirs.lower};
    }
  }
  return std::nullopt;
}

}  // namespace

Polyhedron Polyhedron::restricted(std::span<const Block* const> blocks) const {
  Polyhedron part(product().limits.rows, product().limits.path);
  for (const Block* block : blocks) part.product().blocks.insert(product().blocks.share(*block));
  return part;
}

void Polyhedron::join_in_parts(const Polyhedron& other, const Difference& difference) {
  const Polyhedron ours = restricted(difference.ours);
  std::vector<Group> groups = groups_of(difference, product());
  merge_cheapest(groups, product().limits.rows);
  for (const Block* block : difference.ours) product().blocks.remove(*block);
  for (const Group& group : groups) {
    Polyhedron part = ours.restricted(group.blocks.ours);
    const Polyhedron theirs = other.restricted(group.blocks.theirs);
    groups.size() == 1 ? part.join_weakly(theirs) : part.join(theirs);
    meet(part);
  }
  if (groups.size() > 1 && ours.variables().size() <= most_linked_variables) {
    meet(hull_of_equalities(ours, other.restricted(difference.theirs)));
  }
}

void Polyhedron::join_weakly(const Polyhedron& other) {
  assert(!empty_ && !other.empty_);
  std::vector<Constraint> kept = hull_of_equalities(*this, other);
  const std::optional<Selector> selector = find_selector(kept, *this, other);
  const auto keep = [&](const LinearForm& direction, const std::optional<Fraction>& ours,
                        const std::optional<Fraction>& theirs) {
    if (!ours || !theirs) return;
    kept.push_back({selector ? selector->interpolate(direction, *ours, *theirs)
                             : excess(direction, std::min(*ours, *theirs))});
  };
  const auto negated = [](std::optional<Fraction> bound) {
    if (bound) bound->numerator = -bound->numerator;
    return bound;
  };
  for (const LinearForm& direction : directions_of(*this, other)) {
    const Extent ours = bounds(direction);
    const Extent theirs = other.bounds(direction);
    keep(direction, ours.lower, theirs.lower);
    keep(-direction, negated(ours.upper), negated(theirs.upper));
  }
  product().blocks = {};
  meet(kept);
}

}  // namespace polycert
