#include "analyzer/portfolio/cheap_domain.hpp"

#include <algorithm>

#include "analyzer/portfolio/first_stage.hpp"

namespace polycert {

void analyze_in(const std::vector<std::string>& domains, const Problem& problem, Channel& channel) {
  const Settings settings{
      .domains = domains, .takes_notes = false, .iteration = problem.settings().iteration};
  const Finding finding =
      run_first_stage(problem.program(), problem.graph(), settings, {}, channel.deadline());
  const Conclusion& known = channel.poll();
  if (std::ranges::any_of(finding.proved, [&](CheckId check) { return known.is_open(check); }) ||
      std::ranges::all_of(known.forward_invariants, &Expr::is_true)) {
    channel.publish(finding);
  }
}

}  // namespace polycert
