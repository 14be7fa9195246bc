#include "trusted/cli/output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "trusted/base/text.hpp"

namespace certcheck {

namespace {

std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::Safe: return "SAFE";
    case Verdict::Unsafe: return "UNSAFE";
    case Verdict::Unknown: return "UNKNOWN";
    case Verdict::Error: return "ERROR";
    case Verdict::Invalid: return "INVALID";
  }
  throw std::logic_error("unknown verdict");
}

std::string_view name_of(Status status) {
  switch (status) {
    case Status::Open: return "open";
    case Status::Proved: return "proved";
    case Status::Failed: return "failed";
  }
  throw std::logic_error("unknown status");
}

std::vector<std::string> messages_of(const Findings& findings) {
  std::vector<std::string> messages = findings.messages;
  messages.insert(messages.end(), findings.doubts.begin(), findings.doubts.end());
  return messages;
}

std::string coverage(const Findings& findings, std::string_view z3_version) {
  const std::vector<std::string>& omitted = findings.omitted_kinds;
  std::string line = fmt::format("checks: {}", findings.checks.size());
  if (!omitted.empty()) line += "; kinds left out: " + joined(omitted, ", ");
  return fmt::format("{}; Z3 {}", line, z3_version);
}

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char byte : printable(text)) {
    if (byte == '"' || byte == '\\') result += '\\';
    result += byte;
  }
  return result + '"';
}

std::string json_strings(std::vector<std::string> texts) {
  for (std::string& text : texts) text = json_string(text);
  return "[" + joined(texts, ",") + "]";
}

bool comes_before(const Check& a, const Check& b) {
  if (a.at.offset != b.at.offset) return a.at.offset < b.at.offset;
  return name_of(a.kind) < name_of(b.kind);
}

std::string json_checks(std::vector<Check> checks) {
  std::sort(checks.begin(), checks.end(), comes_before);
  std::vector<std::string> objects;
  objects.reserve(checks.size());
  for (const Check& check : checks) {
    objects.push_back(fmt::format(R"({{"kind":"{}","line":{},"column":{},"status":"{}"}})",
                                  name_of(check.kind), check.at.line, check.at.column,
                                  name_of(check.status)));
  }
  return "[" + joined(objects, ",") + "]";
}

}  // namespace

int exit_status(Verdict verdict) {
  switch (verdict) {
    case Verdict::Safe: return 0;
    case Verdict::Unsafe: return 1;
    case Verdict::Unknown: return 2;
    case Verdict::Error: return 3;
    case Verdict::Invalid: return 4;
  }
  throw std::logic_error("unknown verdict");
}

std::string as_text(const Findings& findings, std::string_view z3_version) {
  if (findings.verdict == Verdict::Error) return "";
  std::vector<std::string> lines = messages_of(findings);
  if (findings.source_was_read) lines.push_back(coverage(findings, z3_version));
  lines.push_back(fmt::format("{}: {}", name_of(findings.verdict), findings.summary));
  std::string text;
  for (const std::string& line : lines) text += printable(line) + "\n";
  return text;
}

std::string as_json(const Findings& findings, std::string_view file, std::string_view z3_version) {
  const std::vector<std::string> members = {
      R"("file":)" + json_string(file),
      R"("verdict":)" + json_string(lowercase(name_of(findings.verdict))),
      R"("summary":)" + json_string(findings.summary),
      R"("checks":)" + json_checks(findings.checks),
      R"("messages":)" + json_strings(messages_of(findings)),
      R"("check_count":)" + std::to_string(findings.checks.size()),
      R"("omitted_kinds":)" + json_strings(findings.omitted_kinds),
      R"("z3_version":)" + json_string(z3_version),
  };
  return "{" + joined(members, ",") + "}\n";
}

}  // namespace certcheck
