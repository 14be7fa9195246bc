// Z3, asked one query at a time. No query leaves anything behind for the next.
#pragma once

#include <memory>

#include "trusted/z3/query.hpp"

namespace certcheck {

// How much was asked, which unlike the time is the same on every machine.
struct SolverStatistics {
  size_t queries = 0;
  size_t terms = 0;
};

// This starts nothing.
std::string z3_version();

class Solver {
 public:
  Solver();
  ~Solver();

  Answer check(const Query& query, Effort effort);

  // For messages: a term's value in the model of the last query, whose answer must have been Sat.
  std::string value_in_model(Term term);

  // The query in SMT-LIB, under a first line with the comment.
  std::string script(const Query& query, const std::string& comment);

  const SolverStatistics& statistics() const { return statistics_; }

 private:
  struct Session;

  // Starting Z3 costs more than many certificates do, so it waits for the first query.
  Session& session();

  std::unique_ptr<Session> session_;
  SolverStatistics statistics_;
};

}  // namespace certcheck
