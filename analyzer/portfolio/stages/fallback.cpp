// Z3's own Horn engine, told the invariants so far.
#include "analyzer/engines/spacer.hpp"
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

namespace {

void ask_until_stuck(const Problem& problem, Definitions definitions, Channel& channel) {
  while (channel.poll().has_open_checks()) {
    const Conclusion& known = channel.known();
    SpacerAnswer answer =
        ask_spacer(open_clauses(problem, known, definitions), known.invariants, channel.deadline());
    if (answer.model) return channel.publish({std::move(*answer.model), known.open_checks()});
    if (!answer.derivation || !refute(std::move(*answer.derivation), problem, channel)) return;
  }
}

}  // namespace

// The definitions of bit operations come in only where the proof fails without them.
void fallback(const Problem& problem, Channel& channel) {
  ask_until_stuck(problem, Definitions::dropped, channel);
  if (problem.has_definitions()) ask_until_stuck(problem, Definitions::kept, channel);
}

}  // namespace polycert::stages
