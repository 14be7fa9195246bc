// A report as a compiler would print it.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

struct Text {
  std::string out;
  std::string err;  // Errors in the input, and files that could not be written.
};

struct TextStyle {
  bool colours_out = false;
  bool colours_err = false;
  bool names_file = false;  // In the last line.
};

Text to_text(const Report& report, const TextStyle& style);

// Control characters and bytes that are not UTF-8 become U+FFFD, so that a file cannot drive the
// terminal. Tabs stay.
std::string printable(std::string_view text);
std::vector<std::string> printable_lines(std::string_view text);
constexpr std::size_t inputs_shown = 12;
// "x = 1, y = 2", up to `limit` of them.
std::string listed(const std::vector<Binding>& list, std::size_t limit, const Report& report);
// In capitals.
std::string verdict_word(Verdict verdict, bool colour);
// What is wrong, or may be, at a check that is not proved.
std::string complaint(const CheckResult& result);
constexpr const char* unreachable_warning =
    "the assertion is unreachable, so its proof says nothing about its condition";
constexpr const char* call_note = "reached from here";
// The last line, without its verdict.
std::string summary(const Report& report);

}  // namespace polycert
