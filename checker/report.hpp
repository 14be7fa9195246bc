// What has been established so far. It can be printed at any moment, from another thread, and is
// UNKNOWN until there is a reason for more.
#pragma once

#include <mutex>
#include <vector>

#include "source.hpp"

namespace certcheck {

// In the order of the exit statuses.
enum class Verdict { Safe, Unsafe, Unknown, Error, Invalid };

struct Check {
  string_view kind;
  Position at;
  string_view status = "open";
};

struct Findings {
  Verdict verdict = Verdict::Unknown;
  string summary;
  std::vector<Check> checks;
  std::vector<string> messages, undecided;
  bool inductive = false;  // Until it is set, no check counts as proved.
};

class Report {
 public:
  void update(auto change) {
    const std::lock_guard lock(mutex_);
    change(findings_);
  }
  void note(const string& message) {
    update([&](Findings& found) { found.messages.push_back(message); });
  }
  // The first reason for a verdict other than UNKNOWN stands.
  void conclude(Verdict verdict, const string& summary);
  // Ends the process, without waiting for the solver or tearing it down.
  [[noreturn]] void print_and_exit(const string& file, bool json);

 private:
  std::mutex mutex_;
  Findings findings_;
};

}  // namespace certcheck
