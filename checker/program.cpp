// The grammar of .w and its meaning. Instructions are emitted in the order of evaluation.
#include "program.hpp"

#include <utility>

#include "lexer.hpp"

namespace certcheck {
namespace {

using Token = Lexer::Token;
using enum Op;

constexpr int kMaxNesting = 2'000, kMaxHeight = 20'000;

// How tightly an operator binds.
enum Level { kNone, kOr, kAnd, kNot, kComparison, kSum, kProduct, kUnary };

Level binary_level(string_view op) {
  if (op == "|" || op == "||") return kOr;
  if (op == "&" || op == "&&" || op == "nand") return kAnd;
  if (op[0] == '<' || op[0] == '=' || op[0] == '>') return kComparison;
  if (op == "+" || op == "-") return kSum;
  return op == "*" || op == "/" || op == "mod" ? kProduct : kNone;
}

class Parser {
 public:
  Parser(const Source& source, Terms& terms) : source_(source), terms_(terms), lexer_(source) {}

  Program parse() {
    while (token_.kind == ";" || token_.kind == "option") {
      if (take().kind == "option") option();
    }
    if (token_.kind == "{") assume(braces());
    statements(0);
    expect("END", "a statement");
    arrive(Program::kExit);
    for (const Place& target : program_.places) {
      if (!target.start) source_.refuse(target.at, "this label is never defined");
    }
    return std::move(program_);
  }

 private:
  // Tokens.

  Token take() { return last_ = std::exchange(token_, lexer_.next()); }
  bool accept(string_view kind) { return token_.kind == kind && (take(), true); }
  Token expect(string_view kind, string_view wanted = "") {
    if (token_.kind == kind) return take();
    const string what = wanted.empty() ? format("'{}'", kind) : string(wanted);
    const string found = format(token_.kind == "END" ? fmt::runtime("{}") : fmt::runtime("'{}'"),
                                abridged(token_.text));
    source_.refuse(token_.at, format("expected {} but found {}", what, found));
  }
  void limit(int depth, int most, string_view what) {
    if (depth > most) source_.refuse(last_.at, format("{} is past the limit of {}", what, most));
  }

  // Instructions.

  void emit(Action action, Term term, unsigned index = 0, Term variable = nullptr) {
    const bool begins_step = std::exchange(new_step_, false);
    program_.code.push_back({action, begins_step, index, last_.at.line, guard_, term, variable});
  }
  Term compute(Op op, vector<Term> args) {
    emit(Action::Compute, terms_.make(op, std::move(args)));
    return program_.code.back().term;
  }
  void check(string_view kind, Position at, Term condition) {
    emit(Action::Check, condition, program_.checks.size());
    program_.checks.push_back({kind, at});
  }
  unsigned place(const string& name, Position at) {
    program_.places.push_back({name, at});
    return program_.places.size() - 1;
  }
  void arrive(unsigned target) {
    program_.places[target].start = program_.code.size();
    emit(Action::Arrive, nullptr, target);
  }
  void jump(unsigned target, Term condition) {
    program_.places[target].is_cut |= program_.places[target].start.has_value();
    emit(Action::Jump, nullptr, target);
    program_.code.back().guard = condition;
  }
  void assume(Term condition) { jump(Program::kExit, both(guard_, compute(Not, {condition}))); }

  // Values.

  Term both(Term a, Term b) { return a == terms_.truth ? b : compute(And, {a, b}); }
  Term minus(Term value) { return compute(Subtract, {terms_.zero, value}); }
  Term as_int(Term e) { return e->sort == Sort::Int ? e : compute(Ite, {e, one_, terms_.zero}); }
  Term as_bool(Term e) { return e->sort == Sort::Bool ? e : differ(e, terms_.zero); }
  Term differ(Term a, Term b) { return compute(Not, {compute(Equal, {a, b})}); }
  Term in_range(Term value) {
    const auto [least, greatest] = *program_.range;
    return both(compute(AtMost, {least, value}), compute(AtMost, {value, greatest}));
  }
  Term fitted(Position at, Term value) {
    if (program_.range) check("overflow", at, in_range(value));
    return value;
  }
  // A new integer symbol. It is in range under option bits, and a length is not negative.
  Term integer_symbol(string_view name, bool is_length = false) {
    Node* const symbol = terms_.symbol(name, Sort::Int);
    vector<Term> bounds;
    if (is_length) bounds.push_back(terms_.make(AtMost, {terms_.zero, symbol}));
    if (program_.range) bounds.push_back(terms_.make(AtMost, {program_.range->first, symbol}));
    if (program_.range) bounds.push_back(terms_.make(AtMost, {symbol, program_.range->second}));
    if (!bounds.empty()) symbol->axiom = terms_.make(And, bounds);
    return symbol;
  }
  Term input() {
    emit(Action::Input, integer_symbol(format("input@{}:{}", last_.at.line, last_.at.column)));
    return program_.code.back().term;
  }

  // Variables.

