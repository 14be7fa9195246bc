#include "analyzer/frontend/while/lowering.hpp"

#include <cassert>

#include "analyzer/frontend/while/cuts.hpp"
#include "analyzer/frontend/while/function_lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::w {

namespace {

using Role = Variable::Role;
using Step = Command::Step;

// Of a table with more cells other than 0, the analyses know nothing.
constexpr std::ptrdiff_t most_table_stores = 512;

// Of a comparison or a logical operator.
Expr relation(Term::Kind kind, const Expr& a, const Expr& b) {
  switch (kind) {
    case Term::Kind::less: return less(a, b);
    case Term::Kind::less_equal: return less_equal(a, b);
    case Term::Kind::equal: return equal(a, b);
    case Term::Kind::not_equal: return !equal(a, b);
    case Term::Kind::greater_equal: return less_equal(b, a);
    case Term::Kind::greater: return less(b, a);
    case Term::Kind::both:
    case Term::Kind::and_then: return a && b;
    case Term::Kind::nand: return !(a && b);
    default: return a || b;
  }
}

// Inputs and checks become commands, in the order of evaluation; the rest of an expression stays
// whole, so that a domain sees the test that was written.
class Lowering : GraphBuilder {
 public:
  explicit Lowering(const Program& program)
      : program_(program), is_jumped_back_to_(targets_of_backward_jumps(program)) {
    assert(program.procedures.empty());
    graph_.word = program.word;
    for (const Name& name : program.names) {
      const Role scalar = name.is_temporary ? Role::temporary : Role::scalar;
      graph_.variables.push_back({name.text, name.is_array ? Sort::array : Sort::integer,
                                  name.is_array ? Role::array : scalar});
    }
    for (const Term& term : program.terms) has_effect_.push_back(has_effect(term));
  }

  // Without its cuts.
  Graph graph() {
    const std::vector<Statement>& statements = program_.statements;
    graph_.finish = statements.size();
    nodes_ = graph_.finish + 1;
    here_ = graph_.start.node = fresh();
    add_companions();
    go(0);
    for (statement_ = 0; statement_ < statements.size(); ++statement_) {
      here_ = statement_;
      lower(statements[statement_]);
    }
    return take_graph();
  }

  // Makes `condition` keep short-circuit operators as they are, for text that is never run.
  void ignore_effects() { has_effect_.assign(has_effect_.size(), false); }

  Expr condition(TermId id) {
    const Term& term = program_.terms[id];
    if (term.kind == Term::Kind::negation) return !condition(term.left);
    if (branches_inside(term)) return equal(flag_of(id), Expr::number(1));
    if (term.kind < Term::Kind::less) return !equal(value(id), Expr::number(0));
    const bool is_logical = term.kind >= Term::Kind::both;
    const Expr a = is_logical ? condition(term.left) : value(term.left);
    const Expr b = is_logical ? condition(term.right) : value(term.right);
    return relation(term.kind, a, b);
  }

 private:
  bool has_effect(const Term& term) const {
    const bool sized = program_.has_word_size();
    switch (term.kind) {
      case Term::Kind::number: return sized;
      case Term::Kind::truth: return false;
      case Term::Kind::scalar: return program_.is_strict;
      case Term::Kind::cell:
      case Term::Kind::input: return true;
      case Term::Kind::minus: return sized || has_effect_[term.left];
      case Term::Kind::plus:
      case Term::Kind::negation: return has_effect_[term.left];
      default:
        return has_effect_[term.left] || has_effect_[term.right] ||
               (term.kind == Term::Kind::arithmetic &&
                (sized || term.op == Op::quotient || term.op == Op::remainder));
    }
  }

  bool branches_inside(const Term& term) const {
    return term.kind >= Term::Kind::and_then && has_effect_[term.right];
  }

  Expr companion(Var name) const { return graph_.variable(*graph_.variables[name].companion); }

  void add_companions() {
    for (Var var = 0; var < program_.names.size(); ++var) {
      const Name& name = program_.names[var];
      if (!name.is_array && !program_.is_strict) continue;
      const Expr added = name.is_array
                             ? declare({name.text + ".len", Sort::integer, Role::length})
                             : declare({name.text + ".set", Sort::boolean, Role::written_flag});
      graph_.variables[var].companion = added.var();
      assign(added, name.is_array ? Expr::number(0) : false_);
    }
  }

