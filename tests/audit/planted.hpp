// Domains with a fault planted in them, to show that the audits can fail.
#pragma once

#include "analyzer/audit/log.hpp"
#include "analyzer/domains/domain.hpp"

namespace polycert::test {

enum class Fault {
  none,
  bound_off_by_one,
  floor_division,
  positive_remainder,
  swapped_subtraction,
  wrapped_coefficients,
  saturated_results,
  factor_never_zero,
  join_misses_operand,
  widening_misses_operand,
  meet_loses_states,
  meet_misses_operand,
  inclusion_by_one_variable,
  reduction_cuts_a_bound,
  forgetting_does_nothing,
  bounds_too_tight,
};

// The top value of the named domain, with the fault.
State planted(Fault fault, const std::string& domain);

// A log that keeps what it is told.
struct Transcript {
  std::string all;
  std::string unsound;
  audit::Log log{[this](audit::Grade grade, const std::string& text) {
    all += text + "\n";
    if (grade == audit::Grade::unsound) unsound += text + "\n";
  }};
};

}  // namespace polycert::test
