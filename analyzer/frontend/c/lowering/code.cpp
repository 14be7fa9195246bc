#include "analyzer/frontend/c/lowering/code.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analyzer/frontend/text/source.hpp"

namespace polycert::c {
namespace {

using Role = Origin::Role;

constexpr std::string_view temporary_prefix = "_t";

bool is_reserved(const std::string& name) {
  constexpr std::array words{"option", "skip",    "end",      "break", "input", "print", "array",
                             "assume", "assert",  "if",       "then",  "else",  "fi",    "while",
                             "do",     "od",      "goto",     "true",  "false", "mod",   "not",
                             "nand",   "and",     "or",       "call",  "local", "in",    "forget",
                             "return", "returns", "procedure"};
  return std::ranges::count(words, lower_case(name)) > 0;
}

}  // namespace

std::string Code::unique(std::string wanted, std::set<std::string>& taken) {
  std::ranges::replace_if(
      wanted, [](unsigned char c) { return c >= 0x80 || std::isalnum(c) == 0; }, '_');
  if (wanted.empty() || wanted.starts_with(temporary_prefix) || is_digit(wanted[0]))
    wanted.insert(0, "v");
  if (is_reserved(wanted)) wanted += "_";
  std::string name = wanted;
  while (globals_.contains(name) || !taken.insert(name).second) {
    name = fmt::format("{}_{}", wanted, 2 + namesakes_[procedure_ + "." + wanted]++);
  }
  return name;
}

std::string Code::global(Variable variable) {
  variable.name = unique(variable.name, globals_);
  return variables_.emplace_back(std::move(variable)).name;
}

std::string Code::local(Variable variable) {
  std::string name = unique(variable.name, locals_);
  variable.function = origin.function;
  variable.name = name;
  for (std::string* own : {&variable.name, &variable.object, &variable.flag}) {
    if (!own->empty()) own->insert(0, procedure_ + ".");
  }
  variables_.push_back(std::move(variable));
  return name;
}

std::string Code::temporary() {
  if (next_temporary_ == temporaries_.size()) {
    const std::string& name =
        temporaries_.emplace_back(fmt::format("{}{}", temporary_prefix, next_temporary_ + 1));
    locals_.insert(name);
    variables_.push_back(
        {.name = procedure_.empty() ? name : procedure_ + "." + name, .is_temporary = true});
  }
  return temporaries_[next_temporary_++];
}

bool Code::reads_only_temporaries(const Number& number) {
  return std::ranges::all_of(
      number.terms(), [](const auto& term) { return term.first.starts_with(temporary_prefix); });
}

void Code::begin_procedure(const std::string& name) {
  procedure_ = name;
  locals_.clear();
  temporaries_.clear();
  reuse_temporaries();
  heading_ = lines_.size();
  line("");
  ++depth_;
}

void Code::end_procedure(const std::vector<std::string>& parameters,
                         const std::vector<std::string>& results) {
  for (const std::string& name : parameters) locals_.erase(name);
  for (const std::string& name : results) locals_.erase(name);
  std::string& heading = lines_[heading_].text;
  heading = fmt::format("procedure {}({})", procedure_, fmt::join(parameters, ", "));
  if (!results.empty()) heading += fmt::format(" returns ({})", fmt::join(results, ", "));
  if (!locals_.empty()) heading += fmt::format(" local ({})", fmt::join(locals_, ", "));
  heading += " do";
  --depth_;
  line("od");
}

void Code::line(std::string text, Role role) {
  lines_.push_back({std::move(text), origin, depth_});
  lines_.back().origin.role = role;
}

void Code::input_line(std::string text, Input input) {
  line(std::move(text));
  lines_.back().origin.input = std::move(input);
}

void Code::assign(const std::string& target, const Number& value) {
  const std::string text = value.text();
  if (text != target) line(target + " := " + text);
}

void Code::assign_together(std::vector<Assignment> assignments) {
  std::erase_if(assignments, [](const Assignment& one) { return one.value.text() == one.target; });
  for (auto later = assignments.begin(); later != assignments.end(); ++later) {
    const auto is_read = [&](const Assignment& one) {
      return later->value.text().find(one.target) != std::string::npos;
    };
    if (std::any_of(assignments.begin(), later, is_read))
      later->value = compute(later->value.text(), later->value.range());
  }
  for (const Assignment& one : assignments) assign(one.target, one.value);
}

Number Code::compute(const std::string& expression, const Range& range) {
  const std::string name = temporary();
  line(name + " := " + expression);
  return {name, range};
}

Number Code::copy(const Number& number) {
  return reads_only_temporaries(number) ? number : compute(number.text(), number.range());
}

Number Code::input(Input input, const Range& range) {
  const std::string name = temporary();
  input_line(fmt::format("{} := any({}, {})", name, range.low.str(), range.high.str()),
             std::move(input));
  return {name, range};
}

bool Code::checks(CheckKind kind) const { return std::ranges::count(left_out_, kind) == 0; }

void Code::check(CheckKind kind, const Number& holds) {
  if (!checks(kind)) return assume(holds);
  // An assertion counts even where it plainly holds.
  if (holds.is(1) && kind != CheckKind::assertion) return;
  const Position at = origin.site.at;
  std::string text =
      fmt::format("assert {}  // {} at {}:{}", holds.text(), name_of(kind), at.line, at.column);
  if (!lines_.empty() && lines_.back().text == text &&
      lines_.back().origin.written == origin.written)
    return;
  line(std::move(text), Role::check);
  lines_.back().origin.kind = kind;
}

void Code::guess(const Number& holds, std::string doubt) {
  if (holds.is(1)) return;
  line("assert " + holds.text() + "  // guess", Role::guess);
  lines_.back().origin.doubt = std::move(doubt);
}

void Code::assume(const Number& holds) {
  if (!holds.is(1)) line("assume " + holds.text());
}

void Code::state(const Number& number, const Range& range) {
  if (number.is_constant()) return;
  line(fmt::format("assume {0} >= {1} & {0} <= {2}", number.operand(), range.low.str(),
                   range.high.str()),
       Role::representation);
}

void Code::when(const Number& condition, const std::function<void()>& then,
                const std::function<void()>& otherwise) {
  if (condition.is_constant()) {
    if (const auto& chosen = condition.is(0) ? otherwise : then) chosen();
    return;
  }
  const auto indented = [&](const std::function<void()>& write) {
    ++depth_;
    write();
    --depth_;
  };
  line("if " + condition.text() + " then");
  indented(then);
  if (otherwise) {
    line("else");
    indented(otherwise);
  }
  line("fi");
}

std::string Code::label() { return fmt::format("L{}", ++labels_); }

void Code::place(const std::string& label) {
  if (!lines_.empty() && lines_.back().text == "goto " + label) lines_.pop_back();
  line(label + ":");
  lines_.back().label = label;
}

void Code::jump(const std::string& label, const Number& condition) {
  if (condition.is(0)) return;
  line((condition.is_constant() ? "" : "if " + condition.text() + " ") + "goto " + label);
}

void Code::finish(Translation& translation) {
  std::set<std::string_view> targets;
  for (const Line& one : lines_) {
    const std::string_view text = one.text;
    if (const std::size_t at = text.rfind("goto L"); at != std::string_view::npos)
      targets.insert(text.substr(at + 5));
  }
  for (Line& one : lines_) {
    if (!one.label.empty() && !targets.contains(one.label)) continue;
    translation.text.append(2 * one.depth, ' ').append(one.text).append("\n");
    translation.origins.push_back(std::move(one.origin));
  }
  translation.variables = std::move(variables_);
}

}  // namespace polycert::c
