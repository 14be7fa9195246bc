#include "analyzer/frontend/horn/builtins.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/ir/smtlib_words.hpp"

namespace polycert::horn {

namespace {

using Operands = std::span<const Expr>;

constexpr std::size_t any_number = SIZE_MAX;
// `distinct` grows quadratically with its operands, and `div` grows tall.
constexpr std::size_t most_unbalanced = 1'000;

// A tree, so that a long sum is not a tall expression.
Expr balanced(Operands operands, Expr (*combine)(const Expr&, const Expr&)) {
  if (operands.size() == 1) return operands[0];
  const std::size_t half = (operands.size() + 1) / 2;
  return combine(balanced(operands.first(half), combine),
                 balanced(operands.subspan(half), combine));
}

Expr sum(Operands operands) { return balanced(operands, operator+); }
Expr product(Operands operands) { return balanced(operands, operator*); }
Expr difference(Operands operands) {
  return operands.size() == 1 ? Expr::fold(Op::negate, {operands[0]})
                              : operands[0] - sum(operands.subspan(1));
}
Expr absolute(Operands operands) {
  return ite(less(operands[0], Expr::number(0)), difference(operands), operands[0]);
}
Expr odd(Operands operands) {
  return balanced(operands, [](const Expr& a, const Expr& b) { return !equal(a, b); });
}
Expr choice(Operands operands) { return ite(operands[0], operands[1], operands[2]); }

template <Op op>
Expr division(Operands operands) {
  Expr result = operands[0];
  for (const Expr& divisor : operands.subspan(1)) result = Expr::fold(op, {result, divisor});
  return result;
}

template <Op op, bool reversed = false>
Expr chain(Operands operands) {
  std::vector<Expr> links;
  for (std::size_t i = 1; i < operands.size(); ++i) {
    links.push_back(
        Expr::fold(op, {operands[reversed ? i : i - 1], operands[reversed ? i - 1 : i]}));
  }
  return all_of(std::move(links));
}

Expr distinct(Operands operands) {
  std::vector<Expr> pairs;
  for (std::size_t i = 1; i < operands.size(); ++i) {
    for (const Expr& earlier : operands.first(i)) pairs.push_back(!equal(earlier, operands[i]));
  }
  return all_of(std::move(pairs));
}

struct Builtin {
  std::string_view name;
  std::size_t fewest;
  std::size_t most;
  std::optional<Sort> operand_sort;  // Without one, the operands share any sort.
  Expr (*build)(Operands);           // A connective has none: it may hold predicates.
};

constexpr std::array<Builtin, 18> builtins{{
    {"and", 0, any_number, Sort::boolean, nullptr},
    {"or", 0, any_number, Sort::boolean, nullptr},
    {"not", 1, 1, Sort::boolean, nullptr},
    {"=>", 2, any_number, Sort::boolean, nullptr},
    {"xor", 2, any_number, Sort::boolean, odd},
    {"=", 2, any_number, std::nullopt, chain<Op::equal>},
    {"distinct", 2, most_unbalanced, std::nullopt, distinct},
    {"ite", 3, 3, std::nullopt, choice},
    {"+", 1, any_number, Sort::integer, sum},
    {"-", 1, any_number, Sort::integer, difference},
    {"*", 1, any_number, Sort::integer, product},
    {"div", 2, most_unbalanced, Sort::integer, division<Op::div>},
    {"mod", 2, 2, Sort::integer, division<Op::mod>},
    {"abs", 1, 1, Sort::integer, absolute},
    {"<", 2, any_number, Sort::integer, chain<Op::less>},
    {"<=", 2, any_number, Sort::integer, chain<Op::less_equal>},
    {">", 2, any_number, Sort::integer, chain<Op::less, true>},
    {">=", 2, any_number, Sort::integer, chain<Op::less_equal, true>},
}};

const Builtin* find_builtin(std::string_view name) {
  const auto* found = std::ranges::find(builtins, name, &Builtin::name);
  return found == builtins.end() ? nullptr : found;
}

Term connect(Op op, std::vector<Term> operands, Position at) {
  if (std::ranges::none_of(operands, [](const Term& term) { return term.structure != nullptr; })) {
    std::vector<Expr> parts;
    parts.reserve(operands.size());
    for (const Term& term : operands) parts.push_back(term.plain);
    return {Expr::fold(op, std::move(parts))};
  }
  const auto kind = op == Op::negation      ? Structure::Kind::negation
                    : op == Op::conjunction ? Structure::Kind::conjunction
                                            : Structure::Kind::disjunction;
  return {{}, std::make_shared<Structure>(Structure{kind, at, std::move(operands)})};
}

Term apply_connective(const Sexpr& call, std::vector<Term> operands) {
  const std::string_view name = call.head();
  for (std::size_t i = 0; name == "=>" && i + 1 < operands.size(); ++i) {
    operands[i] = connect(Op::negation, {operands[i]}, call.at);
  }
  const Op op = name == "not" ? Op::negation : name == "and" ? Op::conjunction : Op::disjunction;
  return connect(op, std::move(operands), call.at);
}

Term choose_formula(const Sexpr& call, const std::vector<Term>& operands) {
  const Expr& condition = plain_of(operands[0], call.items[1].at);
  return connect(Op::disjunction,
                 {connect(Op::conjunction, {{condition}, operands[1]}, call.at),
                  connect(Op::conjunction, {{!condition}, operands[2]}, call.at)},
                 call.at);
}

void check_operands(const Builtin& builtin, const Sexpr& call, const std::vector<Term>& operands) {
  if (operands.size() < builtin.fewest || operands.size() > builtin.most) {
    const bool has_few = operands.size() < builtin.fewest;
    const char* bound = builtin.fewest == builtin.most ? "" : has_few ? "at least " : "at most ";
    const std::size_t count = has_few ? builtin.fewest : builtin.most;
    throw InputError(call.at,
                     quoted(builtin.name) + " takes " + bound + counted(count, "argument"));
  }
  const std::size_t first_alike = builtin.name == "ite" ? 1 : 0;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const ExprType sort = i < first_alike        ? Sort::boolean
                          : builtin.operand_sort ? ExprType(*builtin.operand_sort)
                                                 : operands[first_alike].sort();
    require_sort(operands[i], sort, call.items[i + 1].at);
  }
}

}  // namespace

