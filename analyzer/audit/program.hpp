// `verify audit program`: which step of one analysis is unsound, and where it lost precision.
#pragma once

#include "analyzer/audit/log.hpp"
#include "analyzer/audit/toolchain.hpp"
#include "analyzer/engines/forward.hpp"

namespace polycert::audit {

// A forward analysis, for any program.
struct Analysis {
  std::string name;
  std::function<Forward(const Graph&)> forward;
};
// The first stage under these settings.
Analysis analysis_of(const Settings& settings);

// Replays the analysis of a `.w` program. Throws InputError.
void audit_analysis(const std::string& source, const Analysis& analysis, const Deadline& deadline,
                    Log& log);

// For a program, that replay of the first stage. For it and for Horn clauses, which have no replay,
// whether the checker accepts what all the stages find.
void audit_file(const std::string& source, Language language, const Settings& settings,
                const Toolchain& toolchain, const Deadline& deadline, Log& log);

}  // namespace polycert::audit
