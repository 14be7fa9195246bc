#include "analyzer/logic/cube.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "analyzer/ir/evaluate.hpp"
#include "analyzer/numeric/residue.hpp"

namespace polycert {

namespace {

// Collects linear constraints under which expressions keep the values that the model gives them.
class Tracer {
 public:
  explicit Tracer(const Valuation& model) : evaluator_(model), cube_{{}, {}, {}, model} {}

  std::optional<Cube> trace(const Clause& clause) {
    if (!evaluator_.holds(clause.constraint)) return std::nullopt;
    pin(clause.constraint);
    for (const Atom& premise : clause.premises) cube_.premises.push_back(forms_of(premise));
    if (clause.head) cube_.head = forms_of(*clause.head);
    return std::move(cube_);
  }

 private:
  Forms forms_of(const Atom& atom) {
    Forms forms;
    for (const Expr& argument : atom.arguments) {
      if (argument.sort() == Sort::boolean) {
        forms.emplace_back(pin(argument) ? 1 : 0);
      } else {
        forms.push_back(form_of(argument));
      }
    }
    return forms;
  }

  void add(const Constraint& constraint) {
    if (!constraint.is_true()) cube_.guard.constraints.push_back(constraint.tightened());
  }

  // The truth of a condition, which the cube will fix.
  bool pin(const Expr& e) {
    const bool truth = evaluator_.holds(e);
    if (!pinned_.insert(e.id()).second) return truth;
    if (e.op() == Op::variable) {
      add(Constraint::equal(LinearForm::variable(e.var()), truth ? 1 : 0));
    } else if (e.is_comparison()) {
      pin_comparison(e, truth);
    } else if (e.op() == Op::ite) {
      pin(e[pin(e[0]) ? 1 : 2]);
    } else if (e.op() == (truth ? Op::disjunction : Op::conjunction)) {
      pin(deciding_operand(e, truth));
    } else {
      for (const Expr& operand : e.operands()) pin(operand);
    }
    return truth;
  }

  // Preferably one that costs the cube nothing.
  const Expr& deciding_operand(const Expr& e, bool truth) {
    const Expr* best = nullptr;
    for (const Expr& operand : e.operands()) {
      if (evaluator_.value(operand) != Integer(truth ? 1 : 0)) continue;
      const Expr& atom = operand.op() == Op::negation ? operand[0] : operand;
      if (atom.op() == Op::variable || pinned_.contains(atom.id())) return operand;
      if (!best) best = &operand;
    }
    return *best;
  }

  void pin_comparison(const Expr& e, bool truth) {
    const LinearForm left = form_of(e[0]);
    const LinearForm gap = form_of(e[1]) - left;
    if (e.op() != Op::equal) {
      const LinearForm slack = gap - (e.op() == Op::less ? 1 : 0);
      add({truth ? slack : -slack - 1});
    } else if (truth) {
      add({gap, true});
    } else {
      add({gap * value_at(gap, cube_.model).sign() - 1});
    }
  }

  Integer fixed(const LinearForm& form) {
    Integer value = value_at(form, cube_.model);
    add(Constraint::equal(form, value));
    return value;
  }

  LinearForm form_of(const Expr& e) {
    if (e.op() == Op::number) return e.value();
    if (e.op() == Op::variable) return LinearForm::variable(e.var());
    if (const auto known = forms_.find(e.id()); known != forms_.end()) return known->second;
    return forms_[e.id()] = form_of_compound(e);
  }

  LinearForm form_of_compound(const Expr& e) {
    if (e.op() == Op::ite) return form_of(e[pin(e[0]) ? 1 : 2]);
    const LinearForm a = form_of(e[0]);
    if (e.op() == Op::negate) return -a;
    const LinearForm b = form_of(e[1]);
    if (e.op() == Op::add) return a + b;
    if (e.op() == Op::subtract) return a - b;
    if (e.op() == Op::multiply) return a.is_constant() ? b * a.constant() : a * fixed(b);
    return divided(e.op(), a, fixed(b));
  }

