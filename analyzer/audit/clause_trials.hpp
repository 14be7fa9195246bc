// Horn problems, tried on our own stages and checker, or on an outside solver.
#pragma once

#include "analyzer/audit/campaign.hpp"
#include "analyzer/audit/tools.hpp"

namespace polycert::audit {

// `verify` gets `seconds` for each.
Trials clause_trials(Tools tools, double seconds);

// The words of a command, split as a shell would split them, though none is ever run. Throws
// FileError unless it names a program that exists, and holds "{}".
std::vector<std::string> read_command(const std::string& command);

// Holds the solver's verdicts against our certified ones, and has the checker judge its models.
// Its crashes and timeouts are counted apart, and are no finding.
void audit_solver(const std::vector<std::string>& command, Campaign campaign, const Tools& tools,
                  double seconds, Log& log);

}  // namespace polycert::audit
