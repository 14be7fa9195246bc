#include "trusted/w/obligations.hpp"

#include <fmt/core.h>

#include <cassert>
#include <utility>

#include "trusted/base/simplify.hpp"
#include "trusted/w/bit_terms.hpp"
#include "trusted/w/floats.hpp"
#include "trusted/w/symbolic_state.hpp"

namespace certcheck::w {

namespace {

class Executor {
 public:
  Executor(const Program& program, const Expansion& expansion, const Invariants& invariants,
           Task& task)
      : program_(program),
        expansion_(expansion),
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
    // Only the top level runs off its end.
    while (chain_.back().next < procedure().code.size()) {
      execute(procedure().code[chain_.back().next++]);
    }
    assert(chain_.size() == 1);
    excuse_uncalled_procedures();
    return std::move(obligations_);
  }

 private:
  // A copy that the pass is in.
  struct Visit {
    unsigned copy = 0;
    const Call* call = nullptr;
    size_t next = 0;  // Of its instructions.
  };

  unsigned copy() const { return chain_.back().copy; }
  const Procedure& procedure() const { return program_.procedures[expansion_[copy()].procedure]; }

  void execute(const Instruction& instruction) {
    const Term term = instruction.term;
    const Term variable = instruction.variable;
    const unsigned index = instruction.index;
    switch (instruction.action) {
      case Action::Read: break;
      case Action::Compute:
      case Action::Load: set_computed(term, compute(term)); break;
      case Action::Apply: set_computed(term, apply(program_.builtins[index], term)); break;
      case Action::Input: set_computed(term, unknown_like(term)); break;
      case Action::Choose: set_computed(term, unknown(term->text, program_.ranges[index])); break;
      case Action::Assign: state_.assign(variable, value(term)); break;
      case Action::Forget:
        state_.assign(variable, unknown(variable->text, program_.ranges[index]));
        break;
      case Action::Allocate: state_.assign(variable, terms_.symbol("", Sort::Array)); break;
      case Action::Fill: fill(variable, program_.tables[index]); break;
      case Action::Store: state_.assign(variable, compute(term)); break;
      case Action::Check: check(instruction); break;
      case Action::Jump: jump(instruction); break;
      case Action::Arrive: arrive(index); break;
      case Action::Call: call(instruction); break;
      case Action::Enter:
        make_unknown(procedure().results);
        make_unknown(procedure().locals);
        break;
      case Action::Return: finish_call(); break;
    }
  }

  // Values.

  // Of a constant, a variable, or a term that an earlier instruction has worked out.
  Term value(Term term) const {
    if (term->op == Op::Constant) return term;
    const Term computed = computed_[term->id];
    assert(computed != nullptr || term->op == Op::Symbol);
    return computed != nullptr ? computed : state_.value(term);
  }

  std::vector<Term> values(const std::vector<Term>& terms) const {
    std::vector<Term> result;
    result.reserve(terms.size());
    for (const Term term : terms) result.push_back(value(term));
    return result;
  }

  void set_computed(Term term, Term result) {
    computed_[term->id] = result->height < kTallTerm ? result : terms_.make(Op::Shared, {result});
  }

  Term compute(Term operation) {
    return make_simplified(terms_, operation->op, values(operation->args));
  }

  Term apply(Builtin builtin, Term application) {
    if (is_floating(builtin.function)) return unknown("", floating_range_of(builtin));
    const std::vector<Term> operands = values(application->args);
    return term_of(builtin, operands.front(), operands.back(), terms_);
  }

  // Each unknown is a new symbol, since one path can go through an instruction in several copies.
  Term unknown(std::string_view name, const Range& range) {
    const Term symbol = terms_.symbol(name, Sort::Int);
    const Term above = terms_.make(Op::AtMost, {terms_.number(range.least), symbol});
    const Term below = terms_.make(Op::AtMost, {symbol, terms_.number(range.greatest)});
    terms_.set_axiom(symbol, terms_.make(Op::And, {above, below}));
    return symbol;
  }

  Term unknown_like(Term model) {
    const Term symbol = terms_.symbol(model->text, model->sort);
    if (model->axiom != nullptr) {
      Substitution images = {{model, symbol}};
      terms_.set_axiom(symbol, terms_.substitute(model->axiom, images));
    }
    return symbol;
  }

  void make_unknown(const std::vector<Term>& variables) {
    for (const Term variable : variables) state_.assign(variable, unknown_like(variable));
  }

  void fill(Term array, const std::vector<Integer>& table) {
    state_.assign(array, terms_.make(Op::Zeros, {}));
    for (size_t index = 0; index < table.size(); ++index) {
      state_.assign(array, terms_.make(Op::Store, {state_.value(array), terms_.number(index),
                                                   terms_.number(table[index])}));
    }
  }

  // Checks.

  Term guard_of(const Instruction& instruction) const {
    return instruction.guard == nullptr ? terms_.truth() : value(instruction.guard);
  }

  // A check that no run reaches has an obligation like any other, which its dead path proves.
  void check(const Instruction& instruction) {
    Term passes = value(instruction.term);
    if (instruction.guard != nullptr) {
      passes = make_simplified(terms_, Op::Or, {terms_.negate(guard_of(instruction)), passes});
    }
    std::vector<Term> shown = free_symbols(instruction.term);
    for (Term& symbol : shown) {
      if (computed_[symbol->id] != nullptr) symbol = computed_[symbol->id];
    }
    add_obligation(instruction.index, {.formula = passes, .shown = std::move(shown)});
    state_.assume(passes);
  }