  LinearForm divided(Op op, const LinearForm& dividend, const Integer& divisor) {
    const Integer value = value_at(dividend, cube_.model);
    const bool truncates = op == Op::quotient || op == Op::remainder;
    const auto [at, is_new] =
        quotients_.try_emplace({dividend, divisor, truncates}, cube_.model.size());
    const LinearForm quotient = LinearForm::variable(at->second);
    const LinearForm rest = dividend - quotient * divisor;
    if (is_new) {
      cube_.model.push_back(truncates ? value / divisor : euclid_div(value, divisor));
      const Integer sign = truncates && value < 0 ? -1 : 1;
      if (truncates) add({dividend * sign});
      add({rest * sign});
      add(Constraint::at_most(rest * sign, abs(divisor) - 1));
    }
    return op == Op::quotient || op == Op::div ? quotient : rest;
  }

  Evaluator evaluator_;
  Cube cube_;
  std::unordered_set<const void*> pinned_;
  std::unordered_map<const void*, LinearForm> forms_;
  std::map<std::tuple<LinearForm, Integer, bool>, Var> quotients_;
};

}  // namespace

std::optional<Cube> cube_of(const Clause& clause, const Valuation& model) {
  return Tracer(model).trace(clause);
}

Integer value_at(const LinearForm& form, const Valuation& point) {
  Integer sum = form.constant();
  for (const auto& [var, coefficient] : form.terms()) sum += coefficient * point[var];
  return sum;
}

Valuation values_at(const Forms& forms, const Valuation& point) {
  Valuation values;
  values.reserve(forms.size());
  for (const LinearForm& form : forms) values.push_back(value_at(form, point));
  return values;
}

bool contains(const Facts& facts, const Valuation& point) {
  const auto holds = [&](const Constraint& c) {
    return Constraint{value_at(c.form, point), c.is_equality}.is_true();
  };
  const auto divides = [&](const Congruence& c) {
    return value_at(c.form, point) % c.modulus == 0;
  };
  return std::ranges::all_of(facts.constraints, holds) &&
         std::ranges::all_of(facts.congruences, divides);
}

void simplify(Facts& facts) {
  // For each direction, the bounds on its value.
  std::map<LinearForm, Interval> ranges;
  for (const Constraint& constraint : facts.constraints) {
    if (constraint.form.is_constant()) continue;
    LinearForm direction = constraint.tightened().form;
    const bool is_upper = direction.terms()[0].coefficient < 0;
    if (is_upper) direction = -direction;
    const Integer bound = -direction.constant();
    direction.set_constant(0);
    auto& [low, high] = ranges[direction];
    if (!is_upper) low = std::max(low.value_or(bound), bound);
    if (is_upper || constraint.is_equality) high = std::min(high.value_or(bound), bound);
  }
  std::vector<Congruence>& congruences = facts.congruences;
  for (Congruence& congruence : congruences) congruence = congruence.normalized();
  std::erase_if(congruences, [](const Congruence& c) { return c.modulus == 1; });
  std::ranges::sort(congruences);
  congruences.erase(std::unique(congruences.begin(), congruences.end()), congruences.end());
  for (const auto& [form, modulus] : congruences) {
    const auto range = ranges.find(form - form.constant());
    if (range != ranges.end())
      range->second = Residue(-form.constant(), modulus).hull_within(range->second);
  }
  facts.constraints.clear();
  for (const auto& [direction, range] : ranges) {
    const auto& [low, high] = range;
    if (low) facts.constraints.push_back({direction - *low, low == high});
    if (high && low != high) facts.constraints.push_back(Constraint::at_most(direction, *high));
  }
}

LinearForm substituted(const LinearForm& form, const Forms& values) {
  LinearForm result(form.constant());
  for (const auto& [var, coefficient] : form.terms()) result.add_multiple(values[var], coefficient);
  return result;
}

Forms substituted(const Forms& forms, const Forms& values) {
  Forms results;
  results.reserve(forms.size());
  for (const LinearForm& form : forms) results.push_back(substituted(form, values));
  return results;
}

void add_substituted(Facts& target, const Facts& facts, const Forms& values) {
  for (const Constraint& c : facts.constraints) {
    target.constraints.push_back({substituted(c.form, values), c.is_equality});
  }
  for (const Congruence& c : facts.congruences) {
    target.congruences.push_back({substituted(c.form, values), c.modulus});
  }
}

Forms variables_from(Var first, std::size_t count) {
  Forms forms;
  while (forms.size() < count) forms.push_back(LinearForm::variable(first++));
  return forms;
}

}  // namespace polycert
