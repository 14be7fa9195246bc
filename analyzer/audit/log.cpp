#include "analyzer/audit/log.hpp"

#include "analyzer/system/process.hpp"

namespace polycert::audit {

namespace {

// Time for the child to notice its deadline and report how far it got.
constexpr double seconds_of_grace = 0.5;

}  // namespace

void Log::add(Grade grade, const std::string& text) {
  ++counts_[static_cast<int>(grade)];
  sink_(grade, text);
}

void Log::isolate(const std::string& subject, const Deadline& deadline,
                  const std::function<void(Log&)>& work) {
  const IsolatedResult result = run_isolated(
      [&](const Send& send) {
        Log inner(
            [&](Grade grade, const std::string& text) { send(static_cast<char>(grade) + text); });
        work(inner);
      },
      deadline.shifted(seconds_of_grace));
  for (const std::string& message : result.messages) {
    add(static_cast<Grade>(message[0]), message.substr(1));
  }
  if (result.end == IsolatedResult::End::timed_out) {
    add(Grade::undecided, subject + ": the time ran out; --timeout gives more");
  } else if (result.end != IsolatedResult::End::finished) {
    add(Grade::undecided, subject + ": the audit crashed. " + result.diagnostics);
  }
}

void Log::conclude(const std::string& summary) {
  constexpr std::array names{"CLEAN: ", "UNSOUND: ", "UNKNOWN: "};
  say(names[static_cast<int>(outcome())] + summary);
}

Outcome Log::outcome() const {
  if (count(Grade::unsound) > 0) return Outcome::unsound;
  return count(Grade::undecided) > 0 ? Outcome::undecided : Outcome::clean;
}

}  // namespace polycert::audit
