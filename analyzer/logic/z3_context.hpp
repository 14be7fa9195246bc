// A Z3 context, without Z3's headers: its errors, its deadlines and its count of work.
#pragma once

#include <cstdint>
#include <memory>

#include "analyzer/system/deadline.hpp"

struct _Z3_context;
struct _Z3_solver;

namespace polycert {

// Loads Z3's library now, so that the processes forked afterwards need not. False if it cannot.
bool preload_z3();

// Making one takes milliseconds, so keep it. It runs a thread: do not use it across a fork.
class Z3Context {
 public:
  Z3Context();
  ~Z3Context();
  Z3Context(const Z3Context&) = delete;
  Z3Context& operator=(const Z3Context&) = delete;

  _Z3_context* native() const { return context_; }
  // Z3's errors become std::runtime_error, or std::bad_alloc.
  void throw_on_error() const;
  // Interrupts `solver` once the deadline has passed, until the next call; null watches nothing.
  void watch(_Z3_solver* solver, const Deadline& deadline);
  // Charges the deadline's clock for a query, and for the steps that Z3 took since the last call.
  void charge(const Deadline& deadline);

 private:
  class Watchdog;

  double steps_taken();

  _Z3_context* context_;
  std::unique_ptr<Watchdog> watchdog_;
  _Z3_solver* step_counter_ = nullptr;  // Made on demand.
  double steps_charged_ = 0;
};

}  // namespace polycert
