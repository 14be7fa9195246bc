#include "trusted/smtlib/operators.hpp"

#include <algorithm>

namespace certcheck::smtlib {

namespace {

using Arguments = std::vector<Term>;

constexpr std::string_view kOperators[] = {"not", "and",      "or", "=>", "xor", "ite",
                                           "=",   "distinct", "+",  "-",  "*",   "div",
                                           "mod", "abs",      "<",  "<=", ">",   ">="};

bool all_are(Sort sort, const Arguments& args) {
  return std::all_of(args.begin(), args.end(), [&](Term arg) { return arg->sort == sort; });
}

bool sorts_are(std::initializer_list<Sort> sorts, const Arguments& args) {
  return std::equal(sorts.begin(), sorts.end(), args.begin(), args.end(),
                    [](Sort sort, Term arg) { return arg->sort == sort; });
}

Arguments reversed(const Arguments& args) { return {args.rbegin(), args.rend()}; }

Term minus(Terms& terms, Term operand) {
  if (operand->op == Op::Constant) return terms.number(-*operand->value);
  return terms.make(Op::Subtract, {terms.zero(), operand});
}

Term left_associated(Terms& terms, Op op, const Arguments& args) {
  Term result = args[0];
  for (size_t k = 1; k < args.size(); ++k) result = terms.make(op, {result, args[k]});
  return result;
}

// The relation holds between each argument and the next.
Term chained(Terms& terms, Op relation, const Arguments& args) {
  Arguments links;
  for (size_t k = 1; k < args.size(); ++k) {
    links.push_back(terms.make(relation, {args[k - 1], args[k]}));
  }
  return links.size() == 1 ? links[0] : terms.make(Op::And, links);
}

Term distinct(Terms& terms, const Arguments& args) {
  Arguments equalities;
  for (size_t second = 1; second < args.size(); ++second) {
    for (size_t first = 0; first < second; ++first) {
      equalities.push_back(terms.make(Op::Equal, {args[first], args[second]}));
    }
  }
  const Term some_equal = equalities.size() == 1 ? equalities[0] : terms.make(Op::Or, equalities);
  return terms.make(Op::Not, {some_equal});
}

Term exclusive_or(Terms& terms, const Arguments& args) {
  Term result = args[0];
  for (size_t k = 1; k < args.size(); ++k) result = distinct(terms, {result, args[k]});
  return result;
}

// It associates to the right, so all but the last argument are premises.
Term implication(Terms& terms, Arguments args) {
  for (size_t k = 0; k + 1 < args.size(); ++k) args[k] = terms.make(Op::Not, {args[k]});
  return terms.make(Op::Or, args);
}

Term on_booleans(Terms& terms, std::string_view name, const Arguments& args) {
  if (name == "and") return terms.make(Op::And, args);
  if (name == "or") return terms.make(Op::Or, args);
  if (name == "not" && args.size() == 1) return terms.make(Op::Not, args);
  if (name == "xor" && args.size() >= 2) return exclusive_or(terms, args);
  if (name == "=>" && args.size() >= 2) return implication(terms, args);
  return nullptr;
}

Term on_one_integer(Terms& terms, std::string_view name, Term operand) {
  if (name == "+" || name == "*") return operand;
  if (name == "-") return minus(terms, operand);
  if (name == "abs") {
    const Term is_negative = terms.make(Op::Less, {operand, terms.zero()});
    return terms.make(Op::Ite, {is_negative, minus(terms, operand), operand});
  }
  return nullptr;
}

Term on_several_integers(Terms& terms, std::string_view name, const Arguments& args) {
  if (name == "<") return chained(terms, Op::Less, args);
  if (name == "<=") return chained(terms, Op::AtMost, args);
  if (name == ">") return chained(terms, Op::Less, reversed(args));
  if (name == ">=") return chained(terms, Op::AtMost, reversed(args));
  if (name == "+") return terms.make(Op::Add, args);
  if (name == "-") return left_associated(terms, Op::Subtract, args);
  if (name == "*") return left_associated(terms, Op::Multiply, args);
  if (name == "div") return left_associated(terms, Op::Div, args);
  if (name == "mod" && args.size() == 2) return terms.make(Op::Mod, args);
  return nullptr;
}

}  // namespace

bool is_operator(std::string_view name) {
  return std::find(std::begin(kOperators), std::end(kOperators), name) != std::end(kOperators);
}

Term apply_operator(Terms& terms, std::string_view name, Arguments args) {
  if (name == "ite" && args.size() == 3 &&
      sorts_are({Sort::Bool, args[1]->sort, args[1]->sort}, args)) {
    return terms.make(Op::Ite, std::move(args));
  }
  if (name == "select" && sorts_are({Sort::Array, Sort::Int}, args)) {
    return terms.make(Op::Select, std::move(args));
  }
  if (name == "store" && sorts_are({Sort::Array, Sort::Int, Sort::Int}, args)) {
    return terms.make(Op::Store, std::move(args));
  }
  if (args.size() >= 2 && all_are(args[0]->sort, args)) {
    if (name == "=") return chained(terms, Op::Equal, args);
    if (name == "distinct") return distinct(terms, args);
  }
  if (all_are(Sort::Bool, args)) return on_booleans(terms, name, args);
  if (!all_are(Sort::Int, args)) return nullptr;
  if (args.size() == 1) return on_one_integer(terms, name, args[0]);
  return on_several_integers(terms, name, args);
}

}  // namespace certcheck::smtlib
