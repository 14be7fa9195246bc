// From the analyzer's claims to a verdict, by way of the checker.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/portfolio/conclusion.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

struct Claims {
  struct Failure {
    Check check;
    std::string certificate;
    Counterexample counterexample;
  };
  // How much time the checker gets for invariants that cannot change the verdict.
  enum class Review : std::uint8_t { full, brief, none };

  std::vector<Check> checks;              // By CheckId.
  std::optional<std::string> invariants;  // Their certificate, or that of the runs.
  std::vector<Failure> failures;
  std::vector<Check> never_called;  // They have no id, and need no proof.
  Review review = Review::full;
};

// The part of a file's time that the analysis may use.
Deadline analysis_deadline(const Options& options, const Deadline& deadline);

// Fills in the report's verdict, checks, notes and timings. Gives the certificate that backs the
// verdict, if there is one.
std::optional<std::string> judge(Claims claims, const Conclusion& conclusion,
                                 const Options& options, const Deadline& deadline, Report& report);

}  // namespace polycert
