#include "horn_clauses.hpp"

#include <algorithm>
#include <array>

namespace certcheck {
namespace {

// Finds the head of an assertion and removes the quantifiers that act as an outermost `forall`.
// That keeps the meaning, because the formula is monotone in each of them.
class ClauseShaper {
 public:
  ClauseShaper(const Source& source, Terms& terms, Position at)
      : source_(source), terms_(terms), at_(at) {}

  Clause shape(Term assertion) {
    const Term formula = visit(assertion, kPositive);
    return {at_, std::move(terms_.bound), formula, head_};
  }

 private:
  enum Polarity { kPositive, kNegative, kMixed };

  Term visit(Term term, Polarity polarity) {
    if (term->args.empty()) return term;
    if (const Term known = done_[polarity][term]) return known;
    if (term->op == Op::Forall && polarity == kPositive) {
      return done_[polarity][term] = visit(term->args.back(), polarity);
    }
    vector<Term> args;
    for (const Term arg : term->args)
      args.push_back(visit(arg, inner(term, args.size(), polarity)));
    // A copy for each polarity, so that a premise is never the same term as the head.
    const Term copy = done_[polarity][term] = terms_.make(term->op, args);
    if (term->op != Op::Apply || polarity == kNegative) return copy;
    if (polarity == kMixed) {
      source_.refuse(
          at_, format("not a Horn clause: '{}' is neither a premise nor the head", args[0]->text));
    }
    if (head_) source_.refuse(at_, "not a Horn clause: it has more than one predicate in its head");
    return head_ = copy;
  }

  // The polarity of a term's argument.
  static Polarity inner(Term term, size_t position, Polarity outer) {
    if (outer == kMixed) return kMixed;
    if (term->op == Op::Not) return outer == kPositive ? kNegative : kPositive;
    const bool is_branch = term->op == Op::Ite && position > 0;
    return term->op == Op::And || term->op == Op::Or || is_branch ? outer : kMixed;
  }

  const Source& source_;
  Terms& terms_;
  Position at_;
  Substitution done_[3];
  Term head_ = nullptr;
};

// What follows `declare-fun` or `declare-const`, with the closing parenthesis.
Definition read_predicate(SmtReader& reader, Terms& terms, bool has_parameters) {
  const SmtReader::Token name = reader.name();
  Definition predicate{name.text, name.at, {}};
  if (has_parameters) reader.expect("(");
  while (has_parameters && !reader.accept(")")) {
    predicate.parameters.push_back(terms.symbol("", reader.sort()));
  }
  reader.require(reader.sort() == Sort::Bool, name.at,
                 "'{}' is no predicate: its sort is Int, not Bool", name.text);
  reader.expect(")");
  vector<Term> args = predicate.parameters;
  args.insert(args.begin(), terms.symbol(name.text, Sort::Bool));
  predicate.body = terms.make(Op::Apply, args);
  return predicate;
}

bool is_ignored(string_view command) {
  constexpr std::array kCommands = {"set-logic", "set-info",  "set-option", "check-sat",
                                    "get-model", "get-proof", "get-info",   "echo"};
  return std::ranges::find(kCommands, command) != kCommands.end();
}

}  // namespace

Clauses read_clauses(const Source& source, Terms& terms) {
  SmtReader reader(source, terms, false);
  Clauses clauses;
  const auto introduce = [&](const Definition& function) {
    const bool is_new = function.name != "true" && function.name != "false" &&
                        reader.functions.emplace(function.name, function).second;
    reader.require(is_new, function.at, "'{}' is declared twice", function.name);
  };
  while (reader.peek().kind != SmtReader::Kind::End) {
    const Position at = reader.peek().at;
    reader.expect("(");
    const auto [kind, command, command_at] = reader.name();
    if (command == "exit") break;
    if (command == "assert") {
      terms.bound.clear();
      const Term assertion = reader.term();
      reader.require(assertion->sort == Sort::Bool, at, "an assertion must have sort Bool");
      reader.expect(")");
      clauses.all.push_back(ClauseShaper(source, terms, at).shape(assertion));
    } else if (command == "declare-fun" || command == "declare-const") {
      const Definition predicate = read_predicate(reader, terms, command == "declare-fun");
      introduce(predicate);
      clauses.predicates[predicate.name] = predicate;
    } else if (command == "define-fun") {
      introduce(reader.definition());
    } else if (command == "declare-sort" || command == "define-sort" ||
               command.starts_with("declare-datatype")) {
      while (reader.accept("(")) continue;
      source.refuse(at, format("the sort {} is not supported", reader.peek().text));
    } else {
      reader.require(is_ignored(command), command_at, "the command '{}' is not supported", command);
      reader.skip_list();
    }
  }
  return clauses;
}

}  // namespace certcheck
