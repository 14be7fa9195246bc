#include "analyzer/engines/simulation/all_runs.hpp"

#include <set>

namespace polycert {

namespace {

using End = w::RunResult::End;

// certcheck makes no more.
constexpr std::uint64_t most_steps = 10'000'000'000;
// The start of a run and each input take about as long as this many steps.
constexpr std::uint64_t overhead = 20;
constexpr std::int64_t widest_range = 1 << 26;
// A loop that runs for as long as its inputs say has no last run.
constexpr std::size_t most_inputs = 2'000;
// The first runs may be unlike the others.
constexpr std::uint64_t runs_before_counting = 16;
constexpr std::uint64_t runs_before_estimating = 1 << 16;
constexpr double most_estimated_steps = 1e11;

// The inputs of the current run.
class InputPath {
 public:
  std::optional<Integer> input(const w::InputRequest& request) {
    if (request.range == nullptr) return std::nullopt;
    if (taken_ == choices_.size()) {
      const Integer size = *request.range->upper - *request.range->lower + 1;
      if (size > widest_range || taken_ == most_inputs) return std::nullopt;
      choices_.push_back({0, size.small()});
      untried_ += size.small() - 1;
    }
    return *request.range->lower + choices_[taken_++].offset;
  }

  // False after the last run.
  bool advance() {
    taken_ = 0;
    while (!choices_.empty() && choices_.back().offset + 1 == choices_.back().size) {
      choices_.pop_back();
    }
    if (choices_.empty()) return false;
    ++choices_.back().offset;
    --untried_;
    return true;
  }

  // At least this many runs are still to come.
  std::uint64_t untried() const { return untried_; }

  // If the values of an input had subtrees of one size.
  double part_done() const {
    double done = 0;
    double part = 1;
    for (const Choice& choice : choices_) {
      part /= static_cast<double>(choice.size);
      done += part * static_cast<double>(choice.offset);
    }
    return done;
  }

 private:
  struct Choice {
    std::int64_t offset = 0;
    std::int64_t size = 0;
  };
  std::vector<Choice> choices_;
  std::size_t taken_ = 0;
  std::uint64_t untried_ = 0;
};

bool is_hopeless(const InputPath& path, std::uint64_t runs, std::uint64_t steps) {
  if (steps >= most_steps) return true;
  if (runs >= runs_before_counting && path.untried() > most_steps / (steps / runs)) return true;
  return runs % runs_before_estimating == 0 &&
         static_cast<double>(steps) > most_estimated_steps * path.part_done();
}

bool is_literal(const w::Term& term) { return term.kind <= w::Term::Kind::truth; }

}  // namespace

bool may_end(const w::Program& program) {
  using Kind = w::Statement::Kind;
  const std::vector<w::Statement>& statements = program.statements;
  if (!program.procedures.empty()) return true;
  std::vector<bool> is_reached(statements.size());
  for (std::vector<w::StatementId> pending{0}; !pending.empty();) {
    const w::StatementId id = pending.back();
    pending.pop_back();
    if (id == statements.size()) return true;
    if (is_reached[id]) continue;
    is_reached[id] = true;
    const w::Statement& s = statements[id];
    switch (s.kind) {
      case Kind::end:
      case Kind::assume: return true;
      case Kind::break_jump: pending.push_back(statements[s.target].target); break;
      case Kind::else_jump:
      case Kind::od:
      case Kind::jump: pending.push_back(s.target); break;
      case Kind::while_do:
      case Kind::if_then:
      case Kind::if_jump: {
        const w::Term& condition = program.terms[s.value];
        const bool jumps = condition.value.is_zero() != (s.kind == Kind::if_jump);
        if (!is_literal(condition) || jumps) pending.push_back(s.target);
        if (!is_literal(condition) || !jumps) pending.push_back(id + 1);
        break;
      }
      default: pending.push_back(id + 1);
    }
  }
  return false;
}

bool make_all_runs(w::Machine& machine, const AllRuns& plan, const Deadline& deadline) {
  InputPath path;
  const w::InputSource input = [&](const w::InputRequest& request) {
    return plan.takes_inputs ? path.input(request) : std::nullopt;
  };
  std::set<Check> failed;
  for (std::uint64_t runs = 1, steps = 0;; ++runs) {
    w::RunResult result = machine.run(input, most_steps - steps, deadline);
    steps += result.steps + overhead * (result.inputs.size() + 1);
    if (result.end == End::failed) {
      if (failed.insert(result.failed).second) {
        plan.on_failure({result.failed, std::move(result.inputs)});
      }
    } else if (result.end != End::finished && result.end != End::assumed_away) {
      return false;
    }
    if (!path.advance()) return true;
    if (is_hopeless(path, runs, steps)) return false;
  }
}

}  // namespace polycert
