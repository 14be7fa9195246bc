// What a call of `verify` shows: its reports in the chosen format, and its progress meanwhile.
#pragma once

#include "analyzer/cli/options.hpp"
#include "analyzer/report/table.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

class Printer {
 public:
  explicit Printer(const Options& options);

  void print(Report report);
  // On a terminal, once the call has taken a moment. `done` counts reports not yet printed too.
  void show_progress(std::size_t done);
  // Prints what comes after the last report, and gives the exit status.
  int finish();

 private:
  void write(const std::string& text);
  void hide_progress();

  const Options& options_;
  const bool gives_way_;  // Standard output carries a file, so the reports go to standard error.
  const TextStyle style_;
  const bool has_terminal_;
  const Stopwatch stopwatch_;
  Deadline next_progress_;
  bool shows_progress_ = false;
  Table table_;
  std::vector<Report> kept_;  // For the formats that make one document of all.
  Verdict worst_ = Verdict::safe;
  bool has_lost_output_ = false;
  bool has_lost_file_ = false;
};

}  // namespace polycert
