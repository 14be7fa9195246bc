#include "trusted/horn/derivation.hpp"

#include <fmt/core.h>

#include <memory_resource>
#include <unordered_set>

#include "trusted/base/evaluate.hpp"
#include "trusted/base/limits.hpp"

namespace certcheck::horn {

namespace {

// What is wrong with a step, if anything.
using Fault = std::optional<std::string>;

struct Literal {
  Sort sort;
  Integer value;
};

struct GroundStep {
  Integer clause;  // From 1.
  std::vector<Literal> values;
};

Literal read_literal(smtlib::Lexer& lexer) {
  if (lexer.peek().is_symbol("true") || lexer.peek().is_symbol("false")) {
    const smtlib::Token word = lexer.take();
    return {Sort::Bool, from_bool(word.text == "true")};
  }
  return {Sort::Int, lexer.integer()};
}

void read_step(smtlib::Lexer& lexer, GroundStep& step) {
  lexer.open();
  lexer.word("step");
  step.clause = lexer.integer();
  step.values.clear();
  while (!lexer.sees_close()) step.values.push_back(read_literal(lexer));
  lexer.close();
}

class Deriver {
 public:
  Deriver(const std::vector<Clause>& clauses, const Terms& terms) : clauses_(clauses) {
    for (const Clause& clause : clauses) parts_.push_back(parts(clause.formula));
    values_.reserve(terms.size());
    for (unsigned id = 0; id < terms.size(); ++id) values_.push_back(terms.at(id)->value);
  }

  Fault follow(const GroundStep& step) {
    if (step.clause < 1 || Integer(clauses_.size()) < step.clause) return "there is no such clause";
    const size_t index = step.clause.to_size() - 1;
    const Clause& clause = clauses_[index];
    if (!fits(step, clause)) return "its values do not match the variables";
    for (size_t k = 0; k < step.values.size(); ++k) {
      value(clause.variables[k]) = step.values[k].value;
    }
    return derive(clause, parts_[index]);
  }

 private:
  static bool fits(const GroundStep& step, const Clause& clause) {
    if (step.values.size() != clause.variables.size()) return false;
    for (size_t k = 0; k < step.values.size(); ++k) {
      if (step.values[k].sort != clause.variables[k]->sort) return false;
    }
    return true;
  }

  Fault derive(const Clause& clause, const std::vector<Term>& clause_parts) {
    Term lacking = nullptr;  // For the message: a premise that has not been derived.
    for (const Term part : clause_parts) {
      if (part->op == Op::Constant || part->op == Op::Symbol) continue;
      if (part == clause.head) {
        value(part) = from_bool(false);
      } else if (part->op == Op::Apply) {
        value(part) = value_of_premise(part);
        if (value(part) == from_bool(false)) lacking = part;
      } else {
        value(part) = value_of_operation(part);
      }
    }

    constexpr auto kIndefinite = "it depends on a division by zero or a quantifier";
    const Value& holds = value(clause.formula);
    if (!holds) return kIndefinite;
    if (is_true(*holds)) {
      if (lacking != nullptr) return fmt::format("{} has not been derived", lacking->args[0]->text);
      return "its values do not satisfy the clause's constraint";
    }
    if (clause.is_query()) return std::nullopt;
    if (!is_ground(clause.head)) return kIndefinite;
    facts_.insert(spelling(clause.head));
    return std::nullopt;
  }

  Value value_of_premise(Term application) {
    if (!is_ground(application)) return std::nullopt;
    return from_bool(facts_.contains(spelling(application)));
  }

  Value value_of_operation(Term operation) {
    arguments_.clear();
    for (const Term arg : operation->args) arguments_.push_back(&value(arg));
    return evaluate(operation->op, arguments_);
  }

  bool is_ground(Term application) {
    for (size_t k = 1; k < application->args.size(); ++k) {
      if (!value(application->args[k])) return false;
    }
    return true;
  }

  // The predicate's number and the arguments' values, which together tell facts apart.
  std::pmr::string spelling(Term application) {
    std::pmr::string text(std::to_string(application->args[0]->id));
    for (size_t k = 1; k < application->args.size(); ++k) {
      text += ' ';
      text += value(application->args[k])->text();
    }
    return text;
  }

  Value& value(Term term) { return values_[term->id]; }

  const std::vector<Clause>& clauses_;
  std::vector<std::vector<Term>> parts_;  // Of each clause, in the order of evaluation.
  std::vector<Value> values_;             // By the terms' ids.
  std::vector<const Value*> arguments_;   // Kept between operations, to spare allocations.
  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::unordered_set<std::pmr::string> facts_{&arena_};
};

// `last` is the index of the clause of the last step.
void conclude(const std::vector<Clause>& clauses, std::optional<size_t> last, Task& task) {
  if (!last || !clauses[*last].is_query()) {
    task.report.conclude(Verdict::Invalid, "the steps do not end in false");
    return;
  }
  size_t earlier_queries = 0;
  for (size_t k = 0; k < *last; ++k) {
    if (clauses[k].is_query()) ++earlier_queries;
  }
  task.report.set_status(earlier_queries, Status::Failed);
  task.report.note(task.source.locate(clauses[*last].at, "this query is reached"));
  task.report.conclude(Verdict::Unsafe, "the derivation replays");
}

}  // namespace

void replay_derivation(const std::vector<Clause>& clauses, smtlib::Lexer& lexer, Task& task) {
  Deriver deriver(clauses, task.terms);
  GroundStep step;
  std::optional<size_t> last;
  for (size_t number = 1; !lexer.sees_close(); ++number) {
    if (number > limits::kDerivationSteps) {
      lexer.skip_rest_of_list();
      task.report.conclude(Verdict::Unknown,
                           fmt::format("past the limit of {} steps", limits::kDerivationSteps));
      return;
    }
    const Position at = lexer.peek().at;
    read_step(lexer, step);
    const Fault fault = deriver.follow(step);
    if (fault) {
      lexer.skip_rest_of_list();
      task.report.note(
          task.certificate.locate(at, fmt::format("step {} is wrong: {}", number, *fault)));
      task.report.conclude(Verdict::Invalid, "the derivation does not replay");
      return;
    }
    last = step.clause.to_size() - 1;
  }
  lexer.close();
  conclude(clauses, last, task);
}

}  // namespace certcheck::horn
