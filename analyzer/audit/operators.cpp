#include "analyzer/audit/operators.hpp"

#include <fmt/format.h>

#include "analyzer/audit/numbers.hpp"
#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/engines/backward.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::audit {

namespace {

using Best = Operator::Best;
using Maker = std::function<OperatorInstance(const Operands&)>;

OperatorInstance giving(std::string text, std::vector<State> operands, Transition step,
                        const State& result) {
  return {std::move(text), std::move(operands), std::move(step), result.formula(), result};
}

// `assume condition`, or `variable := expression`, over a, b and r.
class Statement {
 public:
  Statement(const IntegerModel& model, std::string text)
      : text_(std::move(text)),
        graph_(w::lower(w::parse(model.options + "\na := ?; b := ?; r := ?; " + text_))) {
    if (text_.starts_with("assume ")) {
      semantics_ = model.test(text_.substr(text_.find(' ')));
    } else {
      semantics_ = model.assignment(text_.substr(text_.find('=') + 1));
      semantics_.target = text_[0] == 'a' ? var_a : var_r;
    }
    for (Var var = var_r + 1; var < graph_.variables.size(); ++var) flags_.push_back(var);
  }

  OperatorInstance operator()(const Operands& operands) const {
    State state = operands.first;
    for (const Command& command : graph_.commands) {
      if (command.statement == inputs) apply(graph_, command, state);
    }
    state.forget(flags_);
    Transition step = semantics_;
    step.possible = operands.first.formula() && step.possible;
    return giving(text_, {operands.first}, std::move(step), state);
  }

 private:
  static constexpr std::uint32_t inputs = 3;

  std::string text_;
  Graph graph_;
  Transition semantics_;
  std::vector<Var> flags_;
};

// In `pattern`, K stands for any literal and M for a small one that is not 0.
Maker with_literals(const IntegerModel& model, const std::string& pattern) {
  return [model, pattern](const Operands& operands) {
    Dice& dice = operands.dice;
    std::string text;
    for (const char c : pattern) {
      if (c == 'K') {
        text += (dice.one_in(4) ? boundary_number(dice, model.word) : dice.between(-4, 4)).str();
      } else {
        text += c == 'M' ? std::to_string(dice.pick({-3, -2, -1, 1, 2, 2, 3, 4})) : std::string{c};
      }
    }
    return Statement(model, text)(operands);
  };
}

// SMT-LIB's `div` and `mod`, which Horn clauses use. By zero they may be anything.
Maker euclidean(Op op, const std::string& text, bool is_forward) {
  const Expr divisor = Expr::variable(var_b);
  const Expr value = Expr::make(op, {Expr::variable(var_a), divisor});
  const Expr by_zero = equal(divisor, Expr::number(0));
  const Expr r = Expr::variable(var_r);
  return [=](const Operands& operands) {
    State state = operands.first;
    Transition step{state.formula()};
    if (is_forward) {
      assign(state, var_r, value);
      step = {step.possible, var_r, ite(by_zero, Expr::variable(var_r + 1), value)};
    } else {
      assume(state, equal(value, r));
      step.possible = step.possible && (by_zero || equal(value, r));
    }
    return giving(text, {operands.first}, step, state);
  };
}

// The backward analysis's transformer, of `a := expression`.
Maker preimage(const IntegerModel& model, const std::string& expression) {
  Transition semantics = model.assignment(expression);
  semantics.target = var_a;
  return [=](const Operands& operands) {
    State state = operands.first;
    apply_backward({Command::Kind::assign, Expr::variable(var_a), semantics.value}, state);
    return giving("before a := " + expression, {operands.first},
                  {semantics.possible && semantics.after(operands.first.formula())}, state);
  };
}

// `a` stands for the flag that says whether a variable has been written.
Maker written_flag(bool is_test, bool value) {
  return [=](const Operands& operands) {
    const Expr flag = Expr::variable(var_a);
    const Expr number = Expr::number(value ? 1 : 0);
    State state = operands.first;
    Transition step{state.formula(), var_a, number};
    if (is_test) {
      assume(state, Expr::variable(var_a, Sort::boolean), value);
      step = {step.possible && equal(flag, number)};
    } else {
      assign(state, var_a, Expr::truth(value));
    }
    return giving(fmt::format("{} {}", is_test ? "assume a =" : "a :=", value), {operands.first},
                  step, state);
  };
}

OperatorInstance join(const Operands& in) {
  State state = in.first;
  state.join(in.second);
  return giving("join", {in.first, in.second}, {in.first.formula() || in.second.formula()}, state);
}

OperatorInstance meet(const Operands& in) {
  State state = in.first;
  state.meet(in.second);
  return giving("meet", {in.first, in.second}, {in.first.formula() && in.second.formula()}, state);
}

// The descending iterations are sound only if this holds.
OperatorInstance exact_meet(const Operands& in) {
  OperatorInstance use = meet(in);
  std::swap(use.step.possible, use.claim);
  use.result.reset();
  return use;
}

OperatorInstance widen(const Operands& in) {
  State larger = in.first;
  larger.join(in.second);
  State state = in.first;
  state.widen(larger,
              {in.dice.one_in(2) ? in.sampler.facts().constraints : std::vector<Constraint>()});
  return giving("widening", {in.first, larger}, {in.first.formula() || larger.formula()}, state);
}

OperatorInstance reduce(const Operands& in) {
  State both = in.first;
  both.meet(in.second);
  State state = both;
  state.reduce();
  return giving("reduction", {both}, {both.formula()}, state);
}

OperatorInstance include(const Operands& in) {
  // Two random values are seldom comparable.
  State smaller = in.second;
  if (in.dice.one_in(2) && variables_of(smaller.formula()).size() > 1) smaller.meet(in.first);
  const Expr claim = in.first.includes(smaller) ? in.first.formula() : Expr::truth(true);
  return {"inclusion", {in.first, smaller}, {smaller.formula()}, claim};
}

OperatorInstance forget(const Operands& in) {
  State state = in.first;
  state.forget({&var_a, 1});
  return giving("a := ?", {in.first}, {in.first.formula(), var_a, Expr::variable(var_r + 1)},
                state);
}

// The facts and bounds that the parts of a reduced product exchange.
OperatorInstance emit(const Operands& in) {
  Facts facts = in.first.facts();
  const LinearForm a = LinearForm::variable(var_a);
  for (const LinearForm& form : {a, a * 2 - LinearForm::variable(var_b) + 1}) {
    append(facts, confining(form, in.first.bounds(form), in.first.residue(form)));
  }
  return {"facts, bounds and residues", {in.first}, {in.first.formula()}, to_expr(facts)};
}

OperatorInstance learn(const Operands& in) {
  const Facts facts = in.sampler.facts();
  State state = in.first;
  state.constrain(facts);
  const Names names = [](Var var) { return std::string(1, "abr"[var]); };
  return giving("constrain by " + to_infix(to_expr(facts), names), {in.first},
                {in.first.formula() && to_expr(facts)}, state);
}

class Catalog {
 public:
  explicit Catalog(const IntegerModel& model) : model_(model) {}

