// Running certcheck on texts, and reading its answers.
#pragma once

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <string>

#include "tests/support/inputs.hpp"

namespace polycert::test {

// With no time limit unless the options give one, so that a slow machine gets the same answer.
inline Outcome certcheck(const std::string& name, const std::string& source,
                         const std::string& certificate, const std::string& options) {
  const Scratch scratch;
  scratch.write(name, source);
  scratch.write(name + ".cert", certificate);
  const std::string command = fmt::format("exec certcheck {} --timeout inf ", shell_quote(name));
  return capped(scratch, command + options, 1000);
}

inline Outcome check_program(const std::string& source, const std::string& certificate = "",
                             const std::string& options = "") {
  return certcheck("p.w", source, certificate, options);
}

inline Outcome check_clauses(const std::string& source, const std::string& certificate,
                             const std::string& options = "") {
  return certcheck("p.smt2", source, certificate, options);
}

// A check as the JSON output writes it.
inline std::string listed(const std::string& kind, int line, int column,
                          const std::string& status) {
  return fmt::format(R"({{"kind":"{}","line":{},"column":{},"status":"{}"}})", kind, line, column,
                     status);
}

}  // namespace polycert::test
