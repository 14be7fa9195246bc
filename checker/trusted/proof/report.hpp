// What has been established so far. The verdict is UNKNOWN and each check is open until there is a
// reason for more. Another thread may take the findings at any moment, when time runs out.
#pragma once

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "trusted/base/scanner.hpp"

namespace certcheck {

enum class Verdict { Safe, Unsafe, Unknown, Error, Invalid };
enum class CheckKind { Assert, Bounds, Division, Overflow, Uninitialized };
enum class Status { Open, Proved, Failed };

std::string_view name_of(CheckKind kind);

// A place where a run can fail, or a query of Horn clauses.
struct Check {
  CheckKind kind;
  Position at;
  Status status = Status::Open;
};

struct Findings {
  Verdict verdict = Verdict::Unknown;
  std::string summary;
  std::vector<std::string> messages;
  std::set<std::string> doubts;  // Messages about goals that the solver has not decided yet.
  bool source_was_read = false;
  std::vector<Check> checks;
  std::vector<std::string> omitted_kinds;
};

class Report {
 public:
  void set_checks(const std::vector<Check>& checks, std::vector<std::string> omitted_kinds);
  void set_status(size_t check, Status status);

  void note(std::string message);
  void add_doubt(const std::string& message);
  void remove_doubt(const std::string& message);

  // The first verdict other than UNKNOWN stands.
  void conclude(Verdict verdict, std::string summary);
  // Bad input overrides whatever was found before it.
  void refuse(std::string message);

  // An invalid certificate proves no check.
  Findings findings() const;

 private:
  mutable std::mutex mutex_;
  Findings findings_;
};

}  // namespace certcheck
