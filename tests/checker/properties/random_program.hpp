// Random .w programs, each with an interpreter that shares nothing with the checker.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace polycert::test {

// Of x, y and z; missing while the variable is unwritten.
using Scalars = std::array<std::optional<long>, 3>;

struct ConcreteRun {
  enum class End { Finished, Failed, BadInput, GaveUp };
  End end = End::Finished;
  std::string failed_kind;
  int failed_line = 0;
  size_t inputs_used = 0;
  std::vector<std::pair<std::string, Scalars>> visits;  // To loop_K, label_L and join_K.
};

// Every token stands on a line of its own, so that a line tells a check's position.
class RandomProgram {
 public:
  // With 0 bits there is no such option.
  RandomProgram(std::mt19937& random, int bits, bool strict, bool has_loops);
  const std::string& text() const { return text_; }
  ConcreteRun run(const std::vector<long>& inputs) const;

 private:
  struct Machine;
  using Expression = std::function<long(Machine&)>;
  using Statement = std::function<void(Machine&)>;

  int pick(int count) { return int(random_() % count); }
  int token(const std::string& word);
  Expression expression(int depth);
  Expression binary(int depth);
  Statement block(int depth, bool in_loop);
  Statement statement(int depth, bool in_loop);
  Statement array_statement();
  Statement conditional(int depth, bool in_loop);
  Statement loop(int depth);

  std::mt19937& random_;
  int bits_;
  bool strict_, has_loops_;
  std::string text_;
  int lines_ = 0, loops_ = 0, ifs_ = 0;
  std::vector<Statement> sections_;  // Section K begins with the label K.
};

}  // namespace polycert::test
