#include "analyzer/system/deadline.hpp"

#include <algorithm>
#include <ctime>

namespace polycert {

namespace {

// What engines do between two looks at their deadline: a join, or some hundred statements of a run.
constexpr double seconds_per_step = 35e-6;

}  // namespace

double processor_seconds() {
  timespec used{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
  return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

Deadline Deadline::metered_by(WorkClock& clock) const {
  Deadline metered = *this;
  metered.clock_ = &clock;
  return metered;
}

double Deadline::seconds_left() const {
  const double left = std::chrono::duration<double>(moment_ - Clock::now()).count();
  return clock_ ? std::min(left, work_limit_ - clock_->seconds()) : left;
}

bool Deadline::has_passed() const {
  charge(seconds_per_step);
  return (clock_ && clock_->seconds() >= work_limit_) || is_overdue();
}

bool Deadline::is_overdue() const {
  return Clock::now() >= moment_ ||
         (processor_limit_ != unlimited && processor_seconds() >= processor_limit_);
}

Deadline Deadline::shifted(double seconds) const {
  const std::chrono::duration<double> span(std::min(seconds, farthest));
  Deadline later = *this;
  later.moment_ += std::chrono::duration_cast<Clock::duration>(span);
  return later;
}

Deadline Deadline::within(double seconds) const {
  if (!clock_) return after(std::min(seconds, seconds_left()));
  Deadline sooner = *this;
  sooner.work_limit_ = std::min(work_limit_, clock_->seconds() + seconds);
  sooner.processor_limit_ =
      std::min(processor_limit_, processor_seconds() + WorkClock::processor_limit(seconds));
  return sooner;
}

}  // namespace polycert
