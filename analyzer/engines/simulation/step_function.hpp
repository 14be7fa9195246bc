// A clause with at most one premise, compiled to straight-line code.
#pragma once

#include <span>

#include "analyzer/engines/simulation/input_generator.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert::search {

// Variables that equations define are computed, the others are guessed, and the rest of the
// constraint is tested. The clause has no arrays, and excludes a division by zero that matters.
class StepFunction {
 public:
  // Throws OutOfTime.
  StepFunction(const Clause& clause, ClauseId id, const Deadline& deadline);

  // Looks for an instance whose premise has these arguments.
  bool apply(std::span<const Integer> arguments, InputGenerator& generator);
  // Whether the last `apply` guessed, so that another might end otherwise.
  bool has_guessed() const { return has_guessed_; }

  // After a successful `apply`.
  void copy_head(std::vector<Integer>& arguments) const;
  Derivation::Step instance() const;

 private:
  class Compiler;
  using Register = std::uint32_t;
  struct Instruction {
    enum class Kind : std::uint8_t { compute, copy, guess_integer, guess_boolean, require };
    Kind kind;
    Op op;
    Register result;
    Register a;
    Register b;
    Register c;
  };

  bool compute(const Instruction& instruction);

  ClauseId id_;
  Register variables_;  // The first registers; the premise's arguments follow.
  std::vector<Integer> registers_;
  std::vector<Instruction> code_;
  std::vector<Register> head_;
  bool has_guessed_ = false;
};

}  // namespace polycert::search
