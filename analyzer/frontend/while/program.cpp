#include "analyzer/frontend/while/program.hpp"

#include <algorithm>
#include <cassert>

namespace polycert::w {

namespace {

void add_checks(const Program& program, const Term& term, std::vector<Check>& checks) {
  const bool is_arithmetic = term.kind == Term::Kind::arithmetic;
  if (term.kind == Term::Kind::cell) checks.push_back({term.at, CheckKind::bounds});
  if (term.kind == Term::Kind::scalar && program.is_strict) {
    checks.push_back({term.at, CheckKind::uninitialized});
  }
  if (is_arithmetic && (term.op == Op::quotient || term.op == Op::remainder)) {
    checks.push_back({term.at, CheckKind::division});
  }
  const bool can_grow = term.kind == Term::Kind::number || term.kind == Term::Kind::minus ||
                        (is_arithmetic && term.op != Op::remainder);
  if (can_grow && program.has_word_size()) checks.push_back({term.at, CheckKind::overflow});
}

}  // namespace

std::vector<TermId> terms_of(const Program& program, const Statement& statement) {
  using Kind = Statement::Kind;
  switch (statement.kind) {
    case Kind::store: return {statement.index, statement.value};
    case Kind::call: return program.call_of(statement).arguments;
    case Kind::procedure_end:
    case Kind::return_jump:
      return program.procedures[program.statements[statement.target].ordinal - 1].results;
    case Kind::assign:
    case Kind::declare:
    case Kind::print:
    case Kind::assume:
    case Kind::assertion:
    case Kind::if_then:
    case Kind::while_do:
    case Kind::if_jump: return {statement.value};
    default: return {};
  }
}

std::vector<Check> checks_of(const Program& program) {
  std::vector<Check> checks;
  for (const Term& term : program.terms) add_checks(program, term, checks);
  for (const Statement& s : program.statements) {
    if (s.kind == Statement::Kind::assertion) checks.push_back({s.at, CheckKind::assertion});
    if (s.kind == Statement::Kind::store || s.kind == Statement::Kind::declare) {
      checks.push_back({s.name_at, CheckKind::bounds});
    }
  }
  std::ranges::sort(checks);
  checks.erase(std::unique(checks.begin(), checks.end()), checks.end());
  return checks;
}

StatementId statement_holding(const Program& program, Position at) {
  assert(!program.is_expansion());
  const auto after = std::ranges::upper_bound(program.statements, at, {}, &Statement::at);
  assert(after != program.statements.begin());
  return after - program.statements.begin() - 1;
}

}  // namespace polycert::w
