// The clock of a stage's process, which hands its core back at the end of each slice.
//
// A slice is an amount of work, so it ends at the same step in every run. Only where steps are far
// slower than their charges does a timer end it, on processor time.
#pragma once

#include <atomic>
#include <csignal>
#include <ctime>

#include "analyzer/system/coprocess.hpp"
#include "analyzer/system/work_clock.hpp"

namespace polycert {

// A process has at most one.
class SlicedClock final : public WorkClock {
 public:
  // Keeps the timer from ending a slice in the middle of a message to the parent.
  class Uninterrupted {
   public:
    Uninterrupted();
    ~Uninterrupted();
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;
  };

  SlicedClock(const ParentLink& parent, double first_slice, bool is_preemptive);
  ~SlicedClock() override;

  double seconds() const override { return work_; }
  void charge(double seconds) override;
  void extend_turn() override;

 private:
  static void on_timer(int signal, siginfo_t* details, void* context);
  void preempt();
  void await_next_slice();
  void set_timer(double processor_time) const;

  const ParentLink& parent_;
  double work_ = 0;
  bool was_extended_ = false;
  std::atomic<double> granted_;  // The sum of the slices so far.
  std::optional<timer_t> timer_;
};

}  // namespace polycert
