#include "analyzer/report/table.hpp"

#include <fmt/core.h>

#include <cstring>

#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

void Table::add(const Report& report) {
  if (!report.omitted_kinds.empty()) omits_checks_ = true;
  if (!report.assumed_functions.empty()) assumes_functions_ = true;
  ++counts_[static_cast<int>(report.verdict)];
  rows_.push_back(
      {report.verdict,
       fmt::format("{:>6}  {:>6}  {:>4}  {:>7.2f}", report.count(Status::proved),
                   report.count(Status::failed), report.count(Status::open), report.seconds),
       report.stage, printable(report.path)});
}

std::string Table::totals() const {
  std::string text;
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    if (counts_[i] == 0) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", counts_[i], verdict_names[i]);
  }
  return text;
}

std::string Table::text(bool colour) const {
  std::size_t width = std::strlen("stage");
  Verdict worst = Verdict::safe;
  for (const Row& row : rows_) {
    width = std::max(width, row.stage.size());
    worst = std::max(worst, row.verdict);
  }
  std::string text =
      fmt::format("\n  verdict  proved  failed  open  seconds  {:<{}}  file\n", "stage", width);
  for (const Row& row : rows_) {
    const std::string padding(std::strlen("verdict") - std::strlen(name_of(row.verdict)), ' ');
    text += fmt::format("  {}{}  {}  {:<{}}  {}\n", verdict_word(row.verdict, colour), padding,
                        row.figures, row.stage, width, row.path);
  }
  return fmt::format("{}{}: {}: {}{}{}\n", text, verdict_word(worst, colour),
                     counted(size(), "file"), totals(),
                     assumes_functions_ ? "; some functions were assumed" : "",
                     omits_checks_ ? "; some kinds of check were left out" : "");
}

}  // namespace polycert
