#include "analyzer/transforms/procedure_facts.hpp"

#include <boost/dynamic_bitset.hpp>
#include <map>

namespace polycert {

namespace {

using Kind = w::Statement::Kind;

std::vector<Var> targets_of(const w::Program& program, const w::Statement& s) {
  switch (s.kind) {
    case Kind::call: return program.call_of(s).targets;
    case Kind::assign:
    case Kind::forget:
    case Kind::store:
    case Kind::declare: return {s.name};
    default: return {};
  }
}

// A forward analysis of the variables that may still be unwritten, in passes over the text.
class UnwrittenReads {
 public:
  UnwrittenReads(const w::Program& program, const w::Procedure& procedure)
      : program_(program),
        heading_(procedure.heading),
        first_(procedure.first + procedure.parameters),
        read_(procedure.variables - procedure.parameters) {}

  std::vector<Var> variables() {
    while (std::exchange(needs_pass_, false)) pass();
    std::vector<Var> found;
    for (Var i = 0; i < read_.size(); ++i) {
      if (read_[i]) found.push_back(first_ + i);
    }
    return found;
  }

 private:
  using Set = boost::dynamic_bitset<>;

  bool is_tracked(Var var) const { return var >= first_ && var - first_ < read_.size(); }

  void pass() {
    unwritten_ = Set(read_.size()).set();
    for (w::StatementId id = heading_ + 1; id < program_.statements[heading_].target; ++id) {
      const w::Statement& s = program_.statements[id];
      if (const auto jumped = arriving_.find(id); jumped != arriving_.end()) {
        unwritten_ |= jumped->second;
      }
      for (const w::TermId term : terms_of(program_, s)) read(term);
      for (const Var var : targets_of(program_, s)) {
        if (is_tracked(var)) unwritten_.reset(var - first_);
      }
      leave(id, s);
    }
  }

  void read(w::TermId id) {
    const w::Term& term = program_.terms[id];
    if (term.kind == w::Term::Kind::scalar && is_tracked(term.name) &&
        unwritten_[term.name - first_]) {
      read_.set(term.name - first_);
    }
    if (term.has_left()) read(term.left);
    if (term.has_right()) read(term.right);
  }

  void leave(w::StatementId id, const w::Statement& s) {
    switch (s.kind) {
      case Kind::if_then:
      case Kind::while_do:
      case Kind::if_jump: return jump(id, s.target);
      case Kind::else_jump:
      case Kind::od:
      case Kind::jump: jump(id, s.target); break;
      case Kind::break_jump: jump(id, program_.statements[s.target].target); break;
      case Kind::return_jump:
      case Kind::end: break;
      default: return;
    }
    unwritten_.reset();
  }

  void jump(w::StatementId from, w::StatementId to) {
    Set& there = arriving_.try_emplace(to, read_.size()).first->second;
    needs_pass_ |= to <= from && !unwritten_.is_subset_of(there);
    there |= unwritten_;
  }

  const w::Program& program_;
  const w::StatementId heading_;
  const Var first_;
  Set read_;
  Set unwritten_;
  std::map<w::StatementId, Set> arriving_;
  bool needs_pass_ = true;
};

}  // namespace

std::vector<Var> read_before_written(const w::Program& program, const w::Procedure& procedure) {
  return UnwrittenReads(program, procedure).variables();
}

Effects effects_of(const w::Program& program, const w::Procedure& procedure) {
  Effects effects;
  std::set<w::StatementId> seen{procedure.heading};
  for (std::vector<w::StatementId> pending{procedure.heading}; !pending.empty();) {
    const w::StatementId heading = pending.back();
    pending.pop_back();
    for (w::StatementId id = heading + 1; id < program.statements[heading].target; ++id) {
      const w::Statement& s = program.statements[id];
      for (const Var var : targets_of(program, s)) {
        if (!program.names[var].is_local) effects.written.insert(var);
      }
      if (s.kind == Kind::declare) effects.declared.insert(s.name);
      if (s.kind == Kind::call && seen.insert(program.callee_of(s).heading).second) {
        pending.push_back(program.callee_of(s).heading);
      }
    }
  }
  return effects;
}

}  // namespace polycert
