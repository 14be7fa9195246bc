// Queries, and the operations that change variables; meet, join and widening have a file each. An
// invertible assignment transforms both descriptions, and any other is a projection followed by an
// equality, as in Cousot and Halbwachs, "Automatic Discovery of Linear Restraints among Variables
// of a Program" (1978).
#include "analyzer/polyhedra/polyhedron.hpp"

#include <cassert>

#include "analyzer/polyhedra/dense_form.hpp"
#include "analyzer/polyhedra/invariants.hpp"

namespace polycert {

using namespace polyhedra;

namespace {

std::vector<Constraint> constraints_of(const Blocks& blocks) {
  std::vector<Constraint> result;
  for (const Block* block : blocks) {
    const std::ptrdiff_t first = std::ssize(result);
    block->constraints().for_each([&](Row row, bool is_equality) {
      if (!row.is_constant()) result.push_back(block->constraint(row, is_equality));
    });
    std::sort(result.begin() + first, result.end(), [](const Constraint& a, const Constraint& b) {
      return a.is_equality != b.is_equality ? a.is_equality : a.form < b.form;
    });
  }
  return result;
}

[[maybe_unused]] bool is_available(VectorPath path) {
  return path == best_vector_path() || std::ranges::count(available_vector_paths(), path) != 0;
}

}  // namespace

Polyhedron::Polyhedron(std::size_t budget, VectorPath path) : product_{{}, {budget, path}} {
  assert(is_available(path));
}

Polyhedron Polyhedron::empty(std::size_t budget, VectorPath path) {
  Polyhedron result(budget, path);
  result.empty_ = true;
  return result;
}

void Polyhedron::become_empty() {
  product().blocks = {};
  empty_ = true;
}

bool Polyhedron::entails(const Constraint& constraint) const {
  if (empty_) return true;
  const Vars vars = vars_of(constraint.form);
  return product().entails(vars, dense_form(constraint.form, vars).row(), constraint.is_equality);
}

Extent Polyhedron::bounds(const LinearForm& form) const {
  assert(!empty_);
  const Vars vars = vars_of(form);
  return product().extent(vars, dense_form(form, vars).row());
}

std::vector<Constraint> Polyhedron::constraints() const {
  if (empty_) return {{-1, false}};
  return constraints_of(product().blocks.all());
}

std::vector<Constraint> Polyhedron::constraints(std::span<const Var> vars) const {
  return constraints_of(product().blocks_of(vars));
}

std::vector<Var> Polyhedron::unshared_variables(const Polyhedron& other) const {
  Buffer<Var, 64> vars;
  for (const Block* block : product().blocks.difference(other.product().blocks).ours) {
    vars.append(block->vars());
  }
  vars.sort_unique();
  return {vars.begin(), vars.end()};
}

std::vector<Var> Polyhedron::variables() const {
  Buffer<Var, 64> vars;
  for (const Block* block : product().blocks.all()) vars.append(block->vars());
  vars.sort_unique();
  return {vars.begin(), vars.end()};
}

std::vector<Var> Polyhedron::related(Var var) const {
  const Block* block = product().blocks.find(var);
  if (!block) return {var};
  return {block->vars().begin(), block->vars().end()};
}

void Polyhedron::assign(Var var, const LinearForm& value) {
  if (empty_) return;
  if (!value.coefficient(var).is_zero()) return transform(var, value, 1);
  forget({&var, 1});
  Vars vars = vars_of(value);
  vars.push_back(var);
  vars.sort_unique();
  Block& block = product().merge_in_place(vars);
  Values equality = dense_form(value, block.vars());
  equality.cells[columns_of({&var, 1}, block.vars())[1]] = -1;
  System rows(block.columns());
  rows.linear.append(equality.row());
  if (!block.meet(rows, product().limits)) return become_empty();
  product().factorize(block);
}

void Polyhedron::preimage(Var var, const LinearForm& value) {
  if (!product().blocks.find(var)) return;
  const Integer slope = value.coefficient(var);
  if (slope.is_zero()) {
    meet(Constraint::equal(LinearForm::variable(var), value));
    return forget({&var, 1});
  }
  const LinearForm inverse = LinearForm::variable(var, slope + 1) - value;
  transform(var, inverse * slope.sign(), abs(slope));
}

void Polyhedron::transform(Var var, const LinearForm& value, const Integer& divisor) {
  assert(!value.coefficient(var).is_zero());
  if (!product().blocks.find(var)) return;
  Block& block = product().merge_in_place(vars_of(value));
  const Index column = columns_of({&var, 1}, block.vars())[1];
  if (value.terms().size() == 1 && value.terms()[0].coefficient == 1 && divisor == 1) {
    return block.translate(column, value.constant());
  }
  block.transform(column, dense_form(value, block.vars()).row(), divisor);
  if (value.terms().size() > 1) product().factorize(block);
}

void Polyhedron::forget(std::span<const Var> vars) {
  Buffer<Var, 64> sorted(vars);
  sorted.sort_unique();
  for (const Block* block : product().blocks_of(sorted)) {
    Indices columns;
    for (Index i = 0; i < block->vars().size(); ++i) {
      if (std::ranges::binary_search(sorted, block->vars()[i])) columns.push_back(i + 1);
    }
    if (columns.size() == block->vars().size()) {
      product().blocks.remove(*block);
      continue;
    }
    Block& edited = product().blocks.edit(*block);
    coarsened_ |= !edited.forget(columns, product().limits);
    product().factorize(edited);
  }
}

void Polyhedron::rename(std::span<const std::pair<Var, Var>> pairs) {
  struct Move {
    Var from;
    Var to;
  };
  Buffer<Move, 32> moves;
  for (const auto& [from, to] : pairs) {
    if (from != to) moves.push_back({from, to});
  }
  std::ranges::sort(moves, {}, &Move::from);
  Buffer<Var, 32> sources;
  for (const Move& move : moves) sources.push_back(move.from);
  assert(is_strictly_increasing(sources));

  const Blocks touched = product().blocks_of(sources);
  std::vector<Shared<Block>> renamed;
  renamed.reserve(touched.size());
  for (const Block* block : touched) {
    Vars names(block->vars());
    for (Var& name : names) {
      const Move* move = std::ranges::lower_bound(moves, name, {}, &Move::from);
      if (move != moves.end() && move->from == name) name = move->to;
    }
    renamed.push_back(product().blocks.remove(*block));
    renamed.back().edit().rename(names);
  }
  for (Shared<Block>& block : renamed) product().blocks.insert(std::move(block));
}

void Polyhedron::tighten() {
  std::vector<Constraint> cuts;
  for (const Block* block : product().blocks.not_tight()) {
    block->constraints().for_each([&](Row row, bool is_equality) {
      if (row.is_constant()) return;
      const Constraint constraint = block->constraint(row, is_equality);
      if (constraint.form.content() != 1) cuts.push_back(constraint.tightened());
    });
  }
  meet(cuts);
}

}  // namespace polycert
