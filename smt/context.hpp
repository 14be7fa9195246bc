// Z3's terms, without its headers.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

struct _Z3_context;
struct _Z3_ast;
struct _Z3_solver;

namespace polycert::smt {

// Valid as long as its context.
using Term = _Z3_ast*;
using Moment = std::chrono::steady_clock::time_point;

enum class Sort : std::uint8_t { integer, boolean, array };

enum class Op : std::uint8_t {
  add,
  subtract,
  multiply,
  div,
  mod,
  negate,
  less,
  less_equal,
  equal,
  negation,
  conjunction,
  disjunction,
  ite,
  select,
  store,
  forall,  // The bound constants, then the body; `exists` too.
  exists,
};

// Making one takes tens of milliseconds, so keep it. It runs a thread: do not use it across a fork.
// Z3's errors are thrown as std::runtime_error, or std::bad_alloc.
class Context {
 public:
  Context();
  ~Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  Term number(std::int64_t value);
  Term number(const std::string& digits);
  Term truth(bool value);
  Term constant(const std::string& name, Sort sort);
  Term make(Op op, std::span<const Term> operands);
  Term make(Op op, std::initializer_list<Term> operands) {
    return make(op, std::span(operands.begin(), operands.end()));
  }

  // Of a number that fits; 0 or 1 of a truth value.
  std::optional<std::int64_t> small_value(Term literal) const;
  // Of a number.
  std::string digits(Term literal) const;

  // For the rest of smt/.
  _Z3_context* native() const { return context_; }
  void throw_on_error() const;
  // Interrupts `solver` once the deadline has passed, until the next call; null watches nothing.
  void watch(_Z3_solver* solver, Moment deadline);

 private:
  class Watchdog;
  _Z3_context* context_;
  std::unique_ptr<Watchdog> watchdog_;
};

}  // namespace polycert::smt