  Term variable(const Token& name, Sort sort) {
    Term& known = program_.variables[string(name.text)];
    if (!known)
      known = sort == Sort::Int ? integer_symbol(name.text) : terms_.symbol(name.text, sort);
    if (known->sort == sort) return known;
    source_.refuse(name.at, format("'{}' is used as both a scalar and an array", name.text));
  }
  // The length of an array, or whether a scalar has been written.
  Term companion(Term of) {
    const bool is_length = of->sort == Sort::Array;
    const string name = string(of->text) + (is_length ? ".len" : ".set");
    Term& known = program_.variables[name];
    if (known) return known;
    known = is_length ? integer_symbol(name, true) : terms_.symbol(name, Sort::Bool);
    return program_.start_values.emplace_back(known, is_length ? terms_.zero : terms_.falsity)
        .first;
  }
  Term read(const Token& name) {
    const Term scalar = variable(name, Sort::Int);
    strict_ ? check("uninitialized", name.at, companion(scalar)) : emit(Action::Read, scalar);
    return scalar;
  }
  void write(const Token& name, Term value) {
    const Term scalar = variable(name, Sort::Int);
    emit(Action::Assign, value, 0, scalar);
    if (strict_) emit(Action::Assign, terms_.truth, 0, companion(scalar));
  }
  void check_index(Position at, Term array, Term index) {
    const Term not_negative = compute(AtMost, {terms_.zero, index});
    check("bounds", at, both(not_negative, compute(Less, {index, companion(array)})));
  }

  // Expressions. Each sets height_ to its own height.

  Term condition() { return as_bool(expression(kOr, 0)); }
  Term enclosed(string_view close, int depth) {
    const Term inner = expression(kOr, depth);
    expect(close);
    return inner;
  }
  Term braces() { return take(), as_bool(enclosed("}", 0)); }

  Term expression(int loosest, int depth) {
    limit(depth, kMaxNesting, "the nesting");
    Term left = loosest <= kNot && accept("not") ? negation(kNot, depth) : operand(depth);
    for (Level level = kNone, before = kNone; (level = binary_level(token_.kind)) >= loosest;
         before = level) {
      const Token op = take();
      if (level == kComparison && before == level)
        source_.refuse(op.at, "comparisons do not chain");
      const auto convert = level <= kAnd ? &Parser::as_bool : &Parser::as_int;
      const int left_height = height_;
      const Term outer_guard = guard_;
      left = (this->*convert)(left);
      if (op.kind == "&&") guard_ = both(guard_, left);
      if (op.kind == "||") guard_ = both(guard_, compute(Not, {left}));
      const Term right = (this->*convert)(expression(level + 1, depth));
      guard_ = outer_guard;
      left = binary(op, left, right);
      limit(height_ = std::max(height_, left_height) + 1, kMaxHeight, "the expression's height");
    }
    return left;
  }

  Term negation(Level level, int depth) {
    return compute(Not, {as_bool(expression(level, depth + 1))});
  }

  Term operand(int depth) {
    const Position at = token_.at;
    height_ = 0;
    if (accept("?")) return input();
    if (accept("true")) return terms_.truth;
    if (accept("false")) return terms_.falsity;
    if (accept("(")) return enclosed(")", depth + 1);
    if (accept("!")) return negation(kUnary, depth);
    if (accept("+")) return as_int(expression(kUnary, depth + 1));
    const bool negative = accept("-");
    if (accept("NUMBER"))
      return fitted(at, terms_.constant(Integer::parse(last_.text) * (negative ? -1 : 1)));
    if (negative) return fitted(at, minus(as_int(expression(kUnary, depth + 1))));
    if (token_.kind == "not") source_.refuse(at, "'not' needs parentheses here");
    const Token name = expect("NAME", "an expression");
    if (!accept("[")) return read(name);
    const Term array = variable(name, Sort::Array), index = as_int(enclosed("]", depth + 1));
    check_index(at, array, index);
    const Term cell = compute(Select, {array, index});
    if (program_.range) assume(in_range(cell));
    return cell;
  }

  Term binary(const Token& token, Term a, Term b) {
    const string_view op = token.kind;
    if (op == "|" || op == "||") return compute(Or, {a, b});
    if (op == "&" || op == "&&") return compute(And, {a, b});
    if (op == "nand") return compute(Not, {compute(And, {a, b})});
    if (op == "=" || op == "<>") return op == "=" ? compute(Equal, {a, b}) : differ(a, b);
    if (op == "<" || op == "<=") return compute(op == "<" ? Less : AtMost, {a, b});
    if (op == ">" || op == ">=") return compute(op == ">" ? Less : AtMost, {b, a});
    if (op == "+" || op == "-")
      return fitted(token.at, compute(op == "+" ? Add : Subtract, {a, b}));
    if (op == "*") return fitted(token.at, compute(Multiply, {a, b}));
    // Rounding toward zero agrees with SMT-LIB on a dividend that is not negative.
    const Op divide = op == "/" ? Div : Mod;
    const Term natural = compute(AtMost, {terms_.zero, a});
    check("division", token.at,
          strict_ ? both(natural, compute(Less, {terms_.zero, b})) : differ(b, terms_.zero));
    const Term result =
        compute(Ite, {natural, compute(divide, {a, b}), minus(compute(divide, {minus(a), b}))});
    return op == "/" ? fitted(token.at, result) : result;
  }

