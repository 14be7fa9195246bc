// Making odd and oversized input, and running a program on it.
#pragma once

#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

namespace polycert::test {

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

// With a cap on memory that does not rest on the program's own limits. ctest ends a test that
// hangs.
inline Outcome capped(const Scratch& scratch, const std::string& command, int megabytes = 3000) {
#ifdef __SANITIZE_ADDRESS__
  // The sanitizers reserve more addresses than any cap allows, and use much more memory.
  const std::string cap =
      "export ASAN_OPTIONS=$ASAN_OPTIONS:hard_rss_limit_mb=" + std::to_string(3 * megabytes);
#else
  const std::string cap = "ulimit -v " + std::to_string(1000 * megabytes);
#endif
  return scratch.run(cap + "; sh -c " + shell_quote(command));
}

inline void require_refusal(const Outcome& outcome, const std::string& cause) {
  CHECK(outcome.status == kRefused);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.err, Catch::Contains(cause));
}

}  // namespace polycert::test
