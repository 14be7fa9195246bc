// Constrained Horn clauses, read from SMT-LIB.
#pragma once

#include "smtlib.hpp"

namespace certcheck {

// One `assert`. It keeps the shape in which it was written.
struct Clause {
  Position at;
  vector<Term> variables;  // All that it binds, in the order of the text.
  Term formula = nullptr;  // Holds for all values of its free symbols.
  // The one application of a predicate in positive position; a query has none. Every other
  // application is a premise: where more of them are true, the formula can only get false.
  Term head = nullptr;
};

class Clauses {
 public:
  Clauses(const Source& source, Terms& terms) : source_(source), terms_(terms) {
    for (SmtReader reader(source, terms, false); !reader.peek().kind.empty();) {
      const Position at = reader.peek().at;
      reader.expect("(");
      const string_view command = reader.name().kind;
      if (command == "exit") break;
      if (command == "assert") {
        read_clause(reader, at);
      } else if (command == "declare-fun" || command == "declare-const") {
        reader.introduce(read_predicate(reader, command == "declare-fun"));
      } else if (command == "define-fun") {
        reader.introduce(reader.definition());
      } else if (command.ends_with("-sort") || command.starts_with("declare-datatype")) {
        while (reader.accept("(") || reader.accept(")")) continue;
        source.refuse(at, format("the sort {} is not supported", reader.peek().text));
      } else {
        source.require(is_ignored(command), at, "the command '{}' is not supported", command);
        reader.skip_list();
      }
    }
  }

  vector<Clause> all;
  Definitions predicates;  // Each as a macro whose body is an Apply.

 private:
  static bool is_ignored(string_view c) {
    return c.starts_with("set-") || c.starts_with("get-") || c == "check-sat" || c == "echo";
  }

  Definition read_predicate(SmtReader& reader, bool has_list) {
    const Token name = reader.name();
    vector<Term> args = {terms_.symbol(name.text, Bool)};
    if (has_list) reader.expect("(");
    while (has_list && !reader.accept(")")) args.push_back(terms_.symbol("", reader.sort()));
    source_.require(reader.sort() == Bool, name.at, "only predicates can be declared, not Int");
    reader.expect(")");
    return predicates[name.text] = {name, {args.begin() + 1, args.end()}, terms_.make(Apply, args)};
  }

  void read_clause(SmtReader& reader, Position at) {
    terms_.bound.clear();
    const Term assertion = reader.term_of(Bool);
    reader.expect(")");
    Substitution done[3];
    all.push_back({at, terms_.bound});
    all.back().formula = shape(assertion, 1, done);
  }

  // Finds the head, and removes the quantifiers that act as an outermost `forall`. That keeps the
  // meaning, as the formula is monotone in each. The polarity is 1, -1, or 0 where it is mixed.
  // A shared term gets a copy for each polarity, so that a premise is never the head.
  Term shape(Term term, int polarity, Substitution done[3]) {
    Term& result = done[polarity + 1][term];
    if (result || term->args.empty()) return result ? result : term;
    if (term->op == Forall && polarity == 1) return result = shape(term->args.back(), 1, done);
    vector<Term> args;
    for (const Term arg : term->args) {
      const bool monotone = term->op == And || term->op == Or || (term->op == Ite && !args.empty());
      args.push_back(shape(arg, term->op == Not ? -polarity : polarity * monotone, done));
    }
    result = terms_.make(term->op, args);
    if (term->op != Apply || polarity == -1) return result;
    const string_view fault = "not a Horn clause: '{}' is neither a premise nor the only head";
    source_.require(polarity == 1 && !all.back().head, all.back().at, fault, args[0]->text);
    return all.back().head = result;
  }

  const Source& source_;
  Terms& terms_;
};

}  // namespace certcheck
