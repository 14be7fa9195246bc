// Evidence as the text that certcheck reads.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert {

// `captions` has a line of comment for each cut.
std::string invariant_certificate(const Graph& graph, const Interpretation& invariants,
                                  const std::vector<std::string>& captions);
std::string counterexample_certificate(const std::vector<Integer>& inputs);
// `kind` is `execution` or `exhaustion`.
std::string coverage_certificate(const std::string& kind);
// Parameters are named as `parameter_name` says.
std::string model_certificate(const ClauseSystem& system, const Interpretation& model);
// The same definitions, as a solver answers `(get-model)`.
std::string model_response(const ClauseSystem& system, const Interpretation& model);
// A step names its clause by `assert_numbers`.
std::string derivation_certificate(const ClauseSystem& system,
                                   const std::vector<std::uint32_t>& assert_numbers,
                                   const Derivation& derivation);

}  // namespace polycert
