// Where the trials of one file say what they find.
#pragma once

#include "analyzer/audit/log.hpp"

namespace polycert::audit {

struct Event {
  enum class Kind : std::uint8_t { source, trial, tally, fault };
  Kind kind = Kind::trial;
  std::string text;  // The file, the trial's name, the tally's label, or the kind of fault.
  std::string detail;
  Grade grade = Grade::unsound;
  void fields(auto& wire) { wire(kind, text, detail, grade); }
};

class Bench {
 public:
  // Whether to run a trial, given its name and the share of files that it is meant for: one in so
  // many.
  using Choice = std::function<bool(const std::string&, unsigned)>;

  Bench(Choice choice, std::function<void(const Event&)> tell)
      : choice_(std::move(choice)), tell_(std::move(tell)) {}

  bool begins(const std::string& trial, unsigned one_in = 1) {
    if (!choice_(trial, one_in)) return false;
    tell_({Event::Kind::trial, trial});
    return true;
  }
  // Counts a case for the summary.
  void tally(const std::string& label) { tell_({Event::Kind::tally, label}); }
  // The shrinker keeps the trial and the kind; the detail may change.
  void fault(const std::string& kind, const std::string& detail, Grade grade = Grade::unsound) {
    tell_({Event::Kind::fault, kind, detail, grade});
  }

 private:
  Choice choice_;
  std::function<void(const Event&)> tell_;
};

}  // namespace polycert::audit
