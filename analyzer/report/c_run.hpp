// A failing run of a lowered program, as a run of the C.
#pragma once

#include <deque>

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Its pointers lead into the translation.
struct CRun {
  struct Taken {
    const c::Input* input;
    const c::Origin* origin;  // Of the line that took it.
    Integer value;
    std::optional<Integer> index;            // Of a cell.
    std::uint32_t float_bits = 0;            // 0 unless it is known to be floating.
    std::optional<std::uint64_t> call;       // Of written memory: which of its function's, from 1.
    std::vector<const c::Argument*> within;  // Those being evaluated, outermost first.

    std::string name() const;
  };
  struct Step {
    const c::Origin* origin;
    std::vector<Binding> values;
  };
  struct Call {
    const c::Origin* origin;
    std::string callee;
  };

  Check failed;              // In the `.w` program.
  bool fails_guess = false;  // Then the C may not fail at all.
  // An approximation that steered the run, which the C program may then be unable to take.
  const c::Origin* rests_on = nullptr;
  std::vector<Taken> inputs;
  // How often it came to another line of the C; for a very long run, its `.w` statements.
  std::uint64_t step_count = 0;
  std::deque<Step> steps;   // The last of them.
  std::vector<Call> calls;  // Those that are open when it fails, last first.

  bool counts() const { return !fails_guess && rests_on == nullptr; }
};
using CRuns = std::vector<CRun>;

CRun replay(const c::Translation& translation, const w::Program& program,
            const std::vector<Integer>& inputs);

// Of a position in the `.w` program.
inline const c::Origin& origin_of(const c::Translation& translation, Position at) {
  return translation.origins[at.line - 1];
}

// Whether a check of the `.w` program is one of the C, and not of the lowering's own making.
inline bool is_from_c(const c::Translation& translation, const Check& check) {
  const c::Origin& origin = origin_of(translation, check.at);
  return origin.role == c::Origin::Role::check &&
         (check.kind == CheckKind::assertion || check.kind == origin.kind);
}

}  // namespace polycert
