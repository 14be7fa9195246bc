// The part of the builder that defines procedures and calls them.
#include <fmt/core.h>

#include <cassert>

#include "trusted/w/builder.hpp"

namespace certcheck::w {

void Builder::begin_procedure(const Heading& heading) {
  assert(procedure_ == kTopLevel);
  procedure_ = program_.procedures.size();
  const bool is_new = procedures_.emplace(heading.name.text, procedure_).second;
  if (!is_new) source_.refuse(heading.name.at, "this procedure is defined twice");

  Procedure& procedure = program_.procedures.emplace_back();
  procedure.name = heading.name.text;
  procedure.parameters = declare(heading.parameters);
  procedure.results = declare(heading.results);
  procedure.locals = declare(heading.locals);
  procedure.entry = new_place("entry", heading.name.at);
  arrive(procedure.entry);
  emit({.action = Action::Enter});
}

std::vector<Term> Builder::declare(const std::vector<Token>& names) {
  std::vector<Term> symbols;
  for (const Token& name : names) {
    const std::string full = fmt::format("{}.{}", program_.procedures[procedure_].name, name.text);
    const Term symbol = scalar_symbol(full);
    const bool is_new = private_variables_.emplace(name.text, symbol).second;
    if (!is_new) source_.refuse(name.at, fmt::format("'{}' is in the heading twice", name.text));
    program_.private_variables[full] = symbol;
    symbols.push_back(symbol);
  }
  return symbols;
}

void Builder::end_procedure() {
  emit({.action = Action::Return});
  private_variables_ = decltype(private_variables_)();
  procedure_ = kTopLevel;
}

void Builder::call(const Token& callee, std::vector<Term> arguments,
                   const std::vector<Token>& targets) {
  const unsigned index = program_.calls.size();
  Call& call = program_.calls.emplace_back();
  call.arguments = std::move(arguments);
  for (const Token& target : targets) call.targets.push_back(variable(target, Sort::Int));
  callees_.push_back(callee);
  emit({.action = Action::Call, .index = index});
}

// At the end, since a call may stand before the definition.
void Builder::resolve_calls() {
  for (size_t index = 0; index < program_.calls.size(); ++index) {
    const Token& name = callees_[index];
    const auto found = procedures_.find(name.text);
    if (found == procedures_.end()) source_.refuse(name.at, "no such procedure");

    Call& call = program_.calls[index];
    call.callee = found->second;
    const Procedure& callee = program_.procedures[call.callee];
    if (call.arguments.size() != callee.parameters.size()) {
      source_.refuse(name.at, fmt::format("the number of arguments must be {}, not {}",
                                          callee.parameters.size(), call.arguments.size()));
    }
    if (!call.targets.empty() && call.targets.size() != callee.results.size()) {
      source_.refuse(name.at, fmt::format("the number of targets must be {}, not {}",
                                          callee.results.size(), call.targets.size()));
    }
  }
}

}  // namespace certcheck::w
