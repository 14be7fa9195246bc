#include "analyzer/engines/simulation/step_function.hpp"

#include <algorithm>
#include <unordered_map>

#include "analyzer/ir/instances.hpp"

namespace polycert::search {

namespace {

constexpr std::size_t largest_value_bits = 1 << 12;

bool is_literal(const Expr& e) { return (e.op() == Op::negation ? e[0] : e).op() == Op::variable; }

// Front ends guard their equations with Boolean variables that the constraint itself fixes.
std::vector<Expr> with_literals_propagated(const Expr& constraint, const Deadline& deadline) {
  std::vector<Expr> literals;
  for (Expr rest = constraint;; deadline.enforce()) {
    std::vector<Expr> parts = conjuncts_of(rest);
    std::unordered_map<Var, bool> fixed;
    for (const Expr& part : parts) {
      if (!is_literal(part)) continue;
      const bool truth = part.op() == Op::variable;
      fixed[(truth ? part : part[0]).var()] = truth;
      literals.push_back(part);
    }
    if (fixed.empty()) {
      parts.insert(parts.begin(), literals.begin(), literals.end());
      return parts;
    }
    rest = rewrite(rest, [&](const Expr& e) {
      const auto at = e.op() == Op::variable ? fixed.find(e.var()) : fixed.end();
      return at == fixed.end() ? e : Expr::truth(at->second);
    });
  }
}

bool mentions(const Expr& e, Var var) { return std::ranges::binary_search(variables_of(e), var); }

// A value of `var` that may make `side`, which mentions it, equal to `goal`, which does not.
std::optional<Expr> solve(const Expr& side, const Expr& goal, Var var) {
  if (side.op() == Op::variable) return goal;
  if (side.op() == Op::negate || side.op() == Op::negation) {
    return solve(side[0], Expr::fold(side.op(), {goal}), var);
  }
  if (side.operands().size() != 2) return std::nullopt;
  const bool is_left = mentions(side[0], var);
  if (is_left && mentions(side[1], var)) return std::nullopt;
  const Expr& inner = side[is_left ? 0 : 1];
  const Expr& other = side[is_left ? 1 : 0];
  switch (side.op()) {
    case Op::add: return solve(inner, goal - other, var);
    case Op::subtract: return solve(inner, is_left ? goal + other : other - goal, var);
    case Op::multiply: return solve(inner, Expr::fold(Op::div, {goal, other}), var);
    case Op::equal:
      if (other.sort() == Sort::boolean) return solve(inner, equal(goal, other), var);
      return goal.is_true() ? solve(inner, other, var) : std::nullopt;
    default: return std::nullopt;
  }
}

}  // namespace

class StepFunction::Compiler {
 public:
  Compiler(StepFunction& function, const Clause& clause, const Deadline& deadline)
      : function_(function), clause_(clause), deadline_(deadline) {}

  void compile() {
    Expr constraint = clause_.constraint;
    is_known_.assign(function_.variables_, false);
    for (const Atom& premise : clause_.premises) {
      constraint = arguments_are(premise, function_.variables_) && constraint;
      is_known_.resize(is_known_.size() + premise.arguments.size(), true);
    }
    function_.registers_.resize(is_known_.size());
    for (const Expr& part : with_literals_propagated(constraint, deadline_)) {
      deadline_.enforce();
      pending_.push_back({part, variables_of(part)});
    }
    while (!pending_.empty()) {
      deadline_.enforce();
      if (std::erase_if(pending_, [&](Condition& c) { return settle(c); }) == 0) guess(freest());
    }
    if (!clause_.head) return;
    for (const Expr& argument : clause_.head->arguments) {
      for (const Var var : variables_of(argument)) {
        if (!is_known_[var]) guess(var);
      }
      function_.head_.push_back(register_of(argument));
    }
  }

 private:
  using Kind = Instruction::Kind;
  struct Condition {
    Expr formula;
    std::vector<Var> unknowns;
  };

  // Emits the condition, if it can be tested now or defines its only unknown.
  bool settle(Condition& condition) {
    std::erase_if(condition.unknowns, [&](Var var) { return is_known_[var]; });
    if (condition.unknowns.size() > 1) return false;
    const Expr& formula = condition.formula;
    for (const Var var : condition.unknowns) {
      const std::optional<Expr> value = solve(formula, Expr::truth(true), var);
      if (!value) return false;
      emit({Kind::copy, {}, var, register_of(*value)});
      is_known_[var] = true;
      const auto is_var = [&](const Expr& e) { return e.op() == Op::variable && e.var() == var; };
      if (formula.op() == Op::equal && std::ranges::any_of(formula.operands(), is_var)) return true;
    }
    emit({Kind::require, {}, {}, register_of(formula)});
    return true;
  }

