// The convex hull, by adding the generators of one side to the other. A block that both sides have
// factors out; all the blocks that differ are merged, because the hull relates them: {x = 0, y = 0}
// and {x = 1, y = 1} give x = y. See Singh, Püschel and Vechev, "Fast Polyhedra Abstract Domain"
// (2017).
#include <cassert>

#include "analyzer/polyhedra/block.hpp"
#include "analyzer/polyhedra/polyhedron.hpp"

namespace polycert {

using namespace polyhedra;

namespace {

using VarList = Buffer<Var, 64>;

VarList vars_of(const Blocks& blocks) {
  VarList vars;
  for (const Block* block : blocks) vars.append(block->vars());
  if (blocks.size() > 1) vars.sort_unique();
  return vars;
}

VarList without(const VarList& vars, const VarList& others) {
  VarList rest;
  rest.resize(vars.size());
  rest.resize(std::ranges::set_difference(vars, others, rest.begin()).out - rest.begin());
  return rest;
}

bool entails_all(const Product& product, const Blocks& blocks) {
  return std::ranges::all_of(blocks, [&](const Block* block) { return product.entails(*block); });
}

bool could_be_equal(const Block& a, const Block& b, const Limits& limits) {
  return a.has_vars(b.vars()) && (!a.cone(limits) || !b.cone(limits) ||
                                  (a.constraints().linear.rows() == b.constraints().linear.rows() &&
                                   a.constraints().conic.rows() == b.constraints().conic.rows()));
}

// The blocks that differ in value, not only in identity.
Difference true_difference(const Product& ours, const Product& theirs) {
  const Difference candidates = ours.blocks.difference(theirs.blocks);
  Difference result;
  Vars equal;
  for (const Block* block : candidates.ours) {
    const Block* match = theirs.blocks.find(block->leader());
    if (match && could_be_equal(*block, *match, ours.limits) && theirs.entails(*block) &&
        ours.entails(*match)) {
      equal.push_back(block->leader());
    } else {
      result.ours.push_back(block);
    }
  }
  for (const Block* block : candidates.theirs) {
    if (!std::ranges::binary_search(equal, block->leader())) result.theirs.push_back(block);
  }
  return result;
}

std::size_t inequalities_in(const Blocks& blocks) {
  std::size_t count = 0;
  for (const Block* block : blocks) count += block->constraints().conic.rows();
  return count;
}

}  // namespace

// Copies of a polyhedron share this, so the hull is computed once.
struct Polyhedron::PostponedHull {
  Polyhedron hull;                    // The first operand, until it is replaced by the hull.
  std::optional<Polyhedron> operand;  // The second; reset once the hull is computed.
};

void Polyhedron::join(const Polyhedron& other) {
  coarsened_ |= other.is_coarsened();
  if (other.empty_) return;
  if (empty_) {
    product().blocks = other.product().blocks;
    empty_ = false;
    return;
  }
  const Difference difference = true_difference(product(), other.product());
  if (entails_all(other.product(), difference.ours)) return;
  if (entails_all(product(), difference.theirs)) {
    product().blocks = other.product().blocks;
    return;
  }
  // What is free on one side is free in the hull, and projecting it away may split blocks.
  const VarList our_vars = vars_of(difference.ours);
  const VarList their_vars = vars_of(difference.theirs);
  if (!std::ranges::equal(our_vars, their_vars)) {
    Polyhedron projected = other;
    projected.forget(without(their_vars, our_vars));
    forget(without(our_vars, their_vars));
    return join(projected);
  }
  if (std::min(inequalities_in(difference.ours), inequalities_in(difference.theirs)) < 32) {
    return join_now(other, difference);
  }
  postponed_ = std::make_shared<PostponedHull>(PostponedHull{*this, other});
}

void Polyhedron::finish_hull() const {
  assert(postponed_ && !empty_);
  auto& [hull, operand] = *postponed_;
  if (operand) {
    hull.join_now(*operand, true_difference(hull.product_, operand->product_));
    operand.reset();
  }
  product_ = hull.product_;
  coarsened_ |= hull.coarsened_;
  postponed_.reset();
}

// A convex set that includes both sides includes their hull, so this needs no conversion.
bool Polyhedron::includes(const Polyhedron& other) const {
  if (other.empty_ || empty_) return other.empty_;
  catch_up();
  if (other.postponed_ && other.postponed_->operand) {
    return includes(other.postponed_->hull) && includes(*other.postponed_->operand);
  }
  return entails_all(other.product(), product().blocks.difference(other.product().blocks).ours);
}

void Polyhedron::join_now(const Polyhedron& other, const Difference& difference) {
  assert(!empty_ && !other.empty_);
  assert(std::ranges::equal(vars_of(difference.ours), vars_of(difference.theirs)));
  if (try_join(other, difference)) return;
  join_in_parts(other, difference);
  coarsened_ = true;
}

bool Polyhedron::try_join(const Polyhedron& other, const Difference& difference) {
  const Limits& limits = product().limits;
  const VarList vars = vars_of(difference.ours);
  // Rows grow longer as well as more with each variable, so many blocks are not merged.
  if (difference.ours.size() > 1 && vars.size() > limits.rows / 4) return false;
  const auto has_cone = [&](const Block* block) { return block->retry_cone(limits); };
  if (!std::ranges::all_of(difference.ours, has_cone) ||
      !std::ranges::all_of(difference.theirs, has_cone)) {
    return false;
  }
  const auto merged = [&](const Polyhedron& side, const Blocks& blocks) {
    return blocks.size() == 1 ? side.product().blocks.share(*blocks[0])
                              : Shared<Block>::make(vars, blocks, limits);
  };
  Shared<Block> hull = merged(*this, difference.ours);
  Shared<Block> added = merged(other, difference.theirs);
  if (!hull->cone(limits) || !added->cone(limits)) return false;
  // Starting from the side with more generators leaves fewer to add.
  if (hull->cone(limits)->generators.conic.rows() < added->cone(limits)->generators.conic.rows()) {
    std::swap(hull, added);
  }
  if (!hull.edit().join(*added, limits)) return false;
  for (const Block* block : difference.ours) product().blocks.remove(*block);
  product().insert_factors(std::move(hull));
  return true;
}

}  // namespace polycert
