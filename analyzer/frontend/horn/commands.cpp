#include "analyzer/frontend/horn/commands.hpp"

#include <algorithm>

#include "analyzer/frontend/horn/sorts.hpp"

namespace polycert::horn {

namespace {

constexpr std::size_t any_number = SIZE_MAX;

struct Shape {
  std::string_view name;
  Command command;
  std::size_t fewest = 0;
  std::size_t most = any_number;
  const char* arguments = "";
};

constexpr Shape shapes[] = {
    {"assert", Command::assertion, 1, 1, " FORMULA"},
    {"rule", Command::rule, 1, 2, " FORMULA [NAME]"},
    {"declare-fun", Command::declare_fun, 3, 3, " NAME (SORT...) Bool"},
    {"declare-const", Command::declare_const, 2, 2, " NAME Bool"},
    {"declare-rel", Command::declare_rel, 2, 2, " NAME (SORT...)"},
    {"declare-var", Command::declare_var, 2, 2, " NAME SORT"},
    {"define-fun", Command::define_fun, 4, 4, " NAME ((NAME SORT)...) SORT TERM"},
    {"define-sort", Command::define_sort, 3, 3, " NAME (NAME...) SORT"},
    {"query", Command::query, 1, any_number, " RELATION [:ATTRIBUTE VALUE]..."},
    // Z3 takes arguments of check-sat as assumptions.
    {"check-sat", Command::check_sat, 0, 0},
    {"push", Command::push, 0, 1, " [NUMERAL]"},
    {"pop", Command::pop, 0, 1, " [NUMERAL]"},
    {"exit", Command::exit, 0, 0},
    {"set-option", Command::set_option},
    {"get-model", Command::get_model},
    {"set-logic", Command::without_effect},
    {"set-info", Command::without_effect},
    {"echo", Command::without_effect},
    {"get-assertions", Command::without_effect},
    {"get-assignment", Command::without_effect},
    {"get-info", Command::without_effect},
    {"get-option", Command::without_effect},
    {"get-proof", Command::without_effect},
    {"get-unsat-assumptions", Command::without_effect},
    {"get-unsat-core", Command::without_effect},
    {"get-value", Command::without_effect},
};

// The first symbol among a command's arguments.
const Sexpr* declared_sort(const Sexpr& command) {
  for (std::size_t i = 1; i < command.items.size(); ++i) {
    const Sexpr* first = &command.items[i];
    while (!first->items.empty()) first = first->items.data();
    if (first->is_symbol()) return first;
  }
  return nullptr;
}

}  // namespace

Command classify(const Sexpr& command) {
  const std::string_view name = command.head();
  if (name.empty() || command.items[0].is_quoted) {
    throw InputError(command.at, "expected a command, not " + quoted(command.text));
  }
  const Shape* shape = std::ranges::find(shapes, name, &Shape::name);
  if (shape == std::end(shapes)) {
    if (name == "declare-sort" || name.starts_with("declare-datatype")) {
      if (const Sexpr* sort = declared_sort(command)) refuse_sort(*sort, command.at);
    }
    throw InputError(command.at, "the command " + quoted(name) + " is not supported");
  }
  const std::size_t count = command.items.size() - 1;
  if (count < shape->fewest || count > shape->most) {
    throw InputError(command.at, "expected (" + std::string(name) + shape->arguments + ")");
  }
  return shape->command;
}

bool must_precede_check(Command command) {
  switch (command) {
    case Command::push:
    case Command::pop:
    case Command::set_option:
    case Command::get_model:
    case Command::exit:
    case Command::without_effect: return false;
    default: return true;
  }
}

}  // namespace polycert::horn
