#include "analyzer/frontend/horn/assertion_stack.hpp"

#include <cassert>

namespace polycert::horn {

PredicateId AssertionStack::declare(const Sexpr& name, std::vector<ExprType> parameters) {
  const PredicateId id = problem_.system.predicates.size();
  signature_.add(name, {.parameters = parameters, .predicate = id});
  problem_.system.predicates.push_back({std::string(name.text), std::move(parameters)});
  return id;
}

void AssertionStack::add(std::vector<Clause> clauses, Position at) {
  assert(!clauses.empty());
  const bool is_query = clauses[0].is_query();
  std::vector<std::uint32_t>& numbers = problem_.assert_numbers;
  const std::uint32_t number = numbers.empty() ? 1 : numbers.back() + 1;
  for (Clause& clause : clauses) {
    if (is_query) clause.check = problem_.checks.size();
    problem_.system.clauses.push_back(std::move(clause));
    numbers.push_back(number);
    problem_.positions.push_back(at);
  }
  if (is_query) problem_.checks.push_back({at, CheckKind::assertion});
}

void AssertionStack::push(std::uint64_t levels) {
  if (levels == 0) return;
  frames_.push_back({levels, signature_.mark(), problem_.system.predicates.size(),
                     problem_.system.clauses.size(), problem_.checks.size()});
}

void AssertionStack::pop(std::uint64_t levels) {
  while (levels > 0) {
    assert(!frames_.empty());
    Frame& frame = frames_.back();
    restore(frame);
    const std::uint64_t taken = std::min(levels, frame.levels);
    levels -= taken;
    frame.levels -= taken;
    if (frame.levels == 0) frames_.pop_back();
  }
}

void AssertionStack::restore(const Frame& frame) {
  signature_.restore(frame.signature);
  problem_.system.predicates.resize(frame.predicates);
  problem_.system.clauses.resize(frame.clauses);
  problem_.assert_numbers.resize(frame.clauses);
  problem_.positions.resize(frame.clauses);
  problem_.checks.resize(frame.checks);
}

}  // namespace polycert::horn
