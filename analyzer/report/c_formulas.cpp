#include "analyzer/report/c_formulas.hpp"

#include <algorithm>

namespace polycert {

namespace {

constexpr std::string_view length_suffix = ".len";

bool is_name_character(char c) {
  return c == '_' || std::isalnum(c & 0xFF) != 0 || (c & 0x80) != 0;
}

// The whole, unless it is a conjunction.
std::vector<std::string> conjuncts_in(const std::string& formula) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < formula.size(); ++i) {
    depth += formula[i] == '(' ? 1 : formula[i] == ')' ? -1 : 0;
    if (depth == 0 && (formula[i] == '|' || formula[i] == ':')) return {formula};
    if (depth > 0 || formula.compare(i, 3, " & ") != 0) continue;
    parts.push_back(formula.substr(start, i - start));
    start = i + 3;
  }
  parts.push_back(formula.substr(start));
  return parts;
}

// With a procedure's `f.x` and an array's `a.len` in one piece.
std::vector<std::string> names_in(const std::string& formula) {
  std::vector<std::string> names;
  for (const std::string& piece : pieces_of(formula)) {
    const bool joins =
        !names.empty() && (piece == "." ? is_name_character(names.back().back())
                                        : names.back().size() > 1 && names.back().ends_with('.') &&
                                              is_name_character(piece[0]));
    if (!joins) names.emplace_back();
    names.back() += piece;
  }
  return names;
}

}  // namespace

std::vector<std::string> pieces_of(const std::string& text) {
  std::vector<std::string> pieces;
  for (const char c : text) {
    if (pieces.empty() || !is_name_character(c) || !is_name_character(pieces.back().back())) {
      pieces.emplace_back();
    }
    pieces.back() += c;
  }
  return pieces;
}

CFormulas::CFormulas(const c::Translation& translation) {
  for (const c::Variable& variable : translation.variables) {
    variables_.emplace(variable.name, &variable);
    declared_.emplace(variable.function, variable.c_name);
  }
}

const c::Variable* CFormulas::find(std::string_view name) const {
  auto found = variables_.find(name);
  if (found == variables_.end() && name.ends_with(length_suffix)) {
    found = variables_.find(name.substr(0, name.size() - length_suffix.size()));
  }
  return found == variables_.end() ? nullptr : found->second;
}

// Where C names clash, those of other functions are qualified, and the rest stay as they are.
std::string CFormulas::renamed(const std::string& formula, const std::string& running) const {
  const std::vector<std::string> names = names_in(formula);
  std::map<std::string, std::set<const c::Variable*>> namesakes;
  for (const std::string& name : names) {
    if (const c::Variable* variable = find(name)) namesakes[variable->c_name].insert(variable);
  }
  std::string text;
  for (const std::string& name : names) {
    const c::Variable* variable = find(name);
    const bool has_c_name = variable != nullptr && !variable->c_name.empty();
    if (!has_c_name || std::ranges::count(namesakes[variable->c_name], variable->function,
                                          &c::Variable::function) > 1) {
      text += name;
      continue;
    }
    const bool is_hidden =
        namesakes[variable->c_name].size() > 1 || declared_.contains({running, variable->c_name});
    const bool is_qualified = is_hidden && variable->function != running;
    const std::string c_name = (is_qualified ? variable->function + "::" : "") + variable->c_name;
    if (variable->form != c::Variable::Form::pointer || name != variable->name) {
      text += c_name + name.substr(variable->name.size());
    } else if (variable->unit == 1) {
      text += "offset(" + c_name + ")";
    } else {
      text += "(offset(" + c_name + ") / " + std::to_string(variable->unit) + ")";
    }
  }
  return text;
}

std::string CFormulas::without_temporaries(const std::string& formula) const {
  const auto is_temporary = [&](const std::string& name) {
    return find(name) != nullptr && find(name)->is_temporary;
  };
  const auto is_from_c = [&](const std::string& name) {
    return find(name) != nullptr && !find(name)->c_name.empty();
  };
  std::string kept;
  for (const std::string& part : conjuncts_in(formula)) {
    const std::vector<std::string> names = names_in(part);
    const bool is_bookkeeping =
        part.find(" = ") != std::string::npos && std::ranges::none_of(names, is_from_c);
    if (!is_bookkeeping && std::ranges::none_of(names, is_temporary)) {
      kept += (kept.empty() ? "" : " & ") + part;
    }
  }
  return kept.empty() && !formula.empty() ? "true" : kept;
}

}  // namespace polycert
