#include "trusted/w/expressions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "trusted/base/limits.hpp"
#include "trusted/base/text.hpp"

namespace certcheck::w {

namespace {

// How tightly an operator binds: the greater, the tighter.
using Precedence = int;
constexpr Precedence kNoOperator = 0;
constexpr Precedence kDisjunction = 1;
constexpr Precedence kConjunction = 2;
constexpr Precedence kNegation = 3;
constexpr Precedence kComparison = 4;
constexpr Precedence kSum = 5;
constexpr Precedence kProduct = 6;
constexpr Precedence kUnary = 7;

Precedence binary_precedence(TokenKind kind) {
  switch (kind) {
    case TokenKind::Or:
    case TokenKind::OrElse: return kDisjunction;
    case TokenKind::And:
    case TokenKind::AndThen:
    case TokenKind::Nand: return kConjunction;
    case TokenKind::Less:
    case TokenKind::AtMost:
    case TokenKind::Equal:
    case TokenKind::Unequal:
    case TokenKind::AtLeast:
    case TokenKind::Greater: return kComparison;
    case TokenKind::Plus:
    case TokenKind::Minus: return kSum;
    case TokenKind::Times:
    case TokenKind::Divide:
    case TokenKind::Mod: return kProduct;
    default: return kNoOperator;
  }
}

struct Expression {
  Term term;
  unsigned height = 0;  // The most binary operators on one of its branches.
};

class ExpressionParser {
 public:
  ExpressionParser(Tokens& tokens, Builder& builder, Terms& terms)
      : tokens_(tokens), builder_(builder), terms_(terms) {}

  // An expression with no operator looser than `loosest` outside parentheses.
  Expression expression(Precedence loosest, unsigned depth) {
    tokens_.require_nesting_within_limit(depth);
    const bool is_negated = loosest <= kNegation && tokens_.sees(TokenKind::Not);
    Expression left = is_negated ? negation(kNegation, depth + 1) : operand(depth + 1);
    Precedence previous = kNoOperator;
    while (binary_precedence(tokens_.peek().kind) >= loosest) {
      const Token op = tokens_.take();
      const Precedence precedence = binary_precedence(op.kind);
      if (precedence == kComparison && previous == kComparison) {
        tokens_.refuse(op, "comparisons do not chain");
      }
      previous = precedence;
      left = operation(left, op, depth);
    }
    return left;
  }

 private:
  // Reads the right operand of `op`, and applies the operator.
  Expression operation(Expression left, const Token& op, unsigned depth) {
    const Precedence precedence = binary_precedence(op.kind);
    const Term first = converted(left.term, precedence);

    const bool short_circuits = op.kind == TokenKind::AndThen || op.kind == TokenKind::OrElse;
    if (short_circuits) {
      builder_.push_guard(op.kind == TokenKind::AndThen ? first : builder_.negation(first));
    }
    const Expression right = expression(precedence + 1, depth);
    const Term second = converted(right.term, precedence);
    if (short_circuits) builder_.pop_guard();

    const unsigned height = std::max(left.height, right.height) + 1;
    if (height > limits::kExpressionHeight) {
      tokens_.refuse(op, fmt::format("the expression's height is past the limit of {}",
                                     limits::kExpressionHeight));
    }
    return {builder_.binary(op, first, second), height};
  }

  Term converted(Term operand, Precedence of_operator) {
    const bool is_logical = of_operator == kDisjunction || of_operator == kConjunction;
    return is_logical ? builder_.as_bool(operand) : builder_.as_int(operand);
  }

