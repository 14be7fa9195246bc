// What has been established so far. It is UNKNOWN until there is a reason for more, and another
// thread can print it at any moment.
#pragma once

#include <mutex>
#include <set>

#include "term.hpp"

namespace certcheck {

// In the order of the exit statuses.
enum Verdict { Safe, Unsafe, Unknown, Error, Invalid };
constexpr const char* kVerdictNames[] = {"SAFE", "UNSAFE", "UNKNOWN", "ERROR", "INVALID"};

struct Check {
  string_view kind;
  Position at;
  string_view status = "open";
};

struct Findings {
  Verdict verdict = Unknown;
  string summary;
  vector<string> messages;
  std::set<string> undecided;
  vector<Check> checks;
  bool inductive = false;  // Until it is set, no check counts as proved.

  // The first verdict other than UNKNOWN stands.
  void conclude(Verdict reached, const string& reason) {
    if (verdict == Unknown) std::tie(verdict, summary) = std::tie(reached, reason);
  }
  // Bad input overrides whatever was found before it.
  void refuse(const string& message) { *this = {Error, "bad input or usage", {message}, {}, {}}; }
};

class Report {
 public:
  // `report->field` holds the lock until the end of the statement.
  std::shared_ptr<Findings> operator->() {
    mutex_.lock();
    return {&found_, [this](Findings*) { mutex_.unlock(); }};
  }
  void note(const string& message) { (*this)->messages.push_back(message); }

  // Ends the process, without waiting for the solver or tearing it down.
  [[noreturn]] void print_and_exit(const string& file, bool json) {
    mutex_.lock();
    vector<string> lines = found_.messages;
    lines.insert(lines.end(), found_.undecided.begin(), found_.undecided.end());
    if (!json) lines.push_back(format("{}: {}", kVerdictNames[found_.verdict], found_.summary));
    for (string& line : lines) line = json ? quoted(line) : printable(line);
    if (json) lines = {as_json(file, lines)};
    if (json || found_.verdict != Error) std::puts(format("{}", fmt::join(lines, "\n")).c_str());
    const bool written = std::fflush(stdout) == 0 && !std::ferror(stdout);
    if (!written) std::perror("certcheck: error: cannot write the result");
    std::_Exit(written ? found_.verdict : Error);
  }

 private:
  static string quoted(string_view text) {
    string result;
    for (const char c : printable(text)) result += string(c == '"' || c == '\\', '\\') + c;
    return '"' + result + '"';
  }

  string as_json(const string& file, const vector<string>& messages) {
    std::ranges::sort(found_.checks, {}, [](auto& c) { return std::pair(c.at.offset, c.kind); });
    vector<string> checks;
    for (auto [kind, at, status] : found_.checks) {
      if (status == "proved" && (!found_.inductive || found_.verdict == Invalid)) status = "open";
      constexpr auto kCheck = R"({{"kind":"{}","line":{},"column":{},"status":"{}"}})";
      checks.push_back(format(kCheck, kind, at.line, at.column, status));
    }
    return format(R"({{"file":{},"verdict":"{}","summary":{},"checks":[{}],"messages":[{}]}})",
                  quoted(file), lowercase(kVerdictNames[found_.verdict]), quoted(found_.summary),
                  fmt::join(checks, ","), fmt::join(messages, ","));
  }

  std::recursive_mutex mutex_;
  Findings found_;
};

// One run of the checker.
struct Task {
  const Source &source, &certificate;
  Report& report;
  string export_folder = {};
  Terms terms = {};
};

}  // namespace certcheck
