// Differential testing of an outside Horn solver against our certified verdicts.
#pragma once

#include "analyzer/audit/campaign.hpp"
#include "analyzer/audit/toolchain.hpp"

namespace polycert::audit {

// The words of a command. Throws FileError unless it names a program that exists, and holds "{}".
std::vector<std::string> read_command(const std::string& command);

// Compares the solver's verdicts with our certified ones, and has the checker judge its models.
// Its crashes and timeouts are counted apart, and are no finding.
void audit_solver(const std::vector<std::string>& command, Campaign campaign,
                  const Toolchain& toolchain, double seconds, Log& log);

}  // namespace polycert::audit
