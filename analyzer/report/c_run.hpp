// A failing run of a lowered program, as a run of the C.
#pragma once

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/frontend/while/interpreter.hpp"

namespace polycert {

struct CRun {
  struct Taken {
    const c::Origin* origin;  // In the translation.
    Integer value;
    std::optional<Integer> index;  // Of a cell.

    const c::Input& input() const { return *origin->input; }
    std::string name() const { return input().name + (index ? "[" + index->str() + "]" : ""); }
  };

  Check failed;  // In the `.w` program.
  std::vector<Taken> inputs;
  std::uint64_t steps = 0;                     // How often it came to another line of the C.
  std::map<std::string, Integer> last_values;  // By `.w` name.
  // An approximation that steered the run, which the C program may then be unable to take.
  const c::Origin* rests_on = nullptr;

  bool is_doubtful() const { return rests_on != nullptr; }
};
using CRuns = std::vector<CRun>;

CRun replay(const c::Translation& translation, const w::Program& program,
            const std::vector<Integer>& inputs);

// Of a position in the `.w` program.
inline const c::Origin& origin_of(const c::Translation& translation, Position at) {
  return translation.origins[at.line - 1];
}

}  // namespace polycert
