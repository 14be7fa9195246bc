// Counterexamples of programs from guessed inputs.
#include <set>

#include "analyzer/engine/search/bounded_run.hpp"
#include "analyzer/engine/search/budget.hpp"
#include "analyzer/engine/search/guesser.hpp"
#include "analyzer/engine/search/search.hpp"

namespace polycert {

std::vector<FailingRun> random_runs(const w::Program& program, const Deadline& deadline,
                                    std::uint64_t statements) {
  constexpr std::size_t most_inputs = 1'000'000;
  std::vector<Integer> constants;
  for (const w::Term& term : program.terms) {
    if (term.kind == w::Term::Kind::number) constants.push_back(term.value);
  }
  search::Guesser guesser(std::move(constants), program.word);
  std::vector<FailingRun> runs;
  std::set<Check> failed;
  bool takes_input = true;
  try {
    for (std::uint64_t number = 1, spent = 0; spent < statements; ++number) {
      guesser.start_run(number);
      w::RunHooks hooks{[&, taken = std::size_t{0}](const w::InputRequest& request) mutable {
        return ++taken > most_inputs ? std::nullopt : std::optional(guesser.value_at(request.site));
      }};
      // A run that has taken no input is the beginning of every run, so the next one goes further.
      const std::uint64_t length =
          takes_input ? 2 * program.statements.size() + search::length_of_run(number) : statements;
      w::RunResult result = search::run_until(deadline, program, std::move(hooks), length);
      spent += search::cost_of(program, result);
      takes_input = !result.inputs.empty();
      if (result.end == w::RunResult::End::failed && failed.insert(result.failed).second) {
        runs.push_back({result.failed, std::move(result.inputs)});
      }
      if (!takes_input && result.end != w::RunResult::End::too_long) break;
    }
  } catch (const OutOfTime&) {
    // What was found stands.
  }
  return runs;
}

}  // namespace polycert
