#include "analyzer/report/c_taint.hpp"

namespace polycert {

namespace {

using Kind = w::Statement::Kind;
using Source = Taint::Source;

Source either(Source a, Source b) { return a != nullptr ? a : b; }

}  // namespace

Source Taint::execute(const w::Statement& s, const c::Origin& origin) {
  const bool approximates = origin.input && origin.input->kind == c::Input::Kind::approximation;
  of_inputs_ = approximates ? &origin : nullptr;
  switch (s.kind) {
    case Kind::assign:
    case Kind::forget: sources_[s.name] = of(s.value); return nullptr;
    case Kind::store:
      sources_[s.name] = either(sources_[s.name], either(of(s.index), of(s.value)));
      return nullptr;
    case Kind::declare: sources_[s.name] = of_inputs_; return of(s.value);
    case Kind::call: enter(program_.call_of(s)); return nullptr;
    case Kind::procedure_end:
    case Kind::return_jump: leave(); return nullptr;
    case Kind::assume:
    case Kind::if_then:
    case Kind::if_jump:
    case Kind::while_do:
      return origin.role == c::Origin::Role::representation ? nullptr : of(s.value);
    // With the true value, a check either passes too or makes the run fail sooner.
    default: return nullptr;
  }
}

Source Taint::of_check(const w::Statement& s) const {
  if (s.kind == Kind::assign) return sources_[s.name];
  if (s.kind == Kind::store) return of(s.index);
  return s.kind == Kind::assertion ? of(s.value) : nullptr;
}

Source Taint::of(w::TermId id) const {
  const w::Term& term = program_.terms[id];
  switch (term.kind) {
    case w::Term::Kind::number:
    case w::Term::Kind::truth: return nullptr;
    case w::Term::Kind::input: return of_inputs_;
    case w::Term::Kind::scalar: return sources_[term.name];
    case w::Term::Kind::cell: return either(sources_[term.name], of(term.left));
    case w::Term::Kind::plus:
    case w::Term::Kind::minus:
    case w::Term::Kind::negation: return of(term.left);
    default: return either(of(term.left), of(term.right));
  }
}

void Taint::enter(const w::Call& call) {
  const w::Procedure& callee = program_.procedures[call.procedure];
  std::vector<Source> fresh(callee.variables);
  std::ranges::transform(call.arguments, fresh.begin(), [&](w::TermId id) { return of(id); });
  std::swap_ranges(fresh.begin(), fresh.end(), sources_.begin() + callee.first);
  frames_.push_back({&call, std::move(fresh)});
}

void Taint::leave() {
  auto [call, saved] = std::move(frames_.back());
  frames_.pop_back();
  const w::Procedure& callee = program_.procedures[call->procedure];
  std::swap_ranges(saved.begin(), saved.end(), sources_.begin() + callee.first);
  for (std::size_t i = 0; i < call->targets.size(); ++i) {
    sources_[call->targets[i]] = saved[callee.parameters + i];
  }
}

}  // namespace polycert
