#include "analyzer/frontend/horn/terms.hpp"

#include <algorithm>
#include <unordered_set>

#include "analyzer/frontend/horn/builtins.hpp"
#include "analyzer/frontend/text/counted.hpp"

namespace polycert::horn {

namespace {

// Macros that call each other twice with new arguments grow exponentially.
constexpr std::size_t most_expanded_bytes = std::size_t{32} << 20;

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

Function TermReader::read_macro(const Sexpr& parameters, const Sexpr& sort, const Sexpr& body) {
  const std::vector<Binding> bindings = fresh_variables(parameters);
  const ExprType result = signature_.sorts.read(sort);
  require_sort(read_within(bindings, body), result, body.at);
  Function macro = macro_of(body, result);
  for (const auto& [name, value] : bindings) {
    macro.parameter_names.push_back(name);
    macro.parameters.push_back(value.sort());
  }
  return macro;
}

Formula TermReader::read_assertion(const Sexpr& formula) {
  const Term term = read(formula);
  require_sort(term, Sort::boolean, formula.at);
  return {term, variables_, free_variables_};
}

Formula TermReader::read_rule(const Sexpr& formula) {
  is_rule_ = true;
  return read_assertion(formula);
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
    if (const Bound* bound = bound_to(e.text)) {
      outermost_use_ = std::min(outermost_use_, bound->level);
      return bound->value;
    }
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
  const bool is_indexed =
      !e.items.empty() && e.items[0].head() == "_" && !e.items[0].items[0].is_quoted;
  if (!is_indexed && (e.items.empty() || !e.items[0].is_symbol())) {
    throw InputError(e.at, "expected a term, not " + quoted(e.text));
  }
  const std::string_view name = e.head();
  if (e.items[0].is_reserved_word()) {
    if (name == "let") return read_let(e);
    if (name == "forall" || name == "exists") return read_quantifier(e);
    if (name == "!") return read_annotated(e);
    throw InputError(e.at, "the term " + quoted(e.text) + " is not supported");
  }
  const Function* function = nullptr;
  if (is_builtin(name)) {
    function = find_function(name);
  } else if (!is_indexed) {
    if (bound_to(name) != nullptr) {
      throw InputError(e.items[0].at, quoted(name) + " is a variable here, not a function");
    }
    function = &function_named(e.items[0]);
  }
  std::vector<Term> operands;
  std::size_t height = 0;
  for (std::size_t i = 1; i < e.items.size(); ++i) {
    height = std::max(height, operands.emplace_back(read(e.items[i])).height + 1);
  }
  Term result = function     ? call(*function, e, std::move(operands))
                : is_indexed ? apply_indexed(e, operands)
                             : apply_builtin(e, std::move(operands));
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

Term TermReader::read_annotated(const Sexpr& e) {
  if (e.items.size() < 2) throw InputError(e.at, "'!' takes a term and its attributes");
  const std::size_t earlier_use = std::exchange(outermost_use_, SIZE_MAX);
  Term term = read(e.items[1]);
  const bool is_closed = outermost_use_ > level_;
  outermost_use_ = std::min(outermost_use_, earlier_use);
  // The names in a macro's body were given when it was defined.
  if (current_macro_ != nullptr) return term;
  for (std::size_t i = 2; i < e.items.size(); ++i) {
    if (e.items[i].kind != Sexpr::Kind::keyword || e.items[i].text != ":named") continue;
    if (i + 1 == e.items.size() || !e.items[i + 1].is_symbol()) {
      throw InputError(e.items[i].at, "':named' takes a name");
    }
    const std::string_view name = e.items[i + 1].text;
    const Function macro = is_closed ? macro_of(e.items[1], term.sort()) : Function();
    if (!signature_.named_terms.add(name, macro)) signature_.repeated_names.add(name, {});
  }
  return term;
}

Term TermReader::read_within(const std::vector<Binding>& bindings, const Sexpr& body) {
  ++level_;
  for (const auto& [name, value] : bindings) scope_[name].push_back({value, level_});
  Term result = read(body);
  for (const auto& [name, value] : bindings) scope_[name].pop_back();
  --level_;
  return result;
}

std::vector<TermReader::Binding> TermReader::fresh_variables(const Sexpr& sorted_names) {
  std::vector<Binding> bindings;
  for (const Sexpr& pair : named_pairs(sorted_names, "(name sort)")) {
    bindings.emplace_back(pair.head(), fresh_variable(signature_.sorts.read(pair.items[1])));
  }
  return bindings;
}

Term TermReader::fresh_variable(const ExprType& sort) {
  variables_.push_back(sort);
  return {Expr::variable(variables_.size() - 1, sort)};
}

Term TermReader::rule_variable(const Function& variable, const Sexpr& e) {
  if (!is_rule_) {
    throw InputError(e.at, quoted(e.text) +
                               " comes from 'declare-var', so only a 'rule' or a 'query' may "
                               "mention it");
  }
  outermost_use_ = 0;
  const auto [entry, is_first] = rule_variables_.try_emplace(&variable);
  if (is_first) {
    entry->second = fresh_variable(variable.result);
    free_variables_.push_back(entry->second.plain.var());
  }
  return entry->second;
}

const TermReader::Bound* TermReader::bound_to(std::string_view name) const {
  const auto found = scope_.find(name);
  return found == scope_.end() || found->second.empty() ? nullptr : &found->second.back();
}

const Function* TermReader::find_function(std::string_view name) const {
  return signature_.functions.find(name,
                                   current_macro_ ? current_macro_->visible_functions : SIZE_MAX);
}

const Function& TermReader::function_named(const Sexpr& name) const {
  if (const Function* function = find_function(name.text); function && !name.is_reserved_word()) {
    return *function;
  }
  if (name.is_reserved_word() || is_builtin(name.text) || name.text == "true" ||
      name.text == "false") {
    throw InputError(name.at, quoted(name.text) + " cannot stand here");
  }
  const Function* named = signature_.named_terms.find(name.text);
  if (named == nullptr) throw InputError(name.at, quoted(name.text) + " is not declared");
  if (signature_.repeated_names.find(name.text) != nullptr) {
    throw InputError(name.at, quoted(name.text) + " names more than one term");
  }
  if (!named->body)
    throw InputError(name.at, quoted(name.text) + " names a term that is not closed");
  return *named;
}

Function TermReader::macro_of(const Sexpr& body, const ExprType& sort) const {
  return {.kind = Function::Kind::macro,
          .result = sort,
          .body = std::shared_ptr<const Sexpr>(command_, &body),
          .visible_functions = signature_.functions.size()};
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
  if (function.kind == Function::Kind::rule_variable) return rule_variable(function, e);
  if (function.kind == Function::Kind::macro) return expand(function, e, std::move(arguments));
  Structure atom{Structure::Kind::atom, e.at, {}, {function.predicate}};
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
    bindings.emplace_back(macro.parameter_names[bindings.size()], argument);
  }
  if (const auto known = expansions_.find(key); known != expansions_.end()) {
    return known->second.result;
  }
  const Sexpr& body = *macro.body;
  if ((expanded_bytes_ += body.text.size()) > most_expanded_bytes) {
    throw InputError(e.at, "the macros expand to more text than the limit of " +
                               std::to_string(most_expanded_bytes >> 20) + " MiB");
  }
  const std::size_t variables_before = variables_.size();
  Scope outer = std::exchange(scope_, {});
  const Function* caller = std::exchange(current_macro_, &macro);
  Term result = read_within(bindings, body);
  current_macro_ = caller;
  scope_ = std::move(outer);
  // Each expansion of a quantifier binds variables of its own.
  if (variables_.size() == variables_before) expansions_[key] = {std::move(arguments), result};
  return result;
}

}  // namespace polycert::horn
