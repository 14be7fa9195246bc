#include "analyzer/cli/judgement.hpp"

#include <map>

#include "analyzer/cli/checker.hpp"

namespace polycert {

namespace {

constexpr double checker_share = 0.04;
// A timeout holds to within a second, and a proof found at the last moment needs its check.
constexpr double checker_overtime = 0.4;
constexpr double seconds_for_brief_review = 2;

class Judge {
 public:
  Judge(const Options& options, const Deadline& deadline, Report& report)
      : options_(options), deadline_(deadline.shifted(checker_overtime)), report_(report) {}

  void claim(const Claims& claims, const Conclusion& conclusion) {
    const std::vector<Check>& checks = claims.checks;
    for (const Check& check : claims.never_called) results_[check] = {check, Status::proved};
    // Several of the analyzer's checks may stand for one place.
    for (CheckId id = 0; id < checks.size(); ++id) {
      auto& result =
          results_.try_emplace(checks[id], CheckResult{checks[id], Status::proved}).first->second;
      if (!conclusion.is_proved(id)) result.status = Status::open;
    }
  }

  bool confirms(Claims::Failure& failure) {
    Check failed = failure.check;
    if (options_.uses_checker) {
      const CheckerAnswer answer = ask(failure.certificate, Verdict::unsafe);
      if (answer.verdict != Verdict::unsafe) return false;
      const auto found = std::ranges::find(answer.checks, Status::failed, &CheckResult::status);
      if (found != answer.checks.end()) failed = found->check;
    }
    results_[failed] = {failed, Status::failed, std::move(failure.counterexample)};
    return true;
  }

  void review(const std::optional<std::string>& invariants, Claims::Review extent) {
    if (!options_.uses_checker) return;
    if (extent == Claims::Review::brief) deadline_ = deadline_.within(seconds_for_brief_review);
    const bool asks = invariants && extent != Claims::Review::none;
    const CheckerAnswer answer = asks ? ask(*invariants, Verdict::safe) : CheckerAnswer();
    is_accepted_ = answer.verdict == Verdict::safe;
    std::map<Check, CheckResult> reviewed;
    for (const CheckResult& result : answer.checks) reviewed.emplace(result.check, result);
    for (auto& [check, ours] : results_) {
      CheckResult& result = reviewed.try_emplace(check, CheckResult{check}).first->second;
      if (ours.status == Status::failed) {
        if (result.status == Status::proved) reject({{check.at, "both proved and failed"}});
        result = std::move(ours);
      } else if (ours.status == Status::open && options_.settings.is_alone()) {
        result.status = Status::open;
      }
    }
    results_ = std::move(reviewed);
  }

  void conclude() {
    for (auto& [check, result] : results_) report_.checks.push_back(std::move(result));
    report_.is_checked = has_asked_;
    if (is_rejected_) {
      report_.verdict = Verdict::invalid;
    } else if (report_.count(Status::failed) > 0) {
      report_.verdict = Verdict::unsafe;
    } else if (report_.count(Status::open) == 0 && (is_accepted_ || !options_.uses_checker)) {
      report_.verdict = Verdict::safe;
    }
  }

 private:
  CheckerAnswer ask(const std::string& certificate, Verdict hoped) {
    has_asked_ = true;
    CheckerAnswer answer = ask_checker(report_.source, report_.language, certificate, deadline_);
    if (answer.verdict == Verdict::invalid || answer.verdict == Verdict::error) {
      reject(answer.messages);
    } else if (answer.verdict != hoped && !agrees(answer)) {
      report_.notes.insert(report_.notes.end(), answer.messages.begin(), answer.messages.end());
    }
    return answer;
  }

  // Whether the checker leaves open something, and only what the analyzer did.
  bool agrees(const CheckerAnswer& answer) const {
    bool leaves_open = false;
    for (const CheckResult& result : answer.checks) {
      if (result.status != Status::open) continue;
      const auto ours = results_.find(result.check);
      if (ours == results_.end() || ours->second.status == Status::proved) return false;
      leaves_open = true;
    }
    return leaves_open;
  }

  void reject(const std::vector<Message>& reasons) {
    is_rejected_ = true;
    report_.errors.insert(report_.errors.end(), reasons.begin(), reasons.end());
  }

  const Options& options_;
  Deadline deadline_;
  Report& report_;
  std::map<Check, CheckResult> results_;
  bool has_asked_ = false;
  bool is_accepted_ = false;
  bool is_rejected_ = false;
};

}  // namespace

Deadline analysis_deadline(const Options& options, const Deadline& deadline) {
  return options.uses_checker ? deadline.shifted(-checker_share * options.timeout) : deadline;
}

std::optional<std::string> judge(Claims claims, const Conclusion& conclusion,
                                 const Options& options, const Deadline& deadline, Report& report) {
  report.stage = conclusion.stage;
  report.notes.insert(report.notes.end(), conclusion.notes.begin(), conclusion.notes.end());
  report.timings.insert(report.timings.end(), conclusion.timings.begin(), conclusion.timings.end());
  const Stopwatch stopwatch;
  Judge judge(options, deadline, report);
  judge.claim(claims, conclusion);
  std::optional<std::string> counterexample;
  for (Claims::Failure& failure : claims.failures) {
    if (judge.confirms(failure) && !counterexample) counterexample = std::move(failure.certificate);
  }
  judge.review(claims.invariants, claims.review);
  judge.conclude();
  if (options.uses_checker) report.timings.push_back({"certcheck", stopwatch.seconds()});
  if (report.verdict == Verdict::safe && report.stage == "none") {
    const Settings& settings = options.settings;
    report.stage = settings.selects("polyhedra") ? settings.first_stage_name() : "certcheck";
  }
  return counterexample ? std::move(counterexample) : std::move(claims.invariants);
}

}  // namespace polycert
