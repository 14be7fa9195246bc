// Running certcheck on texts, and reading its answers.
#pragma once

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <string>

#include "tests/support/shell.hpp"

namespace polycert::test {

enum Status { kSafe, kUnsafe, kUnknown, kRefused, kInvalid };

// Caps on memory and processor time. The sanitizers reserve more addresses than any cap allows.
#ifdef __SANITIZE_ADDRESS__
constexpr auto kCaps = "ulimit -t 300; ";
#else
constexpr auto kCaps = "ulimit -t 60; ulimit -v 1000000; ";
#endif

inline Outcome certcheck(const std::string& name, const std::string& source,
                         const std::string& certificate, const std::string& options) {
  const Scratch scratch;
  scratch.write(name, source);
  scratch.write(name + ".cert", certificate);
  return scratch.run(fmt::format("{}exec certcheck {} {}", kCaps, shell_quote(name), options));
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

inline std::string repeated(const std::string& text, size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

inline void require_refusal(const Outcome& outcome, const std::string& message) {
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == kRefused);
  CHECK(outcome.err.find(message) != std::string::npos);
}

}  // namespace polycert::test
