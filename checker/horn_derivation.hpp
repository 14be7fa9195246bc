// A step gives values to a clause's variables. Take the facts derived so far to be true, and the
// clause's head and every other fact to be false. If that makes the clause false, then it is false
// in every model that lacks the head; so the head is derived, or `false` if there is none.
#pragma once

#include <memory_resource>

#include "horn_clauses.hpp"
#include "report.hpp"

namespace certcheck {

class Derivation {
 public:
  Derivation(const vector<Clause>& clauses, Task& task) : clauses_(clauses), task_(task) {
    for (const Clause& clause : clauses) schedules_.push_back(parts(clause.formula));
    facts_.reserve(task.certificate.text.size() / 32);
  }

  // Evaluates each step as it is read.
  void follow(SmtReader& reader) {
    Report& report = task_.report;
    for (size_t number = 1; !reader.accept(")"); ++number) {
      const Position at = reader.peek().at;
      reader.expect("(");
      reader.expect("step");
      const string fault = step(reader);
      if (fault.empty() && number <= 10'000'000) continue;
      reader.skip_list();
      if (fault.empty()) return report->conclude(Unknown, "past the limit of 10000000 steps");
      report.note(task_.certificate.locate(at, format("step {} is wrong: {}", number, fault)));
      return report->conclude(Invalid, "the derivation does not replay");
    }
    if (!last_ || last_->head) return report->conclude(Invalid, "the steps do not end in false");
    const auto is_query = [](const Clause& clause) { return !clause.head; };
    report->checks[std::count_if(clauses_.data(), last_, is_query)].status = "failed";
    report.note(task_.source.locate(last_->at, "this query is reached"));
    report->conclude(Unsafe, "the derivation replays");
  }

 private:
  using Facts = std::pmr::unordered_set<std::pmr::string>;

  // Reads the rest of a step. Gives what is wrong with it, or nothing.
  string step(SmtReader& reader) {
    const Integer number = reader.integer();
    const bool exists = !(number < 1) && number < clauses_.size() + 1;
    const size_t index = exists ? std::stoul(number.text()) - 1 : 0;
    const vector<Term>* variables = exists ? &clauses_[index].variables : nullptr;
    size_t count = 0;
    for (; !reader.accept(")"); ++count) {
      const bool is_true = reader.accept("true"), is_bool = is_true || reader.accept("false");
      const Integer value = is_bool ? is_true : reader.integer();
      const Term variable = variables && count < variables->size() ? (*variables)[count] : nullptr;
      if (!variable || variable->sort != (is_bool ? Bool : Int)) variables = nullptr;
      if (variables) values_[variable->id] = value;
    }
    if (!exists) return "there is no such clause";
    if (!variables || count != variables->size()) return "its values do not match the variables";
    return conclude(*(last_ = &clauses_[index]), schedules_[index]);
  }

  string conclude(const Clause& clause, const vector<Term>& schedule) {
    Term lacking = nullptr;
    for (const Term part : schedule) {
      if (part->op == Constant || part->op == Symbol) continue;
      Value& value = values_[part->id] = part == clause.head ? false : evaluate(part, values_);
      if (part->op != Apply || part == clause.head || !spell(part)) continue;
      if ((value = facts_.contains(fact_)) == false) lacking = part;
    }
    const Value& holds = values_[clause.formula->id];
    if (holds == true && lacking) return format("{} has not been derived", lacking->args[0]->text);
    if (holds == true) return "its values do not satisfy the clause's constraint";
    const bool definite = holds && (!clause.head || spell(clause.head));
    if (definite && clause.head) facts_.insert(fact_);
    return definite ? "" : "it depends on a division by zero or a quantifier";
  }

  // Writes the ground fact into fact_, unless an argument has no value.
  bool spell(Term application) {
    fact_ = std::to_string(application->args[0]->id);
    for (size_t k = 1; k < application->args.size(); ++k) {
      if (!values_[application->args[k]->id]) return false;
      (fact_ += ' ') += values_[application->args[k]->id]->text();
    }
    return true;
  }

  const vector<Clause>& clauses_;
  Task& task_;
  vector<vector<Term>> schedules_;  // For each clause, its parts in the order of evaluation.
  vector<Value> values_ = task_.terms.constants();
  // The facts go with their arena, which is much quicker than freeing each one.
  std::pmr::monotonic_buffer_resource arena_;
  Facts& facts_ = *std::pmr::polymorphic_allocator<>(&arena_).new_object<Facts>();
  std::pmr::string fact_;
  const Clause* last_ = nullptr;
};

}  // namespace certcheck
