#include "analyzer/frontend/horn/reader.hpp"

#include <algorithm>
#include <array>

#include "analyzer/frontend/horn/builtins.hpp"
#include "analyzer/frontend/horn/terms.hpp"

namespace polycert::horn {

namespace {

constexpr std::array<std::string_view, 8> without_effect{"set-logic", "set-info",  "set-option",
                                                         "check-sat", "get-model", "get-proof",
                                                         "get-info",  "echo"};

void require_shape(const Sexpr& command, std::size_t arguments, const char* shape) {
  if (command.items.size() == arguments + 1) return;
  throw InputError(command.at, "expected (" + std::string(command.head()) + " " + shape + ")");
}

class Reader {
 public:
  Problem read(std::string_view text) {
    Cursor cursor(text);
    while (std::optional<Sexpr> command = read_sexpr(cursor)) {
      if (command->head() == "exit") break;
      execute(std::move(*command));
    }
    return std::move(problem_);
  }

 private:
  void execute(Sexpr command) {
    const std::string_view name = command.head();
    const std::vector<Sexpr>& items = command.items;
    if (name == "assert") {
      require_shape(command, 1, "FORMULA");
      add_assertion(command);
    } else if (name == "declare-fun") {
      require_shape(command, 3, "NAME (SORT...) Bool");
      if (!items[2].is_list()) throw InputError(items[2].at, "expected a list of sorts");
      declare(items[1], items[2].items, items[3]);
    } else if (name == "declare-const") {
      require_shape(command, 2, "NAME Bool");
      declare(items[1], {}, items[2]);
    } else if (name == "define-fun") {
      require_shape(command, 4, "NAME ((NAME SORT)...) SORT TERM");
      terms_.define(std::move(command));
    } else if (std::ranges::count(without_effect, name) == 0) {
      refuse(command);
    }
  }

  [[noreturn]] static void refuse(const Sexpr& command) {
    const std::string_view name = command.head();
    if (name.empty())
      throw InputError(command.at, "expected a command, not " + quoted(command.text));
    std::string message = "the command " + quoted(name) + " is not supported";
    if (name.ends_with("-sort") || name.starts_with("declare-datatype")) {
      if (const Sexpr* sort = declared_sort(command)) refuse_sort(*sort, command.at);
    } else if (name == "declare-rel" || name == "declare-var" || name == "rule" ||
               name == "query") {
      message += ": write Horn clauses with declare-fun, assert and forall";
    }
    throw InputError(command.at, message);
  }

  // The first symbol among a command's arguments.
  static const Sexpr* declared_sort(const Sexpr& command) {
    for (std::size_t i = 1; i < command.items.size(); ++i) {
      const Sexpr* first = &command.items[i];
      while (!first->items.empty()) first = first->items.data();
      if (first->is_symbol()) return first;
    }
    return nullptr;
  }

  void declare(const Sexpr& name, const std::vector<Sexpr>& sorts, const Sexpr& result) {
    Predicate predicate{std::string(name.text)};
    for (const Sexpr& sort : sorts) predicate.parameters.push_back(read_sort(sort));
    if (read_sort(result) != Sort::boolean) {
      throw InputError(result.at, quoted(name.text) +
                                      " has the sort Int, but only predicates can be declared; "
                                      "bind a variable with forall");
    }
    terms_.declare(name, predicate.parameters, problem_.system.predicates.size());
    problem_.system.predicates.push_back(std::move(predicate));
  }

  void add_assertion(const Sexpr& command) {
    const auto [formula, variables] = terms_.read_assertion(command.items[1]);
    std::vector<Clause> clauses = clauses_of(formula, variables);
    const bool is_query = clauses[0].is_query();
    ++asserts_;
    for (Clause& clause : clauses) {
      if (is_query) clause.check = problem_.checks.size();
      problem_.system.clauses.push_back(std::move(clause));
      problem_.assert_numbers.push_back(asserts_);
      problem_.positions.push_back(command.at);
    }
    if (is_query) problem_.checks.push_back({command.at, CheckKind::assertion});
  }

  Problem problem_;
  TermReader terms_;
  std::uint32_t asserts_ = 0;
};

}  // namespace

Problem read(std::string_view text) { return Reader().read(text); }

}  // namespace polycert::horn
