// The grammar of .w, by recursive descent.
#pragma once

#include "program.hpp"

namespace certcheck {

class Parser : Builder {
 public:
  Parser(const Source& source, Terms& terms) : Builder(source, terms), lexer_(source) {}

  Program parse() {
    while (accept(";") || accept("option")) {
      if (last_.kind == "option") option();
    }
    if (accept("{")) assume(enclosed("}"));
    statements(0);
    expect("END", "a statement");
    arrive(kExit);
    for (const Place& to : program_.places) require(to.start.has_value(), "no such label", to.at);
    return std::move(program_);
  }

 private:
  // How tightly an operator binds.
  enum Level { kNone, kOr, kAnd, kNot, kComparison, kSum, kProduct, kUnary };

  static Level binary_level(string_view op) {
    if (op == "|" || op == "||") return kOr;
    if (op == "&" || op == "&&" || op == "nand") return kAnd;
    if (op[0] == '<' || op[0] == '=' || op[0] == '>') return kComparison;
    if (op == "+" || op == "-") return kSum;
    return op == "*" || op == "/" || op == "mod" ? kProduct : kNone;
  }

  Token take() { return last_ = std::exchange(token_, lexer_.next()); }
  bool accept(string_view kind) { return token_.kind == kind && take().kind == kind; }
  Token expect(string_view kind, string_view wanted = "") {
    if (accept(kind)) return last_;
    const string what = wanted.empty() ? format("'{}'", kind) : string(wanted);
    source_.require(token_.kind != "END", token_.at, "expected {} but the file ends", what);
    // Word processors turn a minus into a dash, and to the language a dash is a letter.
    const bool dash = format("{}{}", last_.text, token_.text).find("\xE2\x80") != string::npos;
    const string_view hint = dash ? "; a typographic dash or quote counts as a letter" : "";
    source_.refuse(token_.at, format("expected {} but found '{}'{}", what, token_.text, hint));
  }
  void require(bool holds, string_view message, std::optional<Position> at = {}) {
    source_.require(holds, at.value_or(last_.at), message);
  }

  Integer number() const { return {last_.text, source_, last_.at}; }

  void option() {
    const string name = lowercase(string(expect("NAME", "'bits' or 'strict'").text));
    if (name == "strict" && !std::exchange(strict_, true)) return;
    require(name == "bits" && !program_.least, "this option is unknown or repeated");
    expect("NUMBER", "a number");
    Integer bits = number(), least = -1;
    require(!(bits < 2) && bits < 129, "the number of bits must be from 2 to 128");
    for (; bits != 1; bits = bits - 1) least = least * 2;
    program_.least = terms_.constant(least);
    program_.greatest = terms_.constant(Integer(-1) - least);
  }

  // Expressions. Each leaves its height in height_.

  Term enclosed(string_view close, int depth = 0) {
    const Term inner = expression(kOr, depth);
    expect(close);
    return inner;
  }

