// A step gives values to a clause's variables. Take the facts derived so far to be true, and the
// clause's head and every other fact to be false. If that makes the clause false, then it is false
// in every model that lacks the head; so the head is derived, or `false` if there is none.
#include <memory_resource>
#include <unordered_set>

#include "horn_clauses.hpp"

namespace certcheck {
namespace {

constexpr size_t kMaxSteps = 10'000'000;

class Deriver {
 public:
  Deriver(const Clauses& clauses, const Terms& terms)
      : clauses_(clauses.all), values_(terms.constants()) {
    for (const Clause& clause : clauses_) {
      std::erase_if(schedules_.emplace_back(parts(clause.formula)),
                    [](Term part) { return part->op <= Op::Symbol; });
    }
  }

  // Gives what is wrong with the step, or nothing.
  string step(size_t index, const vector<std::pair<Sort, Integer>>& given) {
    const Clause& clause = clauses_[index];
    if (given.size() != clause.variables.size()) {
      return format("it has {} values for {} variables", given.size(), clause.variables.size());
    }
    for (size_t k = 0; k < given.size(); ++k) {
      const Term variable = clause.variables[k];
      if (given[k].first != variable->sort)
        return format("'{}' has the wrong sort", variable->text);
      values_[variable->id] = given[k].second;
    }
    for (const Term part : schedules_[index]) {
      if (part->op != Op::Apply) {
        values_[part->id] = evaluate(part, values_);
      } else if (part == clause.head) {
        values_[part->id] = false;
      } else {
        values_[part->id] = spell(part) ? Value(facts_.contains(fact_)) : Value();
      }
    }
    const Value& holds = values_[clause.formula->id];
    if (holds == Integer(true)) return why_not(index);
    if (!holds || (clause.head && !spell(clause.head)))
      return "it depends on a division by zero or a quantifier";
    if (clause.head) facts_.insert(fact_);
    return "";
  }

 private:
  // Writes the ground fact into fact_, unless an argument has no value.
  bool spell(Term application) {
    fact_ = std::to_string(application->args[0]->id);
    for (size_t k = 1; k < application->args.size(); ++k) {
      const Value& value = values_[application->args[k]->id];
      if (!value) return false;
      (fact_ += ' ') += value->text();
    }
    return true;
  }

  string why_not(size_t index) {
    for (const Term part : schedules_[index]) {
      if (part->op != Op::Apply || part == clauses_[index].head ||
          values_[part->id] != Integer(false))
        continue;
      spell(part);
      const string_view arguments =
          string_view(fact_).substr(std::min(fact_.find(' '), fact_.size()));
      return format("the premise ({}{}) has not been derived", part->args[0]->text,
                    abridged(arguments));
    }
    return "its values do not satisfy the clause's constraint";
  }

  const vector<Clause>& clauses_;
  vector<vector<Term>> schedules_;  // For each clause, the terms to evaluate, in order.
  vector<Value> values_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_set<std::pmr::string> facts_{&memory_};
  std::pmr::string fact_;
};

}  // namespace

Derived follow_derivation(const Clauses& clauses, SmtReader& reader, Task& task) {
  Deriver deriver(clauses, task.terms);
  Derived result{Verdict::Unsafe, "the derivation replays"};
  vector<std::pair<Sort, Integer>> given;
  size_t steps = 0;
  // After a fault the rest is still read, since bad syntax is refused wherever it is.
  while (!reader.accept(")")) {
    const Position at = reader.peek().at;
    reader.expect("(");
    reader.expect("step");
    const Integer number = reader.integer();
    for (given.clear(); !reader.accept(")");) {
      const bool is_true = reader.accept("true"), is_bool = is_true || reader.accept("false");
      given.emplace_back(is_bool ? Sort::Bool : Sort::Int, is_bool ? is_true : reader.integer());
    }
    if (result.verdict != Verdict::Unsafe) continue;
    if (++steps > kMaxSteps) {
      result = {Verdict::Unknown,
                format("the derivation is past the limit of {} steps", kMaxSteps)};
      continue;
    }
    const bool exists = Integer(0) < number && number < clauses.all.size() + 1;
    if (exists) result.last_clause = std::stoul(number.text()) - 1;
    const string fault =
        exists ? deriver.step(result.last_clause, given) : "there is no such clause";
    if (fault.empty()) continue;
    task.report.note(
        task.certificate.locate(at, format("step {} does not follow from clause {}: {}", steps,
                                           abridged(number.text()), fault)));
    result = {Verdict::Invalid, "the derivation does not replay"};
  }
  if (result.verdict == Verdict::Unsafe && (steps == 0 || clauses.all[result.last_clause].head)) {
    return {Verdict::Invalid, "the derivation does not end in false"};
  }
  return result;
}

}  // namespace certcheck
