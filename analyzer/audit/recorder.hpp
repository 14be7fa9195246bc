// Records what happens while properties are tested on one file: which property starts, which cases
// are counted, and which faults are found. The events go to the parent process one by one, so a
// crash can be blamed on the property that was running.
#pragma once

#include "analyzer/audit/log.hpp"

namespace polycert::audit {

struct Event {
  enum class Kind : std::uint8_t { source, property, tally, fault };
  Kind kind = Kind::property;
  std::string text;  // The file, the property's name, the tally's label, or the kind of fault.
  std::string detail;
  Grade grade = Grade::unsound;
  void fields(auto& wire) { wire(kind, text, detail, grade); }
};

class Recorder {
 public:
  // Whether to test a property, given its name and that it is meant for one file in so many.
  using Filter = std::function<bool(const std::string&, unsigned)>;

  Recorder(Filter filter, std::function<void(const Event&)> emit)
      : filter_(std::move(filter)), emit_(std::move(emit)) {}

  bool begins(const std::string& property, unsigned one_in = 1) {
    if (!filter_(property, one_in)) return false;
    emit_({Event::Kind::property, property});
    return true;
  }
  // Counts a case for the summary.
  void tally(const std::string& label) { emit_({Event::Kind::tally, label}); }
  // The shrinker keeps the property and the kind; the detail may change.
  void fault(const std::string& kind, const std::string& detail, Grade grade = Grade::unsound) {
    emit_({Event::Kind::fault, kind, detail, grade});
  }

 private:
  Filter filter_;
  std::function<void(const Event&)> emit_;
};

}  // namespace polycert::audit