  // Statements.

  void option() {
    const Token name = expect("NAME", "'bits' or 'strict'");
    if (lowercase(name.text) == "strict" && !std::exchange(strict_, true)) return;
    if (lowercase(name.text) != "bits" || program_.range)
      source_.refuse(name.at, "unknown or repeated option");
    const Integer bits = Integer::parse(expect("NUMBER", "a number").text);
    if (bits < 2 || Integer(128) < bits) source_.refuse(last_.at, "bits must be from 2 to 128");
    Integer least = -1;
    for (Integer k = 1; k < bits; k = k + 1) least = least * 2;
    program_.range = {terms_.constant(least), terms_.constant(Integer(-1) - least)};
  }

  void statements(int depth) {
    limit(depth, kMaxNesting, "the nesting");
    while (token_.kind != "END" && token_.kind != "else" && token_.kind != "fi" &&
           token_.kind != "od") {
      new_step_ = true;
      statement(depth);
    }
  }

  void statement(int depth) {
    const Position at = token_.at;
    if (accept(";") || accept("skip")) return;
    if (accept("end")) return jump(Program::kExit, terms_.truth);
    if (accept("goto")) return go_to(terms_.truth);
    if (accept("print")) return void(expression(kOr, 0));
    if (accept("assume")) return assume(condition());
    if (accept("assert")) return check("assert", at, condition());
    if (token_.kind == "{") return check("assert", at, braces());
    if (accept("if")) return conditional(depth);
    if (accept("while")) return loop(depth);
    if (accept("array")) return declaration();
    if (accept("break")) {
      if (loop_exit_ == Program::kExit) source_.refuse(at, "'break' is outside a loop");
      return jump(loop_exit_, terms_.truth);
    }
    const bool is_input = accept("input"), is_label = !is_input && token_.kind == "NUMBER";
    const Token name = is_label ? take() : expect("NAME", is_input ? "a name" : "a statement");
    if (is_input) return write(name, input());
    if (!is_label && token_.kind != ":") return assignment(name);
    expect(":");
    if (program_.places[label(name)].start) source_.refuse(at, "this label is defined twice");
    program_.places[label(name)].at = at;
    arrive(label(name));
  }

  unsigned label(const Token& name) {
    unsigned& known = labels_[name.text];
    return known != 0 ? known : known = place(format("label_{}", name.text), name.at);
  }
  void go_to(Term test) {
    jump(label(token_.kind == "NUMBER" ? take() : expect("NAME", "a label")), test);
  }

  void assignment(const Token& name) {
    if (accept("+") || accept("-")) {
      const Token op = last_;
      expect(op.kind);
      return write(name, binary(op, read(name), one_));
    }
    const Term index = accept("[") ? as_int(enclosed("]", 0)) : nullptr;
    expect(":=");
    const Term value = as_int(expression(kOr, 0));
    if (!index) return write(name, value);
    const Term array = variable(name, Sort::Array);
    check_index(name.at, array, index);
    emit(Action::Assign, compute(Store, {array, index, value}), 0, array);
  }

  void declaration() {
    const Token name = expect("NAME", "a name");
    expect("[");
    const Term array = variable(name, Sort::Array), length = as_int(enclosed("]", 0));
    check("bounds", name.at, compute(AtMost, {terms_.zero, length}));
    emit(Action::Assign, length, 0, companion(array));
    emit(Action::Assign, terms_.symbol("", Sort::Array), 0, array);
  }

  void conditional(int depth) {
    const Term test = condition();
    if (accept("goto")) return go_to(test);
    expect("then", "'then' or 'goto'");
    const unsigned otherwise = place("", {}), join = place(format("join_{}", ++ifs_), {});
    jump(otherwise, compute(Not, {test}));
    statements(depth + 1);
    jump(join, terms_.truth);
    arrive(otherwise);
    if (accept("else")) statements(depth + 1);
    program_.places[join].at = expect("fi").at;
    arrive(join);
  }

  void loop(int depth) {
    const unsigned head = place(format("loop_{}", ++loops_), last_.at), exit = place("", {});
    arrive(head);
    jump(exit, compute(Not, {condition()}));
    expect("do");
    const unsigned outer_exit = std::exchange(loop_exit_, exit);
    statements(depth + 1);
    loop_exit_ = outer_exit;
    expect("od");
    jump(head, terms_.truth);
    arrive(exit);
  }

  const Source& source_;
  Terms& terms_;
  Lexer lexer_;
  Token last_, token_ = lexer_.next();
  Program program_;
  std::unordered_map<string_view, unsigned> labels_;
  Term one_ = terms_.constant(1), guard_ = terms_.truth;
  unsigned loop_exit_ = Program::kExit;
  int loops_ = 0, ifs_ = 0, height_ = 0;
  bool strict_ = false, new_step_ = false;
};

}  // namespace

Program parse_program(const Source& source, Terms& terms) { return Parser(source, terms).parse(); }

}  // namespace certcheck
