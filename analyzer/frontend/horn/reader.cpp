#include "analyzer/frontend/horn/reader.hpp"

#include "analyzer/frontend/horn/assertion_stack.hpp"
#include "analyzer/frontend/horn/commands.hpp"
#include "analyzer/frontend/horn/terms.hpp"
#include "analyzer/frontend/text/counted.hpp"

namespace polycert::horn {

namespace {

using SharedSexpr = std::shared_ptr<const Sexpr>;

constexpr std::size_t most_level_digits = 9;

// "the 'check-sat' of line 3".
std::string mention(const Sexpr& command) {
  return "the " + quoted(command.head()) + " of line " + std::to_string(command.at.line);
}

// The argument of `push` or `pop`.
std::uint64_t levels_of(const Sexpr& command) {
  if (command.items.size() == 1) return 1;
  const Sexpr& count = command.items[1];
  if (!count.is_natural() || count.text.size() > most_level_digits) {
    throw InputError(count.at, "expected a number of levels, from 0 to 999999999");
  }
  return std::stoull(std::string(count.text));
}

bool makes_declarations_global(const Sexpr& option) {
  if (option.items.size() < 3 || option.items[2].text == "false") return false;
  // Z3 ignores case in an option's name, and takes `_` for `-`.
  std::string name = lower_case(option.items[1].text);
  std::ranges::replace(name, '_', '-');
  return name == ":global-declarations" || name == ":global-decls";
}

void require_attributes(const Sexpr& query) {
  for (std::size_t i = 2; i < query.items.size(); i += 2) {
    if (query.items[i].kind != Sexpr::Kind::keyword || i + 1 == query.items.size()) {
      throw InputError(query.items[i].at, "expected an attribute and its value");
    }
  }
}

class Reader {
 public:
  Problem read(std::string_view text) {
    Cursor cursor(text);
    while (std::optional<Sexpr> command = read_sexpr(cursor)) {
      const Command kind = classify(*command);
      if (kind == Command::exit) break;
      const auto shared = std::make_shared<const Sexpr>(std::move(*command));
      require_order(kind, shared);
      execute(kind, shared);
    }
    if (first_rule_ && !check_) {
      throw InputError(first_rule_->at, "the file has rules but no 'query'");
    }
    if (first_rule_) stack_.problem().dialect = Dialect::rules;
    return std::move(stack_.problem());
  }

 private:
  // A script asks one question, in one dialect.
  void require_order(Command kind, const SharedSexpr& command) {
    const bool is_check = kind == Command::check_sat || kind == Command::query;
    if (check_ && must_precede_check(kind)) {
      throw InputError(command->at,
                       quoted(command->head()) + " comes after " + mention(*check_) +
                           (is_check ? ": a file may ask only one question"
                                     : ", which speaks only of what stands before it"));
    }
    if (is_check) check_ = command;
    if (!first_assertion_ && (kind == Command::assertion || kind == Command::check_sat)) {
      first_assertion_ = command;
    }
    if (!first_rule_ && (kind == Command::rule || kind == Command::query)) first_rule_ = command;
    if (!first_assertion_ || !first_rule_) return;
    throw InputError(command->at,
                     quoted(command->head()) + " cannot be mixed with " +
                         mention(command == first_rule_ ? *first_assertion_ : *first_rule_) +
                         ": write either 'assert' and 'check-sat', or 'rule' and 'query'");
  }

  void execute(Command kind, const SharedSexpr& command) {
    const std::vector<Sexpr>& items = command->items;
    Signature& signature = stack_.signature();
    TermReader terms(signature, command, expanded_bytes_);
    switch (kind) {
      case Command::declare_fun: declare_function(items[1], sorts_in(items[2]), items[3]); break;
      case Command::declare_const: declare_function(items[1], {}, items[2]); break;
      case Command::declare_rel: declare(items[1], sorts_in(items[2]), true); break;
      case Command::declare_var:
        signature.add(items[1],
                      {Function::Kind::rule_variable, {}, signature.sorts.read(items[2])});
        break;
      case Command::define_fun:
        signature.add(items[1], terms.read_macro(items[2], items[3], items[4]));
        break;
      case Command::define_sort: signature.sorts.define(items[1], items[2], items[3]); break;
      case Command::assertion:
        stack_.add(clauses_of(terms.read_assertion(items[1])), command->at);
        break;
      case Command::rule: add_rule(*command, terms); break;
      case Command::query: add_query(*command, terms); break;
      case Command::push: push(*command); break;
      case Command::pop: pop(*command); break;
      case Command::set_option:
        if (makes_declarations_global(*command)) global_declarations_ = command;
        break;
      case Command::get_model: stack_.problem().asks_for_model = true; break;
      case Command::check_sat:
      case Command::exit:
      case Command::without_effect: break;
    }
  }

