// A polyhedron that writes down each call made on it, for both libraries to run again.
#pragma once

#include <memory>

#include "benchmarks/kernel/replay/trace.hpp"

namespace polycert::bench {

// Has the interface of Polyhedron, and no budget. Its copies write to the same trace.
class Recorded {
 public:
  // The universe, at the start of a new trace.
  Recorded();
  Recorded(const Recorded& other);
  Recorded(Recorded&& other) noexcept = default;
  Recorded& operator=(Recorded other) noexcept;
  ~Recorded();

  // All calls so far, on this value and on those that share its origin.
  replay::Trace trace() const;

  bool is_empty() const;
  bool includes(const Recorded& other) const;
  bool entails(const Constraint& constraint) const;
  Extent bounds(const LinearForm& form) const;
  std::vector<Constraint> constraints() const;

  void meet(const Constraint& constraint) { meet({&constraint, 1}); }
  void meet(std::span<const Constraint> constraints);
  void meet(const Recorded& other);
  void join(const Recorded& other);
  void widen(const Recorded& larger, std::span<const Constraint> thresholds = {});
  void assign(Var var, const LinearForm& value);
  void forget(std::span<const Var> vars);
  void tighten();

 private:
  struct Tape;

  void perform(replay::Step step) const;
  template <class Result>
  Result ask(replay::Step step) const;

  std::shared_ptr<Tape> tape_;
  std::size_t register_;
};

}  // namespace polycert::bench
