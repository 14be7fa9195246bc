#include "analyzer/report/c_run.hpp"

namespace polycert {

namespace {

using Kind = w::Statement::Kind;
using Source = const c::Origin*;

// Follows approximated values through the variables that are computed from them.
class Taint {
 public:
  explicit Taint(const w::Program& program) : program_(program), sources_(program.names.size()) {}

  // Returns the approximation, if any, that decides where the run goes from this statement.
  Source execute(const w::Statement& s, const c::Origin& origin) {
    switch (s.kind) {
      case Kind::assign: {
        const bool is_source = origin.input && origin.input->kind == c::Input::Kind::approximation;
        sources_[s.name] = is_source ? &origin : of(s.value);
        return nullptr;
      }
      case Kind::store:
        sources_[s.name] = either(sources_[s.name], either(of(s.index), of(s.value)));
        return nullptr;
      case Kind::declare: return sources_[s.name] = of(s.value);
      case Kind::assume:
      case Kind::if_then:
      case Kind::if_jump:
      case Kind::while_do:
        return origin.role == c::Origin::Role::representation ? nullptr : of(s.value);
      // With the true value, a check either passes too or makes the run fail sooner.
      default: return nullptr;
    }
  }

  // The approximation, if any, that decides whether this statement's check fails.
  Source of_check(const w::Statement& s) const {
    if (s.kind == Kind::store) return of(s.index);
    if (s.kind == Kind::assertion) return of(s.value);
    if (s.kind != Kind::assign) return nullptr;
    const w::Term& term = program_.terms[s.value];
    if (term.kind == w::Term::Kind::cell) return of(term.left);
    return term.kind == w::Term::Kind::arithmetic ? of(term.right) : nullptr;
  }

 private:
  static Source either(Source a, Source b) { return a != nullptr ? a : b; }

  Source of(w::TermId id) const {
    const w::Term& term = program_.terms[id];
    switch (term.kind) {
      case w::Term::Kind::number:
      case w::Term::Kind::truth:
      case w::Term::Kind::input: return nullptr;
      case w::Term::Kind::scalar: return sources_[term.name];
      case w::Term::Kind::cell: return either(sources_[term.name], of(term.left));
      case w::Term::Kind::plus:
      case w::Term::Kind::minus:
      case w::Term::Kind::negation: return of(term.left);
      default: return either(of(term.left), of(term.right));
    }
  }

  const w::Program& program_;
  std::vector<Source> sources_;  // By Var.
};

}  // namespace

CRun replay(const c::Translation& translation, const w::Program& program,
            const std::vector<Integer>& inputs) {
  CRun run;
  Taint taint(program);
  const c::Origin* current = nullptr;
  Source of_last_check = nullptr;
  std::size_t taken = 0;
  const std::uint64_t last_step = w::run(program, w::replaying(inputs), UINT64_MAX).steps;
  std::uint64_t step = 0;
  w::RunHooks hooks;
  hooks.input = [&](const w::InputRequest& request) -> std::optional<Integer> {
    if (taken == inputs.size()) return std::nullopt;
    const bool is_cell = program.terms[request.site].kind == w::Term::Kind::cell;
    if (current->input) {
      run.inputs.push_back(
          {current, inputs[taken], is_cell ? std::optional(request.index) : std::nullopt});
    }
    return inputs[taken++];
  };
  hooks.before = [&](std::uint32_t index, const w::Memory& memory) {
    if (index == program.statements.size()) return;
    const w::Statement& statement = program.statements[index];
    const c::Origin& origin = origin_of(translation, statement.at);
    if (!statement.only_closes_a_block()) {
      if (current == nullptr || current->at.line != origin.at.line) ++run.steps;
      current = &origin;
    }
    if (++step == last_step) {
      of_last_check = taint.of_check(statement);
      for (Var var = 0; var < program.names.size(); ++var) {
        if (memory.scalars[var]) run.last_values[program.names[var].text] = *memory.scalars[var];
      }
    }
    if (const Source source = taint.execute(statement, origin); !run.is_doubtful()) {
      run.rests_on = source;
    }
  };
  run.failed = w::run(program, hooks, UINT64_MAX).failed;
  if (!run.is_doubtful()) run.rests_on = of_last_check;
  return run;
}

}  // namespace polycert
