// A moment by which work must end.
#pragma once

#include <chrono>
#include <limits>
#include <stdexcept>
#include <string>

#include "analyzer/system/work_clock.hpp"

namespace polycert {

struct OutOfTime : std::runtime_error {
  OutOfTime() : std::runtime_error("out of time") {}
};

class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  // Never.
  Deadline() : Deadline(after(farthest)) {}
  static Deadline after(double seconds) { return Deadline(Clock::now()).shifted(seconds); }
  // The same moment, but `within` and `share` count in work. The clock must outlive every copy.
  Deadline metered_by(WorkClock& clock) const;

  Clock::time_point moment() const { return moment_; }
  double seconds_left() const;
  // Charges one small step of work.
  bool has_passed() const;
  void enforce() const {
    if (has_passed()) throw OutOfTime();
  }
  // Charges nothing and reads only the system's clocks, so another thread may call it.
  bool is_overdue() const;

  bool is_metered() const { return clock_ != nullptr; }
  void charge(double seconds_of_work) const {
    if (clock_) clock_->charge(seconds_of_work);
  }
  void extend_turn() const {
    if (clock_) clock_->extend_turn();
  }

  Deadline shifted(double seconds) const;
  // This deadline, or `seconds` from now if that is sooner.
  Deadline within(double seconds) const;
  // The moment at which this part of the time that is left will have passed.
  Deadline share(double part) const { return within(part * seconds_left()); }

 private:
  static constexpr double farthest = 1e9;
  static constexpr double unlimited = std::numeric_limits<double>::infinity();

  explicit Deadline(Clock::time_point moment) : moment_(moment) {}

  Clock::time_point moment_;
  WorkClock* clock_ = nullptr;
  double work_limit_ = unlimited;
  double processor_limit_ = unlimited;
};

class Stopwatch {
 public:
  double seconds() const { return -start_.seconds_left(); }

 private:
  Deadline start_ = Deadline::after(0);
};

struct Timing {
  std::string stage;
  double seconds = 0;
  void fields(auto& wire) { wire(stage, seconds); }
};

}  // namespace polycert
