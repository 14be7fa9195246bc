// The summary of many files: a row for each, and their totals.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

class Table {
 public:
  void add(const Report& report);

  std::size_t size() const { return rows_.size(); }
  // "8 safe, 1 unknown".
  std::string totals() const;
  // The last line begins with the worst verdict.
  std::string text(bool colour) const;

 private:
  struct Row {
    Verdict verdict;
    std::string figures;
    std::string stage;
    std::string path;
  };
  std::vector<Row> rows_;
  std::array<std::size_t, verdict_names.size()> counts_{};
  bool omits_checks_ = false;
  bool assumes_functions_ = false;
};

}  // namespace polycert
