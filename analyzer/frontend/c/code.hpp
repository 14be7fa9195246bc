// The `.w` program under construction.
#pragma once

#include <set>

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/frontend/c/value.hpp"

namespace polycert::c {

struct Line {
  enum class Kind : std::uint8_t {
    assign,   // target := value
    input,    // input target
    assume,   // value
    check,    // assert value
    if_then,  // value
    otherwise,
    fi,
    store,    // target[index] := value
    declare,  // array target[value]
    print,    // value
    loop,     // while value do
    od,
    leave,  // break
    label,  // text
    jump,   // To `text`, if `value`.
    end,
    comment,  // text
    // Marks on an automatic scalar, which resolve_marks turns into code where they matter.
    forget,   // `target` becomes indeterminate; `value` is its range.
    read,     // `target` is read, if `value`.
    written,  // `target` has been written.
  };
  Kind kind = Kind::end;
  Expr value;
  Var target = 0;
  Expr index;
  std::string text;
  Origin origin;
};
using Lines = std::vector<Line>;

// Thrown when inlining has made more lines than anything could verify.
struct TooLarge {
  static constexpr std::size_t most_lines = 500'000;
};

class Code {
 public:
  explicit Code(std::vector<CheckKind> left_out) : left_out_(std::move(left_out)) {}

  Position at;                         // Of the lines to come.
  std::vector<std::string> functions;  // Those being inlined.
  std::vector<Argument> within;        // The arguments being evaluated.

  // A new variable, named as much like `wish` as `.w` and the names so far allow.
  Var variable(Variable wish);
  // A new variable to say whether `var` is initialised.
  Var flag_for(Var var);
  std::string label(const std::string& wish);
  const std::vector<Variable>& variables() const { return variables_; }
  std::string text_of(const Expr& e) const;

  // Temporaries form a stack, which each statement leaves as it found it.
  Var temporary();
  std::size_t temporaries_in_use() const { return in_use_; }
  void release_temporaries(std::size_t in_use) { in_use_ = in_use; }

  Line& add(Line line);
  Line& add(Line::Kind kind, const Expr& value = {}, Var target = 0);
  void add_text(Line::Kind kind, const std::string& text) { add(kind).text = text; }
  void append(const Lines& lines) { lines_.insert(lines_.end(), lines.begin(), lines.end()); }
  std::size_t size() const { return lines_.size(); }
  // Removes and returns the lines from `start` on.
  Lines cut(std::size_t start);

  Line& assign(Var target, const Expr& value) { return add(Line::Kind::assign, value, target); }
  // The last use of `value`. If that is a temporary, its lines may compute in `target` instead.
  void move_into(Var target, const Expr& value);
  // A copy in a new temporary.
  Value hold(const Value& value);
  // An input within the bounds of `range`, whose expression is the variable to take it.
  Value input(const Value& range, Input::Kind kind, const std::string& name);
  // Something that the C types guarantee, and the `.w` program would not know.
  void state(const Expr& fact);

  bool checks(CheckKind kind) const;
  // A check, or an assumption if its kind is left out.
  void require(CheckKind kind, const Expr& holds, bool is_annotation = false);
  // Adds a line that has a check of its own in `.w`, which passes when `holds`.
  Line& add_checked(Line line, CheckKind kind, const Expr& holds);

 private:
  struct Temporary {
    Var var;
    std::size_t first_line;
  };
  bool can_compute_in(Var target, std::size_t first_line) const;

  std::vector<CheckKind> left_out_;
  Lines lines_;
  std::size_t lines_made_ = 0;
  std::vector<Variable> variables_;
  std::set<std::string> variable_names_;
  std::set<std::string> label_names_;
  std::vector<Temporary> temporaries_;
  std::size_t in_use_ = 0;
};

}  // namespace polycert::c
