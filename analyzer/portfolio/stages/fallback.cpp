// Z3's own Horn engine, told the invariants so far.
#include "analyzer/engines/spacer.hpp"
#include "analyzer/portfolio/open_clauses.hpp"

namespace polycert::stages {

void fallback(const Problem& problem, Channel& channel) {
  while (channel.poll().has_open_checks()) {
    const Conclusion& known = channel.known();
    SpacerAnswer answer =
        ask_spacer(open_clauses(problem, known), known.invariants, channel.deadline());
    if (answer.model) return channel.publish({std::move(*answer.model), known.open_checks()});
    if (!answer.derivation || !refute(std::move(*answer.derivation), problem, channel)) return;
  }
}

}  // namespace polycert::stages