  void go_if(const Expr& guard, Node to, Step step = Step::none, std::uint32_t place = 0) {
    connect(to, {Command::Kind::assume, true_, guard, place, step});
  }
  // Falling into a `while` enters its loop. So does coming to a label that is jumped back to.
  void go(Node to) {
    if (is_jumped_back_to_[to]) {
      return go_if(true_, to, to < statement_ ? Step::loop_repeat : Step::loop_entry, to);
    }
    const bool enters =
        to < graph_.finish && program_.statements[to].kind == Statement::Kind::while_do;
    go_if(true_, to, enters ? Step::loop_entry : Step::none, to);
  }
  void step_to(Node to, Step step, std::uint32_t place) {
    const Node between = fresh();
    go_if(true_, between, step, place);
    here_ = between;
    go(to);
  }

  Expr in_word(const Expr& e) const {
    return less_equal(Expr::number(*program_.word.lower), e) &&
           less_equal(e, Expr::number(*program_.word.upper));
  }
  Expr fitting(Expr e, Position at) {
    if (program_.has_word_size()) check(CheckKind::overflow, at, in_word(e));
    return e;
  }
  Expr taken_in(Expr input) {
    if (program_.has_word_size()) confine(input, program_.word);
    return input;
  }
  Expr input_into(const Expr& target, TermId site) {
    havoc(target, site);
    if (const Interval* range = program_.range_of(site)) confine(target, *range);
    return taken_in(target);
  }
  void check_index(Var array, const Expr& index, Position at) {
    check(CheckKind::bounds, at,
          less_equal(Expr::number(0), index) && less(index, companion(array)));
  }

  // A condition as a variable that is 0 or 1.
  Expr flag_of(TermId id) {
    Expr flag = temporary();
    const auto [yes, no] = branch(id);
    const Node after = fresh();
    for (const Node side : {yes, no}) {
      here_ = side;
      connect(after, {Command::Kind::assign, flag, Expr::number(side == yes ? 1 : 0)});
    }
    here_ = after;
    return flag;
  }

  Expr arithmetic(const Term& term) {
    const Expr a = value(term.left);
    const Expr b = value(term.right);
    Expr result = Expr::make(term.op, {a, b});
    if (result.is_division()) {
      const Expr zero = Expr::number(0);
      check(CheckKind::division, term.at,
            program_.is_strict ? less_equal(zero, a) && less(zero, b) : !equal(b, zero));
    }
    return term.op == Op::remainder ? result : fitting(result, term.at);
  }

  Expr application(TermId id) {
    const Term& term = program_.terms[id];
    const Expr a = value(term.left);
    const Expr b = value(term.right);
    return lower_function(term, id, a, b, *this);
  }

  Expr value(TermId id) {
    const Term& term = program_.terms[id];
    switch (term.kind) {
      case Term::Kind::number: return fitting(Expr::number(term.value), term.at);
      case Term::Kind::truth: return Expr::number(term.value);
      case Term::Kind::scalar:
        if (program_.is_strict) check(CheckKind::uninitialized, term.at, companion(term.name));
        return graph_.variable(term.name);
      case Term::Kind::input: return input_into(temporary(), id);
      case Term::Kind::cell: {
        const Expr index = value(term.left);
        check_index(term.name, index, term.at);
        const Expr cell = temporary();
        assign(cell, Expr::make(Op::select, {graph_.variable(term.name), index}), id);
        return taken_in(cell);
      }
      case Term::Kind::plus: return value(term.left);
      case Term::Kind::minus: return fitting(Expr::make(Op::negate, {value(term.left)}), term.at);
      case Term::Kind::arithmetic: return arithmetic(term);
      case Term::Kind::function: return application(id);
      default: return branches_inside(term) ? flag_of(id) : as_integer(condition(id));
    }
  }

  void branch_to(TermId id, Node yes, Node no) {
    const Term& term = program_.terms[id];
    if (term.kind == Term::Kind::negation) return branch_to(term.left, no, yes);
    if (branches_inside(term)) {
      const Node second = fresh();
      const bool is_and = term.kind == Term::Kind::and_then;
      branch_to(term.left, is_and ? second : yes, is_and ? no : second);
      here_ = second;
      return branch_to(term.right, yes, no);
    }
    const Expr guard = condition(id);
    go_if(guard, yes);
    go_if(!guard, no);
  }
  std::pair<Node, Node> branch(TermId id) {
    const std::pair sides{fresh(), fresh()};
    branch_to(id, sides.first, sides.second);
    return sides;
  }
  void fork(TermId id, Node if_true, Step true_step, Node if_false, Step false_step) {
    const auto [yes, no] = branch(id);
    here_ = yes;
    step_to(if_true, true_step, statement_);
    here_ = no;
    step_to(if_false, false_step, statement_);
  }

  // `assume` and `assert`.
  void require(const Statement& s) {
    const bool is_check = s.kind == Statement::Kind::assertion;
    if (branches_inside(program_.terms[s.value])) {
      const auto [yes, no] = branch(s.value);
      here_ = no;
      if (is_check) check(CheckKind::assertion, s.at, false_);
      here_ = yes;
    } else if (is_check) {
      check(CheckKind::assertion, s.at, condition(s.value));
    } else {
      assume(condition(s.value));
    }
  }