  Expression operand(unsigned depth) {
    const Token first = tokens_.peek();
    switch (first.kind) {
      case TokenKind::Number: return {builder_.literal(first.at, tokens_.number())};
      case TokenKind::Name: return variable(depth);
      case TokenKind::Question: return {builder_.input(tokens_.take().at)};
      case TokenKind::True:
      case TokenKind::False:
        tokens_.take();
        return {first.kind == TokenKind::True ? terms_.truth() : terms_.falsity()};
      case TokenKind::OpenParenthesis: return enclosed(TokenKind::CloseParenthesis, depth);
      case TokenKind::Bang: return negation(kUnary, depth);
      case TokenKind::Minus: return minus(depth);
      case TokenKind::Plus: tokens_.take(); return expression(kUnary, depth);
      case TokenKind::Not: tokens_.refuse(first, "'not' needs parentheses here");
      default: tokens_.refuse_instead_of("an expression");
    }
  }

  // Each of the rest begins by taking the token that announced it.

  Expression enclosed(TokenKind closing, unsigned depth) {
    tokens_.take();
    const Expression inner = expression(kDisjunction, depth);
    tokens_.expect(closing);
    return inner;
  }

  Expression negation(Precedence loosest, unsigned depth) {
    tokens_.take();
    const Expression inner = expression(loosest, depth);
    return {builder_.negation(inner.term), inner.height};
  }

  // A minus whose next token is a number makes one literal with it.
  Expression minus(unsigned depth) {
    const Token sign = tokens_.take();
    if (tokens_.sees(TokenKind::Number)) return {builder_.literal(sign.at, -tokens_.number())};
    const Expression inner = expression(kUnary, depth);
    return {builder_.minus(sign.at, inner.term), inner.height};
  }

  Expression variable(unsigned depth) {
    const Token name = tokens_.take();
    if (tokens_.sees(TokenKind::OpenParenthesis)) return application(name, depth);
    if (!tokens_.sees(TokenKind::OpenBracket)) return {builder_.read(name)};
    const Expression index = enclosed(TokenKind::CloseBracket, depth);
    return {builder_.load(name, builder_.as_int(index.term)), index.height};
  }

  // Built-in functions. Their names have been taken.

  Expression application(const Token& name, unsigned depth) {
    const std::string word = lowercase(name.text);
    const Signature* const signature = signature_named(word);
    if (signature == nullptr && word != "any") {
      tokens_.refuse(name, fmt::format("there is no built-in function '{}'", name.text));
    }
    builder_.require_no_options(name);
    tokens_.take();
    const Expression result = signature == nullptr ? any(name) : builtin(*signature, depth);
    tokens_.expect(TokenKind::CloseParenthesis);
    return result;
  }

  Expression any(const Token& name) { return {builder_.input(name.at, tokens_.range())}; }

  Expression builtin(const Signature& signature, unsigned depth) {
    std::vector<Term> operands;
    unsigned height = 0;
    while (operands.size() < signature.operands) {
      const Expression inner = expression(kDisjunction, depth);
      operands.push_back(builder_.as_int(inner.term));
      height = std::max(height, inner.height);
      tokens_.expect(TokenKind::Comma);
    }
    Builtin builtin{signature.function, width(signature)};
    builtin.result_width = builtin.width;
    if (signature.function == Function::FloatResize) {
      tokens_.expect(TokenKind::Comma);
      builtin.result_width = width(signature);
    }
    return {builder_.apply(builtin, std::move(operands)), height};
  }

  unsigned width(const Signature& signature) {
    const Token token = tokens_.peek();
    const Integer bits = tokens_.number();
    if (is_floating(signature.function)) {
      const bool is_format = bits == 32 || bits == 64 || bits == 80;
      if (!is_format) tokens_.refuse(token, "the format must be 32, 64 or 80");
    } else if (bits < 1 || Integer(signature.greatest_width) < bits) {
      tokens_.refuse(token,
                     fmt::format("the width must be from 1 to {}", signature.greatest_width));
    }
    return bits.to_size();
  }

  Tokens& tokens_;
  Builder& builder_;
  Terms& terms_;
};

}  // namespace

Term parse_expression(Tokens& tokens, Builder& builder, Terms& terms) {
  return ExpressionParser(tokens, builder, terms).expression(kDisjunction, 0).term;
}

}  // namespace certcheck::w
