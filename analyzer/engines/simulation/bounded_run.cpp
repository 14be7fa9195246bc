#include "analyzer/engines/simulation/bounded_run.hpp"

#include "analyzer/engines/search_limits.hpp"

namespace polycert::search {

w::RunResult run_until(const Deadline& deadline, const w::Program& program, w::RunHooks hooks,
                       std::uint64_t step_limit) {
  constexpr unsigned steps_between_clock_reads = 1024;
  hooks.before = [&, before = std::move(hooks.before), steps = 0U](
                     std::uint32_t statement, const w::Memory& memory) mutable {
    if (steps++ % steps_between_clock_reads == 0) deadline.enforce();
    if (before) before(statement, memory);
  };
  return w::run(program, hooks, std::min(step_limit, longest_run));
}

std::uint64_t cost_of(const w::Program& program, const w::RunResult& result) {
  constexpr std::uint64_t overhead = 20;
  return result.steps + overhead + program.names.size() / 2;
}

}  // namespace polycert::search
