#include "analyzer/transforms/expansion.hpp"

#include <cassert>
#include <map>

#include "analyzer/transforms/procedure_facts.hpp"

namespace polycert {

namespace {

using w::Statement;
using w::StatementId;
using w::Term;
using w::TermId;
using Kind = Statement::Kind;

bool has_target(Kind kind) {
  return kind >= Kind::if_then && kind <= Kind::if_jump && kind != Kind::label;
}

class Expander {
 public:
  Expander(const w::Program& source, std::size_t most_statements)
      : source_(source),
        most_statements_(most_statements),
        copies_(source.statements.size() + 1),
        entries_(source.procedures.size(), w::no_statement) {}

  std::optional<w::Program> expand() {
    result_.names = source_.names;
    result_.chains.emplace_back();
    copy_block(0, source_.statements.size());
    if (is_too_long()) return std::nullopt;
    result_.text = source_.text;
    result_.ranges = source_.ranges;
    result_.tables = source_.tables;
    return std::move(result_);
  }

 private:
  StatementId here() const { return result_.statements.size(); }
  bool is_too_long() const { return here() > most_statements_; }

  TermId add(Term term) {
    result_.terms.push_back(std::move(term));
    return result_.terms.size() - 1;
  }
  // Each expansion has its own terms, since a term is the site of an input.
  TermId copy(TermId id) {
    Term term = source_.terms[id];
    if (term.has_left()) term.left = copy(term.left);
    if (term.has_right()) term.right = copy(term.right);
    return add(std::move(term));
  }
  TermId choice(const Statement& call) {
    return add({.kind = Term::Kind::input, .at = call.at, .is_choice = true});
  }

  // A statement that stands for a part of `whole`.
  Statement& add_part(Kind kind, const Statement& whole, Var name = 0, TermId value = 0) {
    Statement& part = result_.statements.emplace_back(whole);
    part.kind = kind;
    part.name = name;
    part.value = value;
    part.chain = chain_;
    return part;
  }

  // The top level, or a body up to its `od`. No procedure is open twice, so `copies_` can serve
  // all.
  void copy_block(StatementId begin, StatementId end) {
    std::vector<StatementId> jumps;
    for (StatementId id = begin; id < end && !is_too_long();) {
      const Statement& s = source_.statements[id];
      const StatementId first = copies_[id] = here();
      if (s.kind == Kind::call) {
        expand_call(s);
      } else if (s.kind == Kind::procedure) {
        add_part(Kind::skip, s);
      } else if (s.kind == Kind::return_jump) {
        add_part(Kind::jump, s).target = end;
      } else {
        copy_statement(s);
      }
      if (has_target(s.kind) || s.kind == Kind::return_jump) jumps.push_back(first);
      result_.statements[first].origin = id;
      id = s.kind == Kind::procedure ? s.target : id + 1;
    }
    copies_[end] = here();
    for (const StatementId jump : jumps) {
      result_.statements[jump].target = copies_[result_.statements[jump].target];
    }
  }

  void copy_statement(const Statement& s) {
    const TermId index = s.kind == Kind::store ? copy(s.index) : 0;
    const bool has_value = s.kind == Kind::forget || !terms_of(source_, s).empty();
    add_part(s.kind, s, s.name, has_value ? copy(s.value) : 0).index = index;
  }

  void expand_call(const Statement& s) {
    const w::Call& call = source_.call_of(s);
    const w::Procedure& callee = source_.callee_of(s);
    if (entries_[call.procedure] != w::no_statement) return summarize_call(s);
    add_part(Kind::skip, s);
    for (std::uint32_t i = 0; i < callee.parameters; ++i) {
      add_part(Kind::assign, s, callee.first + i, copy(call.arguments[i]));
    }
    result_.chains.push_back({chain_, s.ordinal});
    const std::uint32_t outer = std::exchange(chain_, result_.chains.size() - 1);
    entries_[call.procedure] = here();
    expand_body(call.procedure);
    entries_[call.procedure] = w::no_statement;
    chain_ = outer;
    for (std::size_t i = 0; i < call.targets.size(); ++i) {
      add_part(Kind::assign, s, call.targets[i], copy(callee.results[i]));
    }
    add_part(Kind::after, s);
  }

  void expand_body(std::uint32_t number) {
    const w::Procedure& procedure = source_.procedures[number];
    const Statement& heading = source_.statements[procedure.heading];
    add_part(Kind::entry, heading);
    // What the other locals held before is never read.
    const auto [unwritten, is_new] = read_before_written_.try_emplace(number);
    if (is_new) unwritten->second = read_before_written(source_, procedure);
    for (const Var var : unwritten->second) {
      add_part(Kind::forget, heading, var, add({.kind = Term::Kind::input, .at = heading.at}));
    }
    const StatementId end = heading.target - 1;
    copy_block(procedure.heading + 1, end);
    add_part(Kind::exit, source_.statements[end]).origin = end;
  }

  void summarize_call(const Statement& s) {
    const w::Call& call = source_.call_of(s);
    const w::Procedure& callee = source_.callee_of(s);
    // An argument may read the parameters.
    const Var first_argument = result_.names.size();
    for (const TermId argument : call.arguments) {
      const Var var = result_.names.size();
      result_.names.push_back({.text = "t." + std::to_string(var), .is_temporary = true});
      add_part(Kind::assign, s, var, copy(argument));
    }
    const StatementId fork = here();
    add_part(Kind::if_jump, s, 0, choice(s));
    for (std::uint32_t i = 0; i < callee.parameters; ++i) {
      const Term argument{.kind = Term::Kind::scalar, .at = s.at, .name = first_argument + i};
      add_part(Kind::assign, s, callee.first + i, add(argument));
    }
    add_part(Kind::jump, s).target = entries_[call.procedure];
    result_.statements[fork].target = here();
    add_part(Kind::skip, s);
    clobber_globals(s);
    for (const Var target : call.targets) add_part(Kind::assign, s, target, choice(s));
  }

  void clobber_globals(const Statement& s) {
    const auto [known, is_new] = effects_.try_emplace(source_.call_of(s).procedure);
    if (is_new) known->second = effects_of(source_, source_.callee_of(s));
    const Effects& effects = known->second;
    for (const Var var : effects.written) {
      const bool is_array = source_.names[var].is_array;
      const bool keeps_length = is_array && !effects.declared.contains(var);
      add_part(is_array ? Kind::clobber : Kind::assign, s, var,
               keeps_length ? add({.kind = Term::Kind::truth, .at = s.at}) : choice(s));
    }
  }

  const w::Program& source_;
  const std::size_t most_statements_;
  w::Program result_;
  std::uint32_t chain_ = 0;
  std::vector<StatementId> copies_;   // By the source's statement: where its latest copy begins.
  std::vector<StatementId> entries_;  // By procedure: of its open expansion.
  std::map<std::uint32_t, std::vector<Var>> read_before_written_;
  std::map<std::uint32_t, Effects> effects_;
};

}  // namespace

std::optional<w::Program> expand_calls(const w::Program& program, std::size_t most_statements) {
  assert(!program.is_expansion() && !program.has_word_size() && !program.is_strict);
  return Expander(program, most_statements).expand();
}

}  // namespace polycert
