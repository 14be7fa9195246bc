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
      } else if (command == "declare-fun" || command == "declare-const" ||
                 command == "define-fun") {
        const Definition read =
            command == "define-fun" ? reader.definition() : read_predicate(reader, command);
        const string_view name = read.name.text;
        const bool is_new = reader.functions.emplace(name, read).second;
        source.require(is_new && name != "true" && name != "false", at, "'{}' is taken", name);
      } else if (command.ends_with("-sort") || command.starts_with("declare-datatype")) {
        while (reader.accept("(") || reader.accept(")")) continue;
        source.refuse(at, format("the sort {} is not supported", reader.peek().text));
      } else {
        const bool is_harmless = command.starts_with("set-") || command.starts_with("get-") ||
                                 command == "check-sat" || command == "echo";
        source.require(is_harmless, at, "the command '{}' is not supported", command);
        reader.skip_list();
      }
    }
  }

  vector<Clause> all;
  Definitions predicates;  // Each as a macro whose body is an Apply.

 private:
  Definition read_predicate(SmtReader& reader, string_view command) {
    const Token name = reader.name();
    vector<Term> args = {terms_.symbol(name.text, Bool)};
    if (command == "declare-fun") {
      for (reader.expect("("); !reader.accept(")");)
        args.push_back(terms_.symbol("", reader.sort()));
    }
    source_.require(reader.sort() == Bool, name.at, "only predicates can be declared, not Int");
    reader.expect(")");
    return predicates[name.text] = {name, {args.begin() + 1, args.end()}, terms_.make(Apply, args)};
  }

  void read_clause(SmtReader& reader, Position at) {
    terms_.bound.clear();
    const Term assertion = reader.term_of(Bool);
    reader.expect(")");
    Substitution done[3];
    Clause& clause = all.emplace_back(Clause{at, terms_.bound});
    clause.formula = shape(assertion, 1, clause, done);
  }

  // Finds the head, and removes the quantifiers that act as an outermost `forall`. That keeps the
  // meaning, as the formula is monotone in each. The polarity is 1, -1, or 0 where it is mixed.
  // A shared term gets a copy for each polarity, so that a premise is never the head.
  Term shape(Term term, int polarity, Clause& clause, Substitution done[3]) {
    Term& result = done[polarity + 1][term];
    if (result || term->args.empty()) return result ? result : term;
    if (term->op == Forall && polarity == 1)
      return result = shape(term->args.back(), 1, clause, done);
    vector<Term> args;
    for (const Term arg : term->args) {
      const bool monotone = term->op == And || term->op == Or || (term->op == Ite && !args.empty());
      args.push_back(shape(arg,
                           term->op == Not ? -polarity
                           : monotone      ? polarity
                                           : 0,
                           clause, done));
    }
    result = terms_.make(term->op, args);
    if (term->op != Apply || polarity == -1) return result;
    const string_view fault = "not a Horn clause: '{}' is neither a premise nor the only head";
    source_.require(polarity == 1 && !clause.head, clause.at, fault, args[0]->text);
    return clause.head = result;
  }

  const Source& source_;
  Terms& terms_;
};

}  // namespace certcheck
