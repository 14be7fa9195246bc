#include "analyzer/frontend/while/term_parser.hpp"

#include <algorithm>

namespace polycert::w {

namespace {

using Kind = Term::Kind;

enum Level { or_level, and_level, not_level, compare_level, sum_level, product_level, unary_level };

struct Binary {
  std::string_view word;
  Level level;
  Kind kind;
  Op op = Op::add;
};

constexpr Binary binaries[] = {{"|", or_level, Kind::either},
                               {"||", or_level, Kind::or_else},
                               {"&", and_level, Kind::both},
                               {"nand", and_level, Kind::nand},
                               {"&&", and_level, Kind::and_then},
                               {"<", compare_level, Kind::less},
                               {"<=", compare_level, Kind::less_equal},
                               {"=", compare_level, Kind::equal},
                               {"<>", compare_level, Kind::not_equal},
                               {">=", compare_level, Kind::greater_equal},
                               {">", compare_level, Kind::greater},
                               {"+", sum_level, Kind::arithmetic, Op::add},
                               {"-", sum_level, Kind::arithmetic, Op::subtract},
                               {"*", product_level, Kind::arithmetic, Op::multiply},
                               {"/", product_level, Kind::arithmetic, Op::quotient},
                               {"mod", product_level, Kind::arithmetic, Op::remainder}};

const Binary* binary_of(const Token& token) {
  const auto* found =
      std::ranges::find_if(binaries, [&](const Binary& binary) { return token.is(binary.word); });
  return found == std::end(binaries) ? nullptr : found;
}

}  // namespace

TermParser::TermParser(Program& program)
    : program_(program), lexer_(program.text), next_(lexer_.next()) {}

Token TermParser::take() {
  previous_ = std::exchange(next_, lexer_.next());
  return previous_;
}

bool TermParser::accept(std::string_view word) {
  if (!next_.is(word)) return false;
  take();
  return true;
}

void TermParser::expect(std::string_view word) {
  if (!accept(word)) expected("'" + std::string(word) + "'");
}

void TermParser::expected(const std::string& what, const std::string& advice) const {
  for (const Token* token : {&previous_, &next_}) {
    if (const auto warning = lookalike_in(*token)) throw InputError(warning->at, warning->text);
  }
  if (previous_.is_keyword() && next_.is(":=")) {
    throw InputError(previous_.at,
                     quoted(previous_.written) + " is a reserved word, and cannot be a name");
  }
  if (next_.kind == Token::Kind::end) {
    throw InputError(previous_.end(), "expected " + what + ", found the end of the text" + advice);
  }
  throw InputError(next_.at, "expected " + what + ", found " + quoted(next_.written) + advice);
}

Var TermParser::name(const Token& token, bool is_array) {
  const auto [entry, is_new] = names_.try_emplace(token.word, program_.names.size());
  if (is_new) {
    program_.names.push_back({std::string(token.word), is_array});
    if (auto warning = lookalike_in(token)) program_.warnings.push_back(std::move(*warning));
  }
  if (program_.names[entry->second].is_array != is_array) {
    throw InputError(token.at,
                     "'" + std::string(token.word) + "' is used as both a scalar and an array");
  }
  return entry->second;
}

TermId TermParser::add(Term term) {
  std::uint32_t below = 0;
  if (term.kind >= Kind::cell && term.kind != Kind::input) below = heights_[term.left];
  if (term.kind >= Kind::arithmetic) below = std::max(below, heights_[term.right]);
  if (below >= limits::expression_height) {
    throw InputError(term.at, "an expression chains more operators than the limit of " +
                                  std::to_string(limits::expression_height));
  }
  heights_.push_back(below + 1);
  program_.terms.push_back(std::move(term));
  return program_.terms.size() - 1;
}

TermId TermParser::expression() { return operators_from(or_level); }

TermId TermParser::nested(const Token& opener, int level) {
  if (++depth_ > limits::program_nesting) {
    throw InputError(opener.at, "nesting is deeper than the limit of " +
                                    std::to_string(limits::program_nesting));
  }
  const TermId inner = operators_from(level);
  --depth_;
  return inner;
}

TermId TermParser::operators_from(int level) {
  TermId left = operand(level);
  for (const Binary* binary = binary_of(next_); binary != nullptr && binary->level >= level;) {
    const bool begins_line = next_.at.line > previous_.at.line;
    const Position at = take().at;
    if (begins_line) warn_of_prefix_increment(previous_);
    const TermId right = operators_from(binary->level + 1);
    left = add({.kind = binary->kind, .op = binary->op, .at = at, .left = left, .right = right});
    const Binary* following = binary_of(next_);
    if (following != nullptr && following->level == compare_level &&
        binary->level == compare_level) {
      throw InputError(next_.at, "comparisons do not chain; write 'a < b & b < c'");
    }
    binary = following;
  }
  return left;
}

void TermParser::warn_of_prefix_increment(const Token& sign) {
  if ((!sign.is("+") && !sign.is("-")) || !next_.is(sign.word) || next_.at != sign.end()) return;
  const std::string twice = std::string(sign.word).append(sign.word);
  program_.warnings.push_back(
      {sign.at,
       "'" + twice +
           "' here continues the expression of the line before; for a statement, write 'x" + twice +
           "'"});
}

TermId TermParser::operand(int level) {
  if (next_.is("not") && level > not_level) {
    throw InputError(next_.at, "'not' needs parentheses here");
  }
  const bool is_prefix = next_.is("not") || next_.is("!") || next_.is("+") || next_.is("-");
  if (!is_prefix && next_.kind != Token::Kind::name && next_.kind != Token::Kind::number &&
      !next_.is("(") && !next_.is("?") && !next_.is("true") && !next_.is("false")) {
    expected("an expression");
  }
  const Token token = take();
  if (!is_prefix) return primary(token);
  if (token.is("-") && next_.kind == Token::Kind::number) {
    return add({.at = token.at, .value = -Integer::parse(take().word)});
  }
  const Kind kind = token.is("-") ? Kind::minus : token.is("+") ? Kind::plus : Kind::negation;
  const TermId inner = nested(token, token.is("not") ? not_level : unary_level);
  return add({.kind = kind, .at = token.at, .left = inner});
}

TermId TermParser::primary(const Token& token) {
  if (token.kind == Token::Kind::number) {
    return add({.at = token.at, .value = Integer::parse(token.word)});
  }
  if (token.kind == Token::Kind::name) {
    const Var var = name(token, next_.is("["));
    if (!accept("[")) return add({.kind = Kind::scalar, .at = token.at, .name = var});
    const TermId index = nested(token, or_level);
    expect("]");
    return add({.kind = Kind::cell, .at = token.at, .name = var, .left = index});
  }
  if (token.is("(")) {
    const TermId inner = nested(token, or_level);
    expect(")");
    return inner;
  }
  if (token.is("?")) return add({.kind = Kind::input, .at = token.at});
  return add({.kind = Kind::truth, .at = token.at, .value = token.is("true") ? 1 : 0});
}

}  // namespace polycert::w