bool is_builtin(std::string_view name) { return find_builtin(name) != nullptr; }

Term apply_builtin(const Sexpr& call, std::vector<Term> operands) {
  const Builtin& builtin = *find_builtin(call.head());
  check_operands(builtin, call, operands);
  if (!builtin.build) return apply_connective(call, std::move(operands));
  if (builtin.name == "ite" && (operands[1].structure || operands[2].structure)) {
    return choose_formula(call, operands);
  }
  std::vector<Expr> parts;
  parts.reserve(operands.size());
  for (const Term& term : operands)
    parts.push_back(plain_of(term, call.items[parts.size() + 1].at));
  Term result{builtin.build(parts)};
  // A let can square a constant again and again.
  constexpr std::size_t bits_in_a_digit = 4;
  if (result.plain.value().bits() > bits_in_a_digit * limits::digits) {
    throw InputError(call.at, "this constant has more digits than the limit of " +
                                  std::to_string(limits::digits));
  }
  return result;
}

Term apply_indexed(const Sexpr& call, const std::vector<Term>& operands) {
  const Sexpr& function = call.items[0];
  const std::vector<Sexpr>& parts = function.items;
  if (parts.size() < 2 || !parts[1].is_symbol() || parts[1].text != "divisible") {
    throw InputError(function.at, "the function " + quoted(function.text) + " is not supported");
  }
  const bool has_index = parts.size() == 3 && parts[2].is_natural();
  const Integer divisor = has_index ? Integer::parse(parts[2].text) : 0;
  if (divisor.is_zero()) {
    throw InputError(function.at, "expected (_ divisible N), with a numeral N above 0");
  }
  if (operands.size() != 1) throw InputError(call.at, "'divisible' takes 1 argument");
  require_sort(operands[0], Sort::integer, call.items[1].at);
  return {equal(Expr::fold(Op::mod, {operands[0].plain, Expr::number(divisor)}), Expr::number(0))};
}

void require_sort(const Term& term, const ExprType& sort, Position at) {
  if (term.sort() == sort) return;
  throw InputError(at, std::string("expected a term of sort ") + smtlib_sort(sort) + ", not " +
                           smtlib_sort(term.sort()));
}

const Expr& plain_of(const Term& term, Position at) {
  if (!term.structure) return term.plain;
  throw InputError(at,
                   "not a Horn clause: predicates and quantifiers may stand only under 'and', "
                   "'or', 'not' and '=>', and in the branches of 'ite'");
}

}  // namespace polycert::horn