  std::vector<ExprType> sorts_in(const Sexpr& list) {
    if (!list.is_list()) throw InputError(list.at, "expected a list of sorts");
    std::vector<ExprType> sorts;
    sorts.reserve(list.items.size());
    for (const Sexpr& sort : list.items) sorts.push_back(stack_.signature().sorts.read(sort));
    return sorts;
  }

  void declare_function(const Sexpr& name, std::vector<ExprType> parameters, const Sexpr& result) {
    if (stack_.signature().sorts.read(result) != Sort::boolean) {
      throw InputError(result.at, quoted(name.text) +
                                      " has the sort Int, but only predicates can be declared; "
                                      "bind a variable with forall");
    }
    declare(name, std::move(parameters), false);
  }

  void declare(const Sexpr& name, std::vector<ExprType> parameters, bool is_relation) {
    is_relation_.resize(stack_.declare(name, std::move(parameters)));
    is_relation_.push_back(is_relation);
  }

  void add_rule(const Sexpr& command, TermReader& terms) {
    if (command.items.size() == 3 && !command.items[2].is_symbol()) {
      throw InputError(command.items[2].at, "expected the rule's name");
    }
    std::vector<Clause> clauses = clauses_of(terms.read_rule(command.items[1]));
    if (clauses[0].is_query()) {
      throw InputError(command.at, "a rule must conclude a relation; ask with 'query'");
    }
    add_over_relations(std::move(clauses), command.at);
  }

  void add_query(const Sexpr& command, TermReader& terms) {
    require_attributes(command);
    const Sexpr& goal = command.items[1];
    const Function* named =
        goal.is_symbol() ? stack_.signature().functions.find(goal.text) : nullptr;
    if (named != nullptr && named->kind == Function::Kind::predicate) {
      const Atom premise{named->predicate, variables_with(named->parameters)};
      add_over_relations({Clause{named->parameters, {premise}}}, command.at);
      return;
    }
    std::vector<Clause> clauses = clauses_of(negated(terms.read_rule(goal), goal.at));
    if (!clauses[0].is_query()) {
      throw InputError(goal.at, "not a Horn clause: a query cannot negate a relation");
    }
    add_over_relations(std::move(clauses), command.at);
  }

  // To Z3, what `declare-fun` declares is an unknown of the rules, not something that they derive.
  void add_over_relations(std::vector<Clause> clauses, Position at) {
    const auto require_relation = [&](const Atom& atom) {
      if (is_relation_[atom.predicate]) return;
      throw InputError(at, quoted(stack_.problem().system.predicates[atom.predicate].name) +
                               " is not a relation; declare it with 'declare-rel'");
    };
    for (const Clause& clause : clauses) {
      for (const Atom& premise : clause.premises) require_relation(premise);
      if (clause.head) require_relation(*clause.head);
    }
    stack_.add(std::move(clauses), at);
  }

  void push(const Sexpr& command) {
    const std::uint64_t levels = levels_of(command);
    depth_ += levels;
    if (!check_) stack_.push(levels);
  }

  void pop(const Sexpr& command) {
    const std::uint64_t levels = levels_of(command);
    if (levels > depth_) {
      throw InputError(command.at, "'pop' removes " + counted(levels, "level") +
                                       ", but 'push' has left " + std::to_string(depth_));
    }
    depth_ -= levels;
    if (check_) return;
    if (global_declarations_) {
      throw InputError(command.at, "'pop' is not supported with the global declarations of " +
                                       mention(*global_declarations_));
    }
    const std::size_t clauses = stack_.problem().system.clauses.size();
    stack_.pop(levels);
    if (first_rule_ && stack_.problem().system.clauses.size() < clauses) {
      throw InputError(command.at,
                       "this 'pop' would withdraw a rule, but Z3 keeps a rule in force after "
                       "'pop'; delete the rule or the 'pop'");
    }
  }

  AssertionStack stack_;
  std::vector<bool> is_relation_;  // By predicate.
  std::uint64_t depth_ = 0;        // Unlike the stack, it goes on changing after the check.
  std::size_t expanded_bytes_ = 0;
  SharedSexpr check_;            // The `check-sat` or `query`.
  SharedSexpr first_assertion_;  // An `assert` or `check-sat`.
  SharedSexpr first_rule_;       // A `rule` or `query`.
  SharedSexpr global_declarations_;
};

}  // namespace

Problem read(std::string_view text) { return Reader().read(text); }

}  // namespace polycert::horn
