#include "trusted/proof/report.hpp"

#include <stdexcept>

namespace certcheck {

std::string_view name_of(CheckKind kind) {
  switch (kind) {
    case CheckKind::Assert: return "assert";
    case CheckKind::Bounds: return "bounds";
    case CheckKind::Division: return "division";
    case CheckKind::Overflow: return "overflow";
    case CheckKind::Uninitialized: return "uninitialized";
  }
  throw std::logic_error("unknown kind of check");
}

void Report::set_checks(const std::vector<Check>& checks, std::vector<std::string> omitted_kinds) {
  const std::lock_guard lock(mutex_);
  findings_.source_was_read = true;
  findings_.checks = checks;
  findings_.omitted_kinds = std::move(omitted_kinds);
}

void Report::set_status(size_t check, Status status) {
  const std::lock_guard lock(mutex_);
  findings_.checks.at(check).status = status;
}

void Report::note(std::string message) {
  const std::lock_guard lock(mutex_);
  findings_.messages.push_back(std::move(message));
}

void Report::add_doubt(const std::string& message) {
  const std::lock_guard lock(mutex_);
  findings_.doubts.insert(message);
}

void Report::remove_doubt(const std::string& message) {
  const std::lock_guard lock(mutex_);
  findings_.doubts.erase(message);
}

void Report::conclude(Verdict verdict, std::string summary) {
  const std::lock_guard lock(mutex_);
  if (findings_.verdict != Verdict::Unknown) return;
  findings_.verdict = verdict;
  findings_.summary = std::move(summary);
}

void Report::refuse(std::string message) {
  const std::lock_guard lock(mutex_);
  findings_ = Findings();
  findings_.verdict = Verdict::Error;
  findings_.summary = "bad input or usage";
  findings_.messages.push_back(std::move(message));
}

Findings Report::findings() const {
  const std::lock_guard lock(mutex_);
  Findings result = findings_;
  if (result.verdict == Verdict::Invalid) {
    for (Check& check : result.checks) check.status = Status::Open;
  }
  return result;
}

}  // namespace certcheck
