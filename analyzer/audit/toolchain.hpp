// The tools under test: `verify`, `certcheck` and the certificate writers. They are passed in as
// functions, since this folder cannot include cli/, and so that tests can plant faults in them.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/graph.hpp"
#include "analyzer/ir/verdict.hpp"
#include "analyzer/portfolio/settings.hpp"

namespace polycert::audit {

// The result of `verify` or `certcheck` on a file.
struct ToolResult {
  Verdict verdict = Verdict::unknown;
  std::vector<std::pair<Check, Status>> checks;
  std::string stage;
  std::string messages;  // Its errors and notes, each after a line end.
};

struct Toolchain {
  // Every stage that the settings allow, and the checker.
  std::function<ToolResult(const std::string& source, Language, const Settings&, double seconds)>
      verify;
  std::function<ToolResult(const std::string& source, Language, const std::string& certificate)>
      check;
  std::function<std::string(const Graph&, const Interpretation&)> write_invariants;
  std::function<std::string(const std::vector<Integer>& inputs)> write_counterexample;
};

}  // namespace polycert::audit
