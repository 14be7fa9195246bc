#include "trusted/w/obligations.hpp"

#include <fmt/core.h>

#include "trusted/base/simplify.hpp"
#include "trusted/w/symbolic_state.hpp"

namespace certcheck::w {

namespace {

class Executor {
 public:
  Executor(const Program& program, const Invariants& invariants, Task& task)
      : program_(program),
        invariants_(invariants),
        terms_(task.terms),
        root_(task.paths.root()),
        state_(task.terms, task.paths),
        computed_(task.terms.size()),
        arrivals_(program.places.size()) {}

  Obligations run() {
    for (const StartValue& start : program_.start_values) {
      state_.assign(start.variable, start.value);
    }
    for (const Instruction& instruction : program_.code) execute(instruction);
    return std::move(obligations_);
  }

 private:
  void execute(const Instruction& instruction) {
    switch (instruction.action) {
      case Action::Input:
      case Action::Read: break;  // The symbol stands for any value already.
      case Action::Compute:
      case Action::Load: computed_[instruction.term->id] = compute(instruction.term); break;
      case Action::Assign:
      case Action::Allocate: state_.assign(instruction.variable, value(instruction.term)); break;
      case Action::Store: state_.assign(instruction.variable, compute(instruction.term)); break;
      case Action::Check: check(instruction); break;
      case Action::Jump: jump(instruction); break;
      case Action::Arrive: arrive(instruction.index); break;
    }
  }

  // Of a constant, a symbol, or a term that an earlier instruction has worked out.
  Term value(Term term) const {
    if (term->op == Op::Constant) return term;
    if (term->op == Op::Symbol) return state_.value(term);
    return computed_[term->id];
  }

  Term compute(Term operation) {
    std::vector<Term> args;
    args.reserve(operation->args.size());
    for (const Term arg : operation->args) args.push_back(value(arg));
    const Term result = make_simplified(terms_, operation->op, std::move(args));
    return result->height < kTallTerm ? result : terms_.make(Op::Shared, {result});
  }

  Term guard_of(const Instruction& instruction) const {
    return instruction.guard == nullptr ? terms_.truth() : value(instruction.guard);
  }

  // A check that no run reaches has an obligation like any other, which its dead path proves.
  void check(const Instruction& instruction) {
    Term passes = value(instruction.term);
    if (instruction.guard != nullptr) {
      passes = make_simplified(terms_, Op::Or, {terms_.negate(guard_of(instruction)), passes});
    }
    const Check& check = program_.checks[instruction.index];
    obligations_.push_back({.path = state_.path(),
                            .goals = {{.formula = passes, .shown = free_symbols(instruction.term)}},
                            .is_required = false,
                            .check = instruction.index,
                            .at = check.at,
                            .failure = fmt::format("the invariants allow this {} check to fail",
                                                   name_of(check.kind))});
    state_.assume(passes);
  }

  void jump(const Instruction& instruction) {
    const Term is_taken = guard_of(instruction);
    const Path before = state_.path();
    state_.assume(is_taken);
    leave_for(instruction.index, fmt::format("when reached from line {}", instruction.line));
    state_.move_to(before);
    state_.assume(terms_.negate(is_taken));
  }

  bool is_cut(unsigned place) const {
    return program_.places[place].is_loop_head || invariants_[place] != nullptr;
  }

  // The current path ends at a cut, or waits at another place until the pass gets there.
  void leave_for(unsigned place, std::string_view how) {
    if (state_.path()->is_dead || place == kExit) return;
    if (!is_cut(place)) {
      arrivals_[place].push_back(state_.path());
    } else if (invariants_[place] != nullptr) {
      require_invariant(place, how);
    }
  }

  void require_invariant(unsigned index, std::string_view how) {
    const Term invariant = invariants_[index];
    Substitution images;
    for (const Term variable : free_symbols(invariant)) images[variable] = state_.value(variable);

    std::vector<Goal> goals;
    for (const Term conjunct : conjuncts(invariant)) {
      goals.push_back({.formula = terms_.substitute(conjunct, images),
                       .text = conjunct->text,
                       .shown = free_symbols(conjunct)});
    }
    if (goals.empty()) return;
    const Place& place = program_.places[index];
    obligations_.push_back({.path = state_.path(),
                            .goals = std::move(goals),
                            .is_required = true,
                            .check = std::nullopt,
                            .at = place.at,
                            .failure = fmt::format("{} fails {}: ", place.name, how)});
  }

  void arrive(unsigned place) {
    leave_for(place, "on entry");
    if (is_cut(place)) {
      state_.move_to(root_);
      if (invariants_[place] != nullptr) state_.assume(invariants_[place]);
      return;
    }
    const std::vector<Path>& ways = arrivals_[place];
    // If there is no way here, the current path is dead too, and goes on as such.
    if (ways.empty()) return;
    state_.move_to(ways.back());
    for (auto way = ways.rbegin() + 1; way != ways.rend(); ++way) state_.merge(*way);
  }

  const Program& program_;
  const Invariants& invariants_;
  Terms& terms_;
  Path root_;
  SymbolicState state_;
  std::vector<Term> computed_;               // By the ids of the program's terms.
  std::vector<std::vector<Path>> arrivals_;  // For each place that is no cut, the paths into it.
  Obligations obligations_;
};

}  // namespace

Obligations derive_obligations(const Program& program, const Invariants& invariants, Task& task) {
  return Executor(program, invariants, task).run();
}

}  // namespace certcheck::w
