#include "analyzer/engines/simulation/random_runs.hpp"

#include <set>

#include "analyzer/engines/search_limits.hpp"
#include "analyzer/engines/simulation/bounded_run.hpp"
#include "analyzer/engines/simulation/input_generator.hpp"

namespace polycert {

void run_randomly(const w::Program& program, const RandomTesting& testing,
                  const Deadline& deadline) {
  const std::uint64_t statements = testing.statements;
  constexpr std::size_t most_inputs = 1'000'000;
  std::vector<Integer> constants;
  for (const w::Term& term : program.terms) {
    if (term.kind == w::Term::Kind::number) constants.push_back(term.value);
  }
  search::InputGenerator generator(std::move(constants), program.word);
  w::Machine machine(program);
  std::set<Check> failed;
  bool takes_input = true;
  try {
    for (std::uint64_t number = 1, spent = 0; spent < statements; ++number) {
      generator.start_run(number);
      std::size_t taken = 0;
      const auto input = [&](const w::InputRequest& request) -> std::optional<Integer> {
        if (++taken > most_inputs) return std::nullopt;
        return request.range != nullptr ? generator.value_at(request.site, *request.range)
                                        : generator.value_at(request.site);
      };
      deadline.enforce();
      // A run that has taken no input is the beginning of every run, so the next one goes further.
      const std::uint64_t length =
          takes_input ? 2 * program.statements.size() + search::length_of_run(number) : statements;
      w::RunResult result = machine.run(input, length, deadline);
      spent += search::cost_of(program, result);
      takes_input = !result.inputs.empty();
      if (result.end == w::RunResult::End::failed && failed.insert(result.failed).second &&
          testing.on_failure) {
        testing.on_failure({result.failed, std::move(result.inputs)});
      }
      if (testing.is_done && testing.is_done(machine)) break;
      if (!takes_input && result.end != w::RunResult::End::too_long) break;
    }
  } catch (const OutOfTime&) {
    // What was found stands.
  }
}

}  // namespace polycert