  // An unknown that stands alone on a side of the fewest equations.
  Var freest() const {
    std::vector<int> definitions(is_known_.size());
    for (const Condition& condition : pending_) {
      if (condition.formula.op() != Op::equal) continue;
      for (const Expr& side : condition.formula.operands()) {
        if (side.op() == Op::variable) ++definitions[side.var()];
      }
    }
    Var best = pending_[0].unknowns[0];
    for (const Condition& condition : pending_) {
      for (const Var var : condition.unknowns) {
        if (definitions[var] < definitions[best]) best = var;
      }
    }
    return best;
  }

  void guess(Var var) {
    emit({clause_.variables[var] == Sort::boolean ? Kind::guess_boolean : Kind::guess_integer,
          {},
          var});
    is_known_[var] = true;
  }

  void emit(const Instruction& instruction) { function_.code_.push_back(instruction); }

  Register new_register(const Integer& value) {
    function_.registers_.push_back(value);
    return function_.registers_.size() - 1;
  }

  Register register_of(const Expr& e) {
    if (e.op() == Op::variable) return e.var();
    if (e.is_constant()) return new_register(e.value());
    if (const auto known = computed_.find(e.id()); known != computed_.end()) {
      return known->second.second;
    }
    std::vector<Register> operands;
    for (const Expr& operand : e.operands()) operands.push_back(register_of(operand));
    const Register result = new_register(0);
    const Register second = operands[operands.size() > 1 ? 1 : 0];
    emit({Kind::compute, e.op(), result, operands[0], second, operands.back()});
    for (std::size_t i = 2; i < operands.size() && e.op() != Op::ite; ++i) {
      emit({Kind::compute, e.op(), result, result, operands[i]});
    }
    computed_.emplace(e.id(), std::pair(e, result));
    return result;
  }

  StepFunction& function_;
  const Clause& clause_;
  const Deadline& deadline_;
  std::vector<bool> is_known_;
  std::vector<Condition> pending_;
  // Holds each expression, so that its id is not used again.
  std::unordered_map<const void*, std::pair<Expr, Register>> computed_;
};

StepFunction::StepFunction(const Clause& clause, ClauseId id, const Deadline& deadline)
    : id_(id), variables_(clause.variables.size()) {
  Compiler(*this, clause, deadline).compile();
}

bool StepFunction::apply(std::span<const Integer> arguments, InputGenerator& generator) {
  using Kind = Instruction::Kind;
  std::ranges::copy(arguments, registers_.begin() + variables_);
  has_guessed_ = false;
  for (const Instruction& instruction : code_) {
    Integer& result = registers_[instruction.result];
    if (instruction.kind == Kind::compute) {
      if (!compute(instruction)) return false;
    } else if (instruction.kind == Kind::copy) {
      result = registers_[instruction.a];
    } else if (instruction.kind == Kind::require) {
      if (registers_[instruction.a].is_zero()) return false;
    } else {
      const std::uint64_t site = (std::uint64_t{id_} + 1) << 32 | instruction.result;
      result = instruction.kind == Kind::guess_integer ? generator.value_at(site)
                                                       : Integer(generator.choice_at(site, 2));
      has_guessed_ = true;
    }
  }
  return true;
}

bool StepFunction::compute(const Instruction& instruction) {
  const Integer& a = registers_[instruction.a];
  const Integer& b = registers_[instruction.b];
  Integer& result = registers_[instruction.result];
  switch (instruction.op) {
    case Op::add: result = a + b; break;
    case Op::less_equal: result = a <= b ? 1 : 0; break;
    case Op::equal: result = a == b ? 1 : 0; break;
    case Op::negate: result = -a; break;
    case Op::negation: result = a.is_zero() ? 1 : 0; break;
    case Op::conjunction: result = a.is_zero() ? a : b; break;
    case Op::disjunction: result = a.is_zero() ? b : a; break;
    case Op::ite: result = a.is_zero() ? registers_[instruction.c] : b; break;
    default: result = polycert::compute(instruction.op, a, b).value_or(0);
  }
  return result.is_small() || result.bits() <= largest_value_bits;
}

void StepFunction::copy_head(std::vector<Integer>& arguments) const {
  arguments.resize(head_.size());
  for (std::size_t i = 0; i < head_.size(); ++i) arguments[i] = registers_[head_[i]];
}

Derivation::Step StepFunction::instance() const {
  return {id_, {registers_.begin(), registers_.begin() + variables_}};
}

}  // namespace polycert::search
