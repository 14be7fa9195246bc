#include "analyzer/frontend/c/marks.hpp"

#include <map>

#include "analyzer/frontend/c/flow.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

// The `forget` and `read` marks that a path with no write between them joins.
std::vector<bool> exposed_marks(const Lines& lines) {
  const auto next = successors_of(lines);
  std::vector<bool> is_exposed(lines.size());
  std::vector<std::size_t> seen_from(lines.size(), lines.size());
  for (std::size_t start = 0; start < lines.size(); ++start) {
    if (lines[start].kind != Kind::forget) continue;
    for (std::vector<std::size_t> pending{start + 1}; !pending.empty();) {
      const std::size_t i = pending.back();
      pending.pop_back();
      if (i == lines.size() || std::exchange(seen_from[i], start) == start) continue;
      if (lines[i].kind >= Kind::forget && lines[i].target == lines[start].target) {
        if (lines[i].kind != Kind::read) continue;
        is_exposed[start] = is_exposed[i] = true;
      }
      pending.insert(pending.end(), next[i].begin(), next[i].end());
    }
  }
  return is_exposed;
}

}  // namespace

Lines resolve_marks(const Lines& lines, Code& code) {
  const std::vector<bool> is_exposed = exposed_marks(lines);
  const bool is_checked = code.checks(CheckKind::uninitialized);
  std::map<Var, Var> flags;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Var var = lines[i].target;
    if (is_checked && is_exposed[i] && !flags.contains(var)) {
      flags[var] = code.flag_for(var);
    }
  }
  const std::size_t start = code.size();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Line& line = lines[i];
    const auto flag = flags.find(line.target);
    code.at = line.origin.at;
    code.functions = line.origin.functions;
    if (line.kind < Kind::forget) {
      code.append({line});
    } else if (line.kind == Kind::written) {
      if (flag != flags.end()) code.assign(flag->second, Expr::number(1));
    } else if (!is_exposed[i]) {
      continue;
    } else if (line.kind == Kind::read) {
      if (!is_checked) continue;
      code.require(CheckKind::uninitialized,
                   !line.value || equal(Expr::variable(flag->second), Expr::number(1)));
    } else if (is_checked) {
      code.assign(line.target, Expr::number(0));
      code.assign(flag->second, Expr::number(0));
    } else {
      code.add(Kind::input, {}, line.target).origin = line.origin;
      code.state(line.value);
    }
  }
  return code.cut(start);
}

}  // namespace polycert::c
