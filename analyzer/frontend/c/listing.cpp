#include "analyzer/frontend/c/listing.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

std::string text_of(const Line& line, const Code& code) {
  const std::string value = code.text_of(line.value);
  const auto target = [&] { return code.variables()[line.target].name; };
  switch (line.kind) {
    case Kind::assign: return target() + " := " + value;
    case Kind::input: return "input " + target();
    case Kind::assume: return "assume " + value;
    case Kind::check: return "assert " + value;
    case Kind::if_then: return "if " + value + " then";
    case Kind::otherwise: return "else";
    case Kind::fi: return "fi";
    case Kind::store: return target() + "[" + code.text_of(line.index) + "] := " + value;
    case Kind::declare: return "array " + target() + "[" + value + "]";
    case Kind::print: return "print " + value;
    case Kind::loop: return "while " + value + " do";
    case Kind::od: return "od";
    case Kind::leave: return "break";
    case Kind::label: return line.text + ":";
    case Kind::jump: return (line.value.is_true() ? "" : "if " + value + " ") + "goto " + line.text;
    case Kind::comment: return "// " + line.text;
    default: return "end";
  }
}

std::string remark_on(const Line& line) {
  const Origin& origin = line.origin;
  const std::string at = std::to_string(origin.at.line) + ":" + std::to_string(origin.at.column);
  if (origin.role == Origin::Role::check) return name_of(origin.kind) + (" at " + at);
  if (line.kind == Kind::loop) return "loop at " + at;
  if (line.kind != Kind::input) return line.kind == Kind::assume ? line.text : "";
  switch (origin.input->kind) {
    case Input::Kind::call: return origin.input->name + "()";
    case Input::Kind::parameter: return "a parameter";
    case Input::Kind::external: return "defined elsewhere";
    case Input::Kind::uninitialized: return "uninitialised";
    case Input::Kind::order: return "the order of evaluation";
    case Input::Kind::watch: return "any one cell, while it is unwritten";
    default: return "in place of " + origin.input->name;
  }
}

}  // namespace

void print(const Lines& lines, const Code& code, Translation& translation) {
  std::size_t depth = 0;
  for (const Line& line : lines) {
    if (line.kind == Kind::otherwise || line.kind == Kind::fi || line.kind == Kind::od) --depth;
    const std::string remark = remark_on(line);
    translation.text += std::string(2 * depth, ' ') + text_of(line, code) +
                        (remark.empty() ? "" : "  // " + remark) + "\n";
    translation.origins.push_back(line.origin);
    if (line.kind == Kind::otherwise || line.kind == Kind::if_then || line.kind == Kind::loop) {
      ++depth;
    }
  }
}

}  // namespace polycert::c
