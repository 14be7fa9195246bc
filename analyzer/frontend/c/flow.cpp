#include "analyzer/frontend/c/flow.hpp"

#include <map>

namespace polycert::c {

std::vector<std::vector<std::size_t>> successors_of(const Lines& lines) {
  using Kind = Line::Kind;
  std::map<std::string, std::size_t> labels;
  std::vector<std::size_t> closer(lines.size());  // The `else`, `fi` or `od` that comes next.
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Kind kind = lines[i].kind;
    if (kind == Kind::label) labels[lines[i].text] = i;
    if (kind == Kind::otherwise || kind == Kind::fi || kind == Kind::od) {
      closer[open.back()] = i;
      open.pop_back();
    }
    if (kind == Kind::if_then || kind == Kind::otherwise || kind == Kind::loop) open.push_back(i);
  }
  std::vector<std::vector<std::size_t>> next(lines.size() + 1);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool is_certain = lines[i].value.is_true();
    switch (lines[i].kind) {
      case Kind::loop: open.push_back(i); [[fallthrough]];
      case Kind::if_then:
        next[i] = {i + 1};
        if (!is_certain) next[i].push_back(closer[i] + 1);
        break;
      case Kind::od:
        next[i] = {open.back()};
        open.pop_back();
        break;
      case Kind::otherwise: next[i] = {closer[i]}; break;
      case Kind::leave: next[i] = {closer[open.back()] + 1}; break;
      case Kind::jump:
        next[i] = {labels.at(lines[i].text)};
        if (!is_certain) next[i].push_back(i + 1);
        break;
      case Kind::end: break;
      default: next[i] = {i + 1};
    }
  }
  return next;
}

}  // namespace polycert::c