  void declare_array(const Statement& s) {
    const Expr array = graph_.variable(s.name);
    const Expr length = value(s.value);
    const std::span cells = s.table ? program_.tables[*s.table] : std::span<const Integer>();
    check(CheckKind::bounds, s.name_at, less_equal(Expr::number(std::ssize(cells)), length));
    assign(companion(s.name), length);
    if (!s.table || std::ssize(cells) - std::ranges::count(cells, 0) > most_table_stores) {
      return havoc(array, s.value);
    }
    assign(array, Expr::make(Op::constant_array, {Expr::number(0)}));
    for (std::int64_t index = 0; index < std::ssize(cells); ++index) {
      if (cells[index].is_zero()) continue;
      assign(array,
             Expr::make(Op::store, {array, Expr::number(index), Expr::number(cells[index])}));
    }
  }

  void clobber(const Statement& s) {
    havoc(graph_.variable(s.name), s.value);
    if (program_.terms[s.value].kind != Term::Kind::input) return;
    assume(less_equal(Expr::number(0), input_into(companion(s.name), s.value)));
  }

  void lower(const Statement& s) {
    using Kind = Statement::Kind;
    const Node next = statement_ + 1;
    switch (s.kind) {
      case Kind::skip:
      case Kind::fi:
      case Kind::entry:
      case Kind::exit:
      case Kind::after:
      case Kind::label: break;
      case Kind::print: value(s.value); break;
      case Kind::assume:
      case Kind::assertion: require(s); break;
      case Kind::forget:
      case Kind::assign:
        if (program_.terms[s.value].kind == Term::Kind::input) {
          input_into(graph_.variable(s.name), s.value);
        } else {
          assign(graph_.variable(s.name), value(s.value));
        }
        if (program_.is_strict) assign(companion(s.name), true_);
        break;
      case Kind::store: {
        const Expr array = graph_.variable(s.name);
        const Expr index = value(s.index);
        const Expr stored = value(s.value);
        check_index(s.name, index, s.name_at);
        assign(array, Expr::make(Op::store, {array, index, stored}));
        break;
      }
      case Kind::declare: declare_array(s); break;
      case Kind::clobber: clobber(s); break;
      case Kind::procedure:
      case Kind::procedure_end:
      case Kind::return_jump:
      case Kind::call: throw std::logic_error("calls must be expanded first");
      case Kind::end: return go(graph_.finish);
      case Kind::if_then:
        return fork(s.value, next, Step::then_branch, s.target, Step::else_branch);
      case Kind::if_jump:
        return fork(s.value, s.target, Step::then_branch, next, Step::else_branch);
      case Kind::while_do: return fork(s.value, next, Step::none, s.target, Step::loop_exit);
      case Kind::od: return go_if(true_, s.target, Step::loop_repeat, s.target);
      case Kind::break_jump:
        return step_to(program_.statements[s.target].target, Step::loop_exit, s.target);
      case Kind::else_jump:
      case Kind::jump: return go(s.target);
    }
    go(next);
  }

  const Program& program_;
  const std::vector<bool> is_jumped_back_to_;
  const Expr true_ = Expr::truth(true);
  const Expr false_ = Expr::truth(false);
  std::vector<bool> has_effect_;
};

}  // namespace

Graph lower(const Program& program) { return *lower_within(program, SIZE_MAX); }

std::optional<Graph> lower_within(const Program& program, std::size_t budget) {
  Graph graph = Lowering(program).graph();
  if (!place_cuts(program, graph, budget)) return std::nullopt;
  return graph;
}

std::vector<Expr> read_conditions(
    const std::string& text, const std::function<std::optional<Var>(const std::string&)>& lookup) {
  const Program program = parse_conditions(text);
  std::vector<Expr> variables(program.names.size());
  for (const Term& term : program.terms) {
    if (term.kind == Term::Kind::input || term.kind == Term::Kind::cell) {
      throw InputError(term.at, "a condition may hold no input and no array here");
    }
    if (term.kind != Term::Kind::scalar) continue;
    const std::string& name = program.names[term.name].text;
    const std::optional<Var> var = lookup(name);
    if (!var) throw InputError(term.at, "there is no variable '" + name + "'");
    variables[term.name] = Expr::variable(*var);
  }
  Lowering lowering(program);
  lowering.ignore_effects();
  std::vector<Expr> conditions;
  conditions.reserve(program.statements.size());
  for (const Statement& s : program.statements) {
    conditions.push_back(substitute(lowering.condition(s.value), variables));
  }
  return conditions;
}

}  // namespace polycert::w
