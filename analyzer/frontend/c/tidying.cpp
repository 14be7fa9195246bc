#include "analyzer/frontend/c/tidying.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "analyzer/frontend/c/flow.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

void remove_idle_jumps(Lines& lines) {
  const auto next = successors_of(lines);
  const auto is_idle = [&](std::size_t jump) {
    for (std::size_t i = jump + 1; i < lines.size(); i = next[i][0]) {
      if (i == next[jump][0]) return true;
      const Kind kind = lines[i].kind;
      if (kind != Kind::label && kind != Kind::fi && kind != Kind::otherwise) break;
    }
    return false;
  };
  Lines kept;
  std::set<std::string> used;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].kind == Kind::jump && is_idle(i)) continue;
    if (lines[i].kind == Kind::jump) used.insert(lines[i].text);
    kept.push_back(lines[i]);
  }
  std::erase_if(kept,
                [&](const Line& l) { return l.kind == Kind::label && !used.contains(l.text); });
  lines = std::move(kept);
}

// Rewrites the last lines, if they have a shorter form.
bool shorten_tail(Lines& lines) {
  const auto ends_with = [&](std::initializer_list<Kind> kinds) {
    return lines.size() >= kinds.size() &&
           std::ranges::equal(std::span(lines).last(kinds.size()), kinds, {}, &Line::kind);
  };
  const auto back = [&](std::size_t n) -> Line& { return lines[lines.size() - n]; };
  const auto drop = [&](std::size_t n) { lines.resize(lines.size() - n); };
  if (ends_with({Kind::if_then, Kind::otherwise})) {
    back(2).value = !back(2).value;
    drop(1);
  } else if (ends_with({Kind::otherwise, Kind::fi})) {
    back(2) = back(1);
    drop(1);
  } else if (ends_with({Kind::if_then, Kind::fi})) {
    drop(2);
  } else if (ends_with({Kind::if_then, Kind::check, Kind::fi}) && back(2).value.is_false()) {
    back(2).value = !back(3).value;
    back(3) = back(2);
    drop(2);
  } else if (ends_with({Kind::if_then, Kind::jump, Kind::fi}) && back(2).value.is_true()) {
    back(3).kind = Kind::jump;
    back(3).text = back(2).text;
    drop(2);
  } else if (ends_with({Kind::loop, Kind::if_then, Kind::leave, Kind::fi})) {
    back(4).value = back(4).value && !back(3).value;
    drop(3);
  } else {
    return false;
  }
  return true;
}

}  // namespace

Lines tidy(Lines lines) {
  for (std::size_t before = 0; before != lines.size();) {
    before = lines.size();
    remove_idle_jumps(lines);
    Lines shorter;
    for (Line& line : lines) {
      shorter.push_back(std::move(line));
      while (shorten_tail(shorter)) continue;
    }
    lines = std::move(shorter);
  }
  return lines;
}

}  // namespace polycert::c
