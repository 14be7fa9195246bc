// A report as a compiler would print it.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

struct Text {
  std::string out;
  std::string err;  // Errors in the input.
};

Text to_text(const Report& report, bool colour);

// Control characters and bytes that are not UTF-8 become U+FFFD, so that a file cannot drive the
// terminal. Tabs stay.
std::string printable(std::string_view text);
// What is wrong, or may be, at a check that is not proved.
std::string complaint(const CheckResult& result);
// The last line, without its verdict.
std::string summary(const Report& report);

}  // namespace polycert
