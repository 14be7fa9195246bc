// What the audits need of the rooms above them.
#pragma once

#include "analyzer/engine/settings.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"
#include "analyzer/ir/verdict.hpp"

namespace polycert::audit {

// What `verify` or `certcheck` said of a file.
struct Ruling {
  Verdict verdict = Verdict::unknown;
  std::vector<std::pair<Check, Status>> checks;
  std::string stage;
  std::string remarks;  // Its errors and notes, each after a line end.
};

struct Tools {
  // Every stage that the settings allow, and the checker.
  std::function<Ruling(const std::string& source, Language, const Settings&, double seconds)>
      verify;
  std::function<Ruling(const std::string& source, Language, const std::string& certificate)> check;
  std::function<std::string(const Graph&, const Interpretation&)> write_invariants;
  std::function<std::string(const std::vector<Integer>& inputs)> write_counterexample;
};

}  // namespace polycert::audit
