// Asking certcheck, as a child process.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

struct CheckerAnswer {
  Verdict verdict = Verdict::unknown;
  std::vector<CheckResult> checks;
  std::vector<Message> messages;
};

// A checker that runs out of time or crashes has answered `unknown`. Throws FileError where it is
// not installed.
CheckerAnswer ask_checker(std::string_view source, Language language, std::string_view certificate,
                          const Deadline& deadline);

}  // namespace polycert
