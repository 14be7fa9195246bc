// Time as a count of the work done, which is the same in every run, on every machine.
#pragma once

namespace polycert {

// The processor time that this process has used, in seconds.
double processor_seconds();

// Engines charge the clock as they go: each look at a Deadline, and each query by Z3's own count of
// its steps. The charges are set so that a second of work takes about a second.
class WorkClock {
 public:
  WorkClock() = default;
  WorkClock(const WorkClock&) = delete;
  WorkClock& operator=(const WorkClock&) = delete;
  virtual ~WorkClock() = default;

  virtual double seconds() const = 0;
  // The caller may be suspended here while other work takes its turn.
  virtual void charge(double seconds) = 0;
  // The caller has an answer, and only needs to write it down: the next suspension comes later.
  virtual void extend_turn() {}

  // One step can be far slower than its charge: a large polyhedron, or a single hard query. So an
  // amount of work also ends after this much processor time.
  static double processor_limit(double seconds_of_work) { return 3 * seconds_of_work + 0.05; }
};

}  // namespace polycert