  void add_obligation(unsigned index, Goal goal) {
    const Check& check = program_.checks[index];
    obligations_.push_back({.path = state_.path(),
                            .goals = {std::move(goal)},
                            .is_required = false,
                            .check = index,
                            .at = check.at,
                            .failure = fmt::format("the invariants allow this {} check to fail",
                                                   name_of(check.kind))});
  }

  // No run reaches a check in a procedure that has no copy.
  void excuse_uncalled_procedures() {
    state_.move_to(root_);
    std::vector<bool> has_copy(program_.procedures.size());
    for (const Copy& copy : expansion_) has_copy[copy.procedure] = true;
    for (size_t index = 0; index < program_.procedures.size(); ++index) {
      if (has_copy[index]) continue;
      for (const Instruction& instruction : program_.procedures[index].code) {
        if (instruction.action == Action::Check)
          add_obligation(instruction.index, {terms_.truth()});
      }
    }
  }

  // Control.

  void jump(const Instruction& instruction) {
    const Term is_taken = guard_of(instruction);
    const Path before = state_.path();
    state_.assume(is_taken);
    leave_for(instruction.index, fmt::format("when reached from line {}", instruction.line));
    state_.move_to(before);
    state_.assume(terms_.negate(is_taken));
  }

  bool is_cut(unsigned place) const {
    if (expansion_[copy()].is_reentered && place == procedure().entry) return true;
    return program_.places[place].is_loop_head || invariants_.contains({copy(), place});
  }

  // The current path ends at a cut, or waits at another place until the pass gets there.
  void leave_for(unsigned place, std::string_view how) {
    if (state_.path()->is_dead || place == kExit) return;
    if (is_cut(place)) {
      require_invariant({copy(), place}, how);
    } else {
      arrivals_[place].push_back(state_.path());
    }
  }

  void require_invariant(Point point, std::string_view how) {
    const auto found = invariants_.find(point);
    if (found == invariants_.end()) return;
    const Term invariant = found->second.formula;
    Substitution images;
    for (const Term variable : free_symbols(invariant)) images[variable] = state_.value(variable);

    std::vector<Goal> goals;
    for (const Term conjunct : conjuncts(invariant)) {
      goals.push_back({.formula = terms_.substitute(conjunct, images),
                       .text = conjunct->text,
                       .shown = free_symbols(conjunct)});
    }
    if (goals.empty()) return;
    const Place& place = program_.places[point.place];
    obligations_.push_back({.path = state_.path(),
                            .goals = std::move(goals),
                            .is_required = true,
                            .check = std::nullopt,
                            .at = place.at,
                            .failure = fmt::format("{} fails {}: ", found->second.name, how)});
  }

  void arrive(unsigned place) {
    leave_for(place, "on entry");
    if (is_cut(place)) {
      state_.move_to(root_);
      const auto found = invariants_.find({copy(), place});
      if (found != invariants_.end()) state_.assume(found->second.formula);
      return;
    }
    const std::vector<Path> ways = std::exchange(arrivals_[place], {});
    // If there is no way here, the current path is dead too, and goes on as such.
    if (ways.empty()) return;
    state_.move_to(ways.back());
    for (auto way = ways.rbegin() + 1; way != ways.rend(); ++way) state_.merge(*way);
  }

  // Calls.

  void call(const Instruction& instruction) {
    const Call& call = program_.calls[instruction.index];
    const Procedure& callee = program_.procedures[call.callee];
    const unsigned entered = expansion_[copy()].entered.at(instruction.index);
    const Path before = state_.path();
    assign_together(callee.parameters, call.arguments);
    if (entered > copy()) {
      chain_.push_back({entered, &call});
      return;
    }
    require_invariant({entered, callee.entry},
                      fmt::format("when called from line {}", instruction.line));
    state_.move_to(before);
    if (!written_globals_.contains(call.callee)) {
      written_globals_[call.callee] = globals_written_by(call.callee, program_);
    }
    make_unknown(written_globals_.at(call.callee));
    make_unknown(call.targets);
  }

  void finish_call() {
    assign_together(chain_.back().call->targets, procedure().results);
    chain_.pop_back();
  }

  void assign_together(const std::vector<Term>& variables, const std::vector<Term>& terms) {
    const std::vector<Term> before = values(terms);
    for (size_t k = 0; k < variables.size(); ++k) state_.assign(variables[k], before.at(k));
  }

  const Program& program_;
  const Expansion& expansion_;
  const Invariants& invariants_;
  Terms& terms_;
  Path root_;
  SymbolicState state_;
  std::vector<Visit> chain_ = {Visit()};  // The open copies. No procedure has two.
  std::vector<Term> computed_;            // By the ids of the program's terms.
  // For each place that is no cut, the paths that wait for it in its open copy.
  std::vector<std::vector<Path>> arrivals_;
  std::unordered_map<unsigned, std::vector<Term>> written_globals_;  // By procedure.
  Obligations obligations_;
};

}  // namespace

Obligations derive_obligations(const Program& program, const Expansion& expansion,
                               const Invariants& invariants, Task& task) {
  return Executor(program, expansion, invariants, task).run();
}

}  // namespace certcheck::w
