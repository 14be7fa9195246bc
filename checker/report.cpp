#include "report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace certcheck {

static string quoted(string_view text) {
  string result = "\"";
  for (const char c : printable(text)) (result += c == '"' || c == '\\' ? "\\" : "") += c;
  return result + '"';
}

static string as_json(const string& file, string_view verdict, Findings& found) {
  std::ranges::stable_sort(found.checks, {}, [](const Check& check) { return check.at.offset; });
  std::vector<string> checks;
  for (const auto& [kind, at, status] : found.checks) {
    checks.push_back(format(R"({{"kind":"{}","line":{},"column":{},"status":"{}"}})", kind, at.line,
                            at.column, status == "proved" && !found.inductive ? "open" : status));
  }
  for (string& message : found.messages) message = quoted(message);
  return format(R"({{"file":{},"verdict":"{}","summary":{},"checks":[{}],"messages":[{}]}})",
                quoted(file), lowercase(verdict), quoted(found.summary), fmt::join(checks, ","),
                fmt::join(found.messages, ","));
}

void Report::conclude(Verdict verdict, const string& summary) {
  const std::lock_guard lock(mutex_);
  if (findings_.verdict != Verdict::Unknown) return;
  findings_.verdict = verdict;
  findings_.summary = summary;
}

void Report::print_and_exit(const string& file, bool json) {
  mutex_.lock();
  auto& [verdict, summary, checks, messages, undecided, inductive] = findings_;
  const char* name = std::array{"SAFE", "UNSAFE", "UNKNOWN", "ERROR", "INVALID"}[int(verdict)];
  messages.insert(messages.end(), undecided.begin(), undecided.end());
  if (json) {
    std::puts(as_json(file, name, findings_).c_str());
  } else if (verdict != Verdict::Error) {
    messages.push_back(format("{}: {}", name, summary));
    for (const string& line : messages) std::puts(printable(line).c_str());
  }
  const bool written = std::fflush(stdout) == 0 && !std::ferror(stdout);
  if (!written) std::perror("certcheck: error: cannot write the result");
  std::_Exit(int(written ? verdict : Verdict::Error));
}

}  // namespace certcheck
