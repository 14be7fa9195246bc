#include "analyzer/portfolio/protocol.hpp"

namespace polycert {

Finding summary_of(const Finding& finding) {
  Finding summary{
      .invariants = finding.invariants, .proved = finding.proved, .is_forward = finding.is_forward};
  summary.coverage = finding.coverage;
  for (const Refutation& refutation : finding.refutations) {
    summary.refutations.push_back({refutation.check});
  }
  return summary;
}

}  // namespace polycert
