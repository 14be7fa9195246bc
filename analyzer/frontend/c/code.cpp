#include "analyzer/frontend/c/code.hpp"

#include <algorithm>

#include "analyzer/frontend/while/lexer.hpp"
#include "analyzer/ir/infix.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

std::string claim(std::string wish, std::set<std::string>& taken) {
  std::ranges::replace(wish, '$', '_');
  if (w::Lexer(wish).next().kind != w::Token::Kind::name) wish += '_';
  // Doubling first keeps the search short when one wish is made thousands of times.
  const auto numbered = [&](std::size_t n) {
    return n < 2 ? wish : wish + "_" + std::to_string(n);
  };
  std::size_t last_taken = 0;
  for (std::size_t step = 1; taken.contains(numbered(last_taken + 1));) {
    step = taken.contains(numbered(last_taken + 2 * step)) ? 2 * step : 1;
    last_taken += step;
  }
  return *taken.insert(numbered(last_taken + 1)).first;
}

bool mentions(const Expr& e, Var var) { return std::ranges::binary_search(variables_of(e), var); }

bool has_target(const Line& line) { return line.kind == Kind::assign || line.kind == Kind::input; }

}  // namespace

Var Code::variable(Variable wish) {
  wish.name = claim(wish.name, variable_names_);
  variables_.push_back(std::move(wish));
  return variables_.size() - 1;
}

Var Code::flag_for(Var var) {
  const Var flag = variable({variables_[var].name + "_is_set"});
  variables_[var].flag = variables_[flag].name;
  return flag;
}

std::string Code::label(const std::string& wish) { return claim(wish, label_names_); }

std::string Code::text_of(const Expr& e) const {
  return to_infix(e, [&](Var var) { return variables_[var].name; });
}

Var Code::temporary() {
  if (in_use_ == temporaries_.size()) {
    const std::string name = "_t" + std::to_string(in_use_ + 1);
    temporaries_.push_back({variable({.name = name, .is_temporary = true}), 0});
  }
  temporaries_[in_use_].first_line = size();
  return temporaries_[in_use_++].var;
}

Line& Code::add(Line line) {
  if (++lines_made_ > TooLarge::most_lines) throw TooLarge();
  line.origin.at = at;
  line.origin.functions = functions;
  return lines_.emplace_back(std::move(line));
}

Line& Code::add(Kind kind, const Expr& value, Var target) { return add({kind, value, target}); }

Lines Code::cut(std::size_t start) {
  Lines tail(lines_.begin() + start, lines_.end());
  lines_.resize(start);
  return tail;
}

// The lines must run to their end or end the run, and only the first may need the old value.
bool Code::can_compute_in(Var target, std::size_t first_line) const {
  for (std::size_t i = first_line; i < size(); ++i) {
    const Line& line = lines_[i];
    if (line.kind > Kind::fi || (has_target(line) && line.target == target) ||
        (i > first_line && mentions(line.value, target))) {
      return false;
    }
  }
  return true;
}

void Code::move_into(Var target, const Expr& value) {
  const auto live = std::span(temporaries_).first(in_use_);
  const auto source = value.op() != Op::variable
                          ? live.end()
                          : std::ranges::find(live, value.var(), &Temporary::var);
  if (source == live.end() || !can_compute_in(target, source->first_line)) {
    assign(target, value);
    return;
  }
  for (Line& line : std::span(lines_).subspan(source->first_line)) {
    if (has_target(line) && line.target == source->var) line.target = target;
    line.value = rewrite(line.value, [&](const Expr& e) {
      return e.op() == Op::variable && e.var() == source->var ? Expr::variable(target) : e;
    });
  }
}

Value Code::hold(const Value& value) {
  const Var copy = temporary();
  assign(copy, value.expr);
  return {Expr::variable(copy), value.low, value.high};
}

Value Code::input(const Value& range, Input::Kind kind, const std::string& name) {
  add(Kind::input, {}, range.expr.var()).origin.input = {kind, name, within};
  state(range.bounds());
  return range;
}

void Code::state(const Expr& fact) {
  if (!fact.is_true()) add(Kind::assume, fact).origin.role = Origin::Role::representation;
}

bool Code::checks(CheckKind kind) const { return std::ranges::count(left_out_, kind) == 0; }

void Code::require(CheckKind kind, const Expr& holds, bool is_annotation) {
  if (holds.is_true() && kind != CheckKind::assertion) return;
  if (checks(kind)) {
    add({.kind = Kind::check,
         .value = holds,
         .origin = {at, Origin::Role::check, kind, is_annotation}});
  } else {
    add(Kind::assume, holds).text = std::string("no ") + name_of(kind) + " failure";
  }
}

Line& Code::add_checked(Line line, CheckKind kind, const Expr& holds) {
  if (!checks(kind)) require(kind, holds);
  line.origin.role = checks(kind) ? Origin::Role::check : Origin::Role::assumed_check;
  line.origin.kind = kind;
  return add(std::move(line));
}

}  // namespace polycert::c
