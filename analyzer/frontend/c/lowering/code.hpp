// The `.w` program that is being written: its lines with their origins, and its names.
#pragma once

#include <functional>
#include <set>

#include "analyzer/frontend/c/lowering/number.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace polycert::c {

struct Assignment {
  std::string target;
  Number value;
};

class Code {
 public:
  // No other variable gets the name `reserved`.
  Code(std::vector<CheckKind> left_out, const std::string& reserved)
      : left_out_(std::move(left_out)) {
    global({.name = reserved, .is_temporary = true});
  }

  Origin origin;  // Of the lines that follow.

  // Each gives a name that nothing else has, near `variable.name`. Globals come first.
  std::string global(Variable variable);
  std::string local(Variable variable);
  // It lasts until `reuse_temporaries`.
  std::string temporary();
  void reuse_temporaries() { next_temporary_ = 0; }
  static bool reads_only_temporaries(const Number& number);

  // The locals that are made between these two calls belong to the procedure.
  void begin_procedure(const std::string& name);
  void end_procedure(const std::vector<std::string>& parameters,
                     const std::vector<std::string>& results);

  void line(std::string text, Origin::Role role = Origin::Role::statement);
  // One that takes an input, or makes later reads take them.
  void input_line(std::string text, Input input);
  void assign(const std::string& target, const Number& value);
  void assign_together(std::vector<Assignment> assignments);
  Number compute(const std::string& expression, const Range& range);
  // A constant or a temporary with the value that the number has now.
  Number copy(const Number& number);
  Number input(Input input, const Range& range);

  bool checks(CheckKind kind) const;
  void check(CheckKind kind, const Number& holds);
  // If this fails, the answer is UNKNOWN. `doubt` says what could not be followed.
  void guess(const Number& holds, std::string doubt);
  void assume(const Number& holds);
  // Tells the analysis what the number's bounds say already.
  void state(const Number& number, const Range& range);

  void when(const Number& condition, const std::function<void()>& then,
            const std::function<void()>& otherwise = nullptr);
  std::string label();
  void place(const std::string& label);
  void jump(const std::string& label, const Number& condition = 1);

  // At the current line; the same text counts once.
  void note(const std::string& text) { notes_.try_emplace(text, origin.written); }
  const std::map<std::string, Location>& notes() const { return notes_; }

  void finish(Translation& translation);

 private:
  struct Line {
    std::string text;
    Origin origin;
    unsigned depth = 0;
    std::string label;  // That it places.
  };

  std::string unique(std::string wanted, std::set<std::string>& taken);

  std::vector<CheckKind> left_out_;
  std::vector<Line> lines_;
  std::vector<Variable> variables_;
  std::map<std::string, Location> notes_;
  std::set<std::string> globals_;
  std::set<std::string> locals_;
  std::map<std::string, unsigned> namesakes_;
  std::vector<std::string> temporaries_;
  std::size_t next_temporary_ = 0;
  std::string procedure_;
  std::size_t heading_ = 0;
  unsigned labels_ = 0;
  unsigned depth_ = 0;
};

}  // namespace polycert::c