  Term expression(int loosest = kOr, int depth = 0) {
    require(depth <= 2'000, "the nesting is past the limit of 2000");
    const bool negated = loosest <= kNot && accept("not");
    Term left = negated ? negation(expression(kNot, depth + 1)) : operand(depth + 1);
    for (Level before = kNone; binary_level(token_.kind) >= loosest;) {
      const Token op = take();
      const Level level = binary_level(op.kind);
      require(before != kComparison || level != kComparison, "comparisons do not chain");
      before = level;
      const auto convert = [&](Term e) { return level <= kAnd ? as_bool(e) : as_int(e); };
      const int left_height = height_;
      const Term outer_guard = guard_;
      left = convert(left);
      if (op.kind == "&&") guard_ = both(guard_, left);
      if (op.kind == "||") guard_ = both(guard_, negation(left));
      const Term right = convert(expression(level + 1, depth));
      guard_ = outer_guard;
      left = binary(op.kind, op.at, left, right);
      height_ = std::max(height_, left_height) + 1;
      require(height_ <= 20'000, "the expression's height is past the limit of 20000");
    }
    return left;
  }

  Term operand(int depth) {
    const Position at = token_.at;
    height_ = 0;
    if (accept("?")) return input();
    if (accept("true")) return terms_.truth;
    if (accept("false")) return terms_.falsity;
    if (accept("(")) return enclosed(")", depth);
    if (accept("!")) return negation(expression(kUnary, depth));
    if (accept("+")) return expression(kUnary, depth);
    const int sign = accept("-") ? -1 : 1;
    if (accept("NUMBER")) return fitted(at, terms_.constant(number() * sign));
    if (sign < 0) return fitted(at, minus(as_int(expression(kUnary, depth))));
    require(!accept("not"), "'not' needs parentheses here");
    const Token name = expect("NAME", "an expression");
    return accept("[") ? load(name, as_int(enclosed("]", depth))) : read(name);
  }

  // Statements.

  void statements(int depth) {
    require(depth <= 2'000, "the nesting is past the limit of 2000");
    const string_view& next = token_.kind;
    while (next != "END" && next != "else" && next != "fi" && next != "od") statement(depth);
  }

  void statement(int depth) {
    const Position at = token_.at;
    if (accept(";") || accept("skip")) return;
    new_step_ = true;
    if (accept("end")) return jump(kExit, terms_.truth);
    if (accept("goto")) return go_to(terms_.truth);
    if (accept("print")) return void(expression());
    if (accept("assume")) return assume(expression());
    if (accept("assert")) return check("assert", at, as_bool(expression()));
    if (accept("{")) return check("assert", at, as_bool(enclosed("}")));
    if (accept("if")) return conditional(depth);
    if (accept("while")) return loop(depth);
    if (accept("break")) {
      require(loop_exit_ != kExit, "'break' is outside a loop");
      return jump(loop_exit_, terms_.truth);
    }
    // The rest are about a name or a label.
    const bool is_input = accept("input"), is_array = !is_input && accept("array");
    if (is_input || is_array) {
      const Token name = expect("NAME", "a name");
      if (is_input) return write(name, input());
      expect("[");
      return declare(name, as_int(enclosed("]")));
    }
    const Token name = accept("NUMBER") ? last_ : expect("NAME", "a statement");
    if (name.kind == "NAME" && token_.kind != ":") return assignment(name);
    expect(":");
    require(!program_.places[label(name)].start, "this label is defined twice", at);
    program_.places[label(name)].at = at;
    arrive(label(name));
  }

  unsigned label(const Token& name) {
    unsigned& known = labels_[name.text];
    return known != kExit ? known : known = place(format("label_{}", name.text), name.at);
  }
  void go_to(Term test) { jump(label(accept("NUMBER") ? last_ : expect("NAME", "a label")), test); }

  void assignment(const Token& name) {
    if (const Token op = token_; accept("+") || accept("-")) {
      expect(op.kind);
      return write(name, binary(op.kind, op.at, read(name), terms_.one));
    }
    const Term index = accept("[") ? as_int(enclosed("]")) : nullptr;
    expect(":=");
    const Term value = as_int(expression());
    index ? store(name, index, value) : write(name, value);
  }

  void conditional(int depth) {
    const Term test = as_bool(expression());
    if (accept("goto")) return go_to(test);
    expect("then", "'then' or 'goto'");
    const unsigned otherwise = place(""), join = place(format("join_{}", ++ifs_));
    jump(otherwise, negation(test));
    statements(depth + 1);
    jump(join, terms_.truth);
    arrive(otherwise);
    if (accept("else")) statements(depth + 1);
    program_.places[join].at = expect("fi").at;
    arrive(join);
  }

  void loop(int depth) {
    const unsigned head = place(format("loop_{}", ++loops_), last_.at);
    const unsigned outer_exit = std::exchange(loop_exit_, place(""));
    arrive(head);
    jump(loop_exit_, negation(enclosed("do")));
    statements(depth + 1);
    expect("od");
    jump(head, terms_.truth);
    arrive(std::exchange(loop_exit_, outer_exit));
  }

  Lexer lexer_;
  Token token_ = lexer_.next();
  std::unordered_map<string_view, unsigned> labels_;
  unsigned loop_exit_ = kExit, loops_ = 0, ifs_ = 0;
  int height_ = 0;
};

}  // namespace certcheck