  std::vector<Operator> list() {
    for (const char* op : {"+", "-", "*", "/", "mod"}) arithmetic(fmt::format("a {} b", op), 2);
    arithmetic("-a", 1);
    for (const char* op : {"<", "<=", "=", "<>", ">=", ">"}) {
      statement("test", fmt::format("assume a {} b", op), 2);
    }
    for (const char* pattern : {"r := K", "a := K * a + M * b + K", "r := a / M", "r := a mod M"}) {
      literal("forward", pattern);
    }
    for (const char* pattern :
         {"M * a + M * b <= K", "M * a - b = K", "a mod M = M", "a mod M <> M"}) {
      literal("test", std::string("assume ") + pattern);
    }
    model_.is_strict ? flags() : lattice();
    if (model_.options.empty()) horn();
    return std::move(list_);
  }

 private:
  bool applies(const std::string& text) const {
    return !model_.is_strict || text.find('/') != std::string::npos ||
           text.find("mod") != std::string::npos;
  }

  void statement(const char* group, const std::string& text, int arity,
                 std::optional<Expr> relation = {}) {
    if (!applies(text)) return;
    list_.push_back(
        {group, text, arity, Best::by_set, std::move(relation), Statement(model_, text)});
  }
  void arithmetic(const std::string& expression, int arity) {
    statement("forward", "r := " + expression, arity);
    statement("backward", "assume " + expression + " = r", 3, model_.assignment(expression).value);
  }
  void literal(const char* group, const std::string& pattern) {
    if (applies(pattern)) add(group, pattern, Operator::sampled, with_literals(model_, pattern));
  }
  void add(const char* group, const std::string& name, int arity, Maker use,
           Best best = Best::by_set) {
    list_.push_back({group, name, arity, best, {}, std::move(use)});
  }

  void flags() {
    for (const bool value : {true, false}) {
      add("forward", fmt::format("written := {}", value), 1, written_flag(false, value));
      add("test", fmt::format("assume written = {}", value), 1, written_flag(true, value));
    }
  }

  void lattice() {
    add("forward", "a := ?", 1, forget);
    for (const std::string expression : {"a - b", "a * b"}) {
      add("backward", "before a := " + expression, 2, preimage(model_, expression));
    }
    add("lattice", "join", Operator::two_values, join);
    add("lattice", "meet", Operator::two_values, meet);
    add("lattice", "meet is exact", Operator::two_values, exact_meet, Best::undefined);
    add("lattice", "widening", Operator::two_values, widen, Best::undefined);
    add("lattice", "reduction", Operator::two_values, reduce, Best::by_form);
    add("lattice", "inclusion", Operator::two_values, include, Best::by_order);
    add("lattice", "facts and bounds", 2, emit, Best::undefined);
    add("lattice", "constrain", Operator::sampled, learn);
  }

  void horn() {
    for (const Op op : {Op::div, Op::mod}) {
      const std::string call = op == Op::div ? "euclid_div(a, b)" : "euclid_mod(a, b)";
      add("forward", "r := " + call, 2, euclidean(op, "r := " + call, true));
      add("backward", "assume " + call + " = r", 3,
          euclidean(op, "assume " + call + " = r", false));
      list_.back().relation = Expr::make(op, {Expr::variable(var_a), Expr::variable(var_b)});
    }
  }

  const IntegerModel& model_;
  std::vector<Operator> list_;
};

}  // namespace

std::vector<Operator> operators_under(const IntegerModel& model) { return Catalog(model).list(); }

}  // namespace polycert::audit
