#include "analyzer/frontend/horn/terms.hpp"

#include <algorithm>
#include <unordered_set>

#include "analyzer/frontend/horn/builtins.hpp"
#include "analyzer/frontend/text/counted.hpp"

namespace polycert::horn {

namespace {

// Macros that call each other twice with new arguments grow exponentially.
constexpr std::size_t most_expanded_bytes = std::size_t{32} << 20;

bool is_reserved(std::string_view name) {
  return is_builtin(name) || name == "true" || name == "false" || name == "let" ||
         name == "forall" || name == "exists" || name == "!";
}

// The items of `((name x) ...)`, whose names differ.
const std::vector<Sexpr>& named_pairs(const Sexpr& list, const char* shape) {
  if (!list.is_list()) throw InputError(list.at, std::string("expected a list of ") + shape);
  std::unordered_set<std::string_view> names;
  for (const Sexpr& pair : list.items) {
    if (pair.items.size() != 2 || !pair.items[0].is_symbol()) {
      throw InputError(pair.at, std::string("expected ") + shape);
    }
    if (!names.insert(pair.head()).second) {
      throw InputError(pair.items[0].at, quoted(pair.head()) + " is bound twice");
    }
  }
  return list.items;
}

void require_binder_shape(const Sexpr& e) {
  if (e.items.size() == 3) return;
  throw InputError(e.at, quoted(e.head()) + " takes a list of names and one term");
}

void limit_height(std::size_t height, std::size_t limit, Position at) {
  if (height <= limit) return;
  throw InputError(at,
                   "with its lets and macros expanded, this term nests deeper than the limit of " +
                       std::to_string(limit));
}

}  // namespace

void TermReader::declare(const Sexpr& name, std::vector<Sort> parameters, PredicateId predicate) {
  add_function(name, {std::move(parameters), predicate});
}

void TermReader::define(Sexpr command) {
  variables_.clear();
  const std::vector<Binding> parameters = fresh_variables(command.items[2]);
  Function macro{variables_};
  const Sort sort = read_sort(command.items[3]);
  require_sort(read_within(parameters, command.items[4]), sort, command.items[4].at);
  const Sexpr name = command.items[1];
  macro.definition = std::move(command);
  add_function(name, std::move(macro));
}

TermReader::Assertion TermReader::read_assertion(const Sexpr& formula) {
  variables_.clear();
  expansions_.clear();
  const Term term = read(formula);
  require_sort(term, Sort::boolean, formula.at);
  return {term, variables_};
}

void TermReader::add_function(const Sexpr& name, Function function) {
  if (!name.is_symbol()) throw InputError(name.at, "expected a name");
  // Not every solver has `abs`, so people define their own.
  if (is_reserved(name.text) && name.text != "abs") {
    throw InputError(name.at, quoted(name.text) + " is built in");
  }
  if (!functions_.emplace(name.text, std::move(function)).second) {
    throw InputError(name.at, quoted(name.text) + " is declared twice");
  }
}

Term TermReader::read(const Sexpr& e) {
  limit_height(++depth_, limits::smtlib_nesting, e.at);
  Term term = e.is_list() ? read_list(e) : read_leaf(e);
  limit_height(term.height, limits::expression_height, e.at);
  --depth_;
  return term;
}

Term TermReader::read_leaf(const Sexpr& e) {
  using Kind = Sexpr::Kind;
  if (e.kind == Kind::numeral) return {Expr::number(Integer::parse(e.text))};
  if (e.kind == Kind::symbol) {
    const auto bound = scope_.find(e.text);
    if (bound != scope_.end() && !bound->second.empty()) return bound->second.back();
    if (e.text == "true" || e.text == "false") return {Expr::truth(e.text == "true")};
    return call(function_named(e), e, {});
  }
  const bool is_real = e.kind == Kind::decimal && e.text.find('.') != std::string_view::npos;
  if (!is_real && e.kind != Kind::bits && e.kind != Kind::string) {
    throw InputError(e.at, "expected a term, not " + quoted(e.text));
  }
  const std::string sort = is_real ? "Real" : e.kind == Kind::bits ? "BitVec" : "String";
  throw InputError(e.at,
                   quoted(e.text) + " has the sort " + sort + ": only Int and Bool are supported");
}

Term TermReader::read_list(const Sexpr& e) {
  if (e.items.empty() || !e.items[0].is_symbol()) {
    throw InputError(e.at, "expected a term, not " + quoted(e.text));
  }
  const std::string_view name = e.head();
  if (name == "let") return read_let(e);
  if (name == "forall" || name == "exists") return read_quantifier(e);
  if (name == "!") {
    if (e.items.size() < 2) throw InputError(e.at, "'!' takes a term and its attributes");
    return read(e.items[1]);
  }
  if (const auto bound = scope_.find(name);
      bound != scope_.end() && !bound->second.empty() && !is_builtin(name)) {
    throw InputError(e.items[0].at, quoted(name) + " is a variable here, not a function");
  }
  const Function* function =
      is_builtin(name) && !functions_.contains(name) ? nullptr : &function_named(e.items[0]);
  std::vector<Term> operands;
  std::size_t height = 0;
  for (std::size_t i = 1; i < e.items.size(); ++i) {
    height = std::max(height, operands.emplace_back(read(e.items[i])).height + 1);
  }
  Term result =
      function ? call(*function, e, std::move(operands)) : apply_builtin(e, std::move(operands));
  result.height = std::max(result.height, height);
  return result;
}

Term TermReader::read_let(const Sexpr& e) {
  require_binder_shape(e);
  std::vector<Binding> bindings;
  for (const Sexpr& pair : named_pairs(e.items[1], "(name term)")) {
    bindings.emplace_back(pair.head(), read(pair.items[1]));
  }
  return read_within(bindings, e.items[2]);
}

Term TermReader::read_quantifier(const Sexpr& e) {
  require_binder_shape(e);
  const Term body = read_within(fresh_variables(e.items[1]), e.items[2]);
  require_sort(body, Sort::boolean, e.items[2].at);
  const auto kind = e.head() == "forall" ? Structure::Kind::forall : Structure::Kind::exists;
  return {{}, std::make_shared<Structure>(Structure{kind, e.at, {body}}), body.height + 1};
}

Term TermReader::read_within(const std::vector<Binding>& bindings, const Sexpr& body) {
  for (const auto& [name, value] : bindings) scope_[name].push_back(value);
  Term result = read(body);
  for (const auto& [name, value] : bindings) scope_[name].pop_back();
  return result;
}

std::vector<TermReader::Binding> TermReader::fresh_variables(const Sexpr& sorted_names) {
  std::vector<Binding> bindings;
  for (const Sexpr& pair : named_pairs(sorted_names, "(name sort)")) {
    const Sort sort = variables_.emplace_back(read_sort(pair.items[1]));
    bindings.emplace_back(pair.head(), Term{Expr::variable(variables_.size() - 1, sort)});
  }
  return bindings;
}

const TermReader::Function& TermReader::function_named(const Sexpr& name) const {
  const auto found = functions_.find(name.text);
  if (found != functions_.end()) return found->second;
  throw InputError(name.at, quoted(name.text) + (is_reserved(name.text) ? " cannot stand here"
                                                                        : " is not declared"));
}

Term TermReader::call(const Function& function, const Sexpr& e, std::vector<Term> arguments) {
  const std::size_t count = function.parameters.size();
  if (arguments.size() != count) {
    throw InputError(e.at, quoted(e.is_list() ? e.head() : e.text) + " takes " +
                               counted(count, "argument") + ", not " +
                               std::to_string(arguments.size()));
  }
  for (std::size_t i = 0; i < count; ++i) {
    require_sort(arguments[i], function.parameters[i], e.items[i + 1].at);
  }
  if (!function.predicate) return expand(function, e, std::move(arguments));
  Structure atom{Structure::Kind::atom, e.at, {}, {*function.predicate}};
  for (std::size_t i = 0; i < count; ++i) {
    atom.atom.arguments.push_back(plain_of(arguments[i], e.items[i + 1].at));
  }
  return {{}, std::make_shared<Structure>(std::move(atom))};
}

Term TermReader::expand(const Function& macro, const Sexpr& e, std::vector<Term> arguments) {
  std::vector<const void*> key{&macro};
  std::vector<Binding> bindings;
  for (const Term& argument : arguments) {
    key.push_back(argument.id());
    bindings.emplace_back(macro.definition.items[2].items[bindings.size()].head(), argument);
  }
  if (const auto known = expansions_.find(key); known != expansions_.end()) {
    return known->second.result;
  }
  const Sexpr& body = macro.definition.items[4];
  if ((expanded_bytes_ += body.text.size()) > most_expanded_bytes) {
    throw InputError(e.at, "the macros expand to more text than the limit of " +
                               std::to_string(most_expanded_bytes >> 20) + " MiB");
  }
  const std::size_t variables_before = variables_.size();
  Scope outer = std::exchange(scope_, {});
  Term result = read_within(bindings, body);
  scope_ = std::move(outer);
  // Each expansion of a quantifier binds variables of its own.
  if (variables_.size() == variables_before) expansions_[key] = {std::move(arguments), result};
  return result;
}

}  // namespace polycert::horn
