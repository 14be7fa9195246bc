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
  if (const auto local = locals_.find(token.word); local != locals_.end()) {
    if (!is_array) return local->second;
    throw InputError(token.at, quoted(token.written) + " is a local, and cannot be an array");
  }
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

Var TermParser::declare_local(const Token& token, const std::string& procedure) {
  if (!locals_.emplace(token.word, program_.names.size()).second) {
    throw InputError(token.at, quoted(token.written) + " is repeated in this heading");
  }
  program_.names.push_back({.text = procedure + "." + std::string(token.word), .is_local = true});
  if (auto warning = lookalike_in(token)) program_.warnings.push_back(std::move(*warning));
  return program_.names.size() - 1;
}

Integer TermParser::literal() {
  const bool is_negative = accept("-");
  if (next_.kind != Token::Kind::number) expected("a number");
  const Integer magnitude = Integer::parse(take().word);
  return is_negative ? -magnitude : magnitude;
}

TermId TermParser::ranged_input(Position at) {
  const Position bounds_at = next_.at;
  const Integer lower = literal();
  expect(",");
  const Integer upper = literal();
  if (lower > upper) throw InputError(bounds_at, "this range is empty");
  program_.ranges.push_back({lower, upper});
  return add({.kind = Kind::input, .at = at, .range = program_.ranges.size() - 1});
}

void TermParser::refuse_under_options(const Token& what) const {
  if (!program_.has_word_size() && !program_.is_strict) return;
  const std::string form = what.is(":=") ? "a table" : quoted(what.written);
  throw InputError(what.at, form + " cannot be used under 'option " +
                                (program_.is_strict ? "strict'" : "bits'"));
}

TermId TermParser::add(Term term) {
  std::uint32_t below = 0;
  if (term.has_left()) below = heights_[term.left];
  if (term.has_right()) below = std::max(below, heights_[term.right]);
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
    if (next_.is("(")) return application(token);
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

TermId TermParser::application(const Token& token) {
  const std::string word = lower_case(token.word);
  const FunctionInfo* info = function_named(word);
  if (info == nullptr && word != "any") {
    throw InputError(token.at, "there is no function " + quoted(token.written) +
                                   "; a procedure is called by 'call'");
  }
  refuse_under_options(token);
  expect("(");
  if (info == nullptr) {
    const TermId input = ranged_input(token.at);
    expect(")");
    return input;
  }
  Term term{.kind = Kind::function, .at = token.at, .function = info->function};
  term.left = nested(token, or_level);
  if (info->operands == 2) {
    expect(",");
    term.right = nested(token, or_level);
  }
  term.width = width(*info);
  if (info->operands == 1) term.right = add({.at = previous_.at, .value = term.width});
  term.result_width = info->function == Function::float_resize ? width(*info) : term.width;
  expect(")");
  return add(std::move(term));
}

std::uint16_t TermParser::width(const FunctionInfo& info) {
  expect(",");
  const Integer bits = next_.kind == Token::Kind::number ? Integer::parse(next_.word) : 0;
  if (is_floating(info.function)) {
    if (bits != 32 && bits != 64 && bits != 80) expected("the format 32, 64 or 80");
  } else if (bits < 1 || bits > info.widest) {
    expected("a width from 1 to " + std::to_string(info.widest));
  }
  take();
  return bits.small();
}

}  // namespace polycert::w
