// A moment by which work must end.
#pragma once

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <string>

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

  Clock::time_point moment() const { return moment_; }
  double seconds_left() const {
    return std::chrono::duration<double>(moment_ - Clock::now()).count();
  }
  bool has_passed() const { return Clock::now() >= moment_; }
  void enforce() const {
    if (has_passed()) throw OutOfTime();
  }
  Deadline shifted(double seconds) const {
    const std::chrono::duration<double> span(std::min(seconds, farthest));
    return Deadline(moment_ + std::chrono::duration_cast<Clock::duration>(span));
  }
  // This deadline, or `seconds` from now if that is sooner.
  Deadline within(double seconds) const { return after(std::min(seconds, seconds_left())); }
  // The moment at which this part of the time that is left will have passed.
  Deadline share(double part) const { return within(part * seconds_left()); }

 private:
  static constexpr double farthest = 1e9;
  explicit Deadline(Clock::time_point moment) : moment_(moment) {}
  Clock::time_point moment_;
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
