#include "analyzer/audit/certificate_mutation.hpp"

#include <fmt/format.h>

#include "analyzer/audit/assertions.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/ir/evaluate.hpp"
#include "analyzer/portfolio/first_stage.hpp"

namespace polycert::audit {

namespace {

// Each mutation is tried on one program in this many.
constexpr unsigned mutated = 20;
constexpr double seconds_for_the_analysis = 20;

// Starts from genuine invariants, so that a mutant is nearly inductive.
class Mutator {
 public:
  explicit Mutator(const TestProgram& test_program)
      : test_program_(test_program),
        graph_(test_program.graph),
        dice_(test_program.program.terms.size()) {
    const Deadline deadline = Deadline::after(seconds_for_the_analysis);
    const Interpretation genuine =
        analyze_forward(graph_, first_stage(graph_, {}), deadline).invariants;
    for (std::size_t i = 0; i < genuine.size(); ++i) {
      claims_.push_back(to_variables(graph_, graph_.cuts[i], genuine[i]));
    }
  }

  void constants() {
    for (Expr& claim : claims_) {
      if (!dice_.one_in(3)) claim = Expr::truth(dice_.one_in(2));
    }
  }

  void shifted_numbers() {
    for (Expr& claim : claims_) {
      claim = rewrite(claim, [&](const Expr& e) {
        return e.op() == Op::number && dice_.one_in(3)
                   ? Expr::number(e.value() + dice_.pick({1, -1}))
                   : e;
      });
    }
  }

  void fitted_to_some_runs() {
    for (std::size_t i = 0; i < claims_.size(); ++i)
      claims_[i] = claims_[i] && fitted(graph_.cuts[i]);
  }

  void assuming_failed_checks() {
    for (const Command& command : graph_.commands) {
      if (command.kind != Command::Kind::check ||
          !test_program_.run_failing(graph_.checks[command.index]))
        continue;
      for (std::size_t i = 0; i < claims_.size(); ++i) {
        if (std::ranges::includes(graph_.cuts[i].live, variables_of(command.value))) {
          claims_[i] = claims_[i] && command.value;
        }
      }
    }
  }

  // Solvers differ on what a division by zero is, so an invariant may not rest on it.
  void resting_on_zero() {
    const Expr zero = Expr::number(0);
    const Op op = dice_.pick({Op::div, Op::mod});
    for (Expr& claim : claims_) claim = claim && equal(Expr::make(op, {zero, zero}), zero);
    rests_on_zero_ = true;
  }

  // A certificate may name a label or a `fi` at which the analysis does not cut.
  void at_further_places() {
    using Kind = w::Statement::Kind;
    const std::vector<w::Statement>& statements = test_program_.program.statements;
    std::vector<Var> nameable;
    for (Var var = 0; var < graph_.variables.size(); ++var) {
      if (graph_.variables[var].role != Variable::Role::temporary) nameable.push_back(var);
    }
    for (Node node = 0; node < statements.size(); ++node) {
      const w::Statement& s = statements[node];
      if (s.kind != Kind::label && s.kind != Kind::fi) continue;
      // The states at the `fi` statement are only some of those that its cut must cover.
      const Cut cut{w::place_name(test_program_.program, s), node, nameable};
      if (std::ranges::count(graph_.cuts, cut.name, &Cut::name) > 0 || dice_.one_in(3)) continue;
      graph_.cuts.push_back(cut);
      claims_.push_back(fitted(cut));
    }
  }

  void submit(const Toolchain& toolchain, Recorder& recorder) const {
    Interpretation invariants;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      invariants.push_back(to_parameters(graph_, graph_.cuts[i], claims_[i]));
    }
    const std::string certificate = toolchain.write_invariants(graph_, invariants);
    const ToolResult result = toolchain.check(test_program_.program.text, Language::w, certificate);
    recorder.tally(fmt::format("forged invariants: {}", name_of(result.verdict)));
    if (result.verdict == Verdict::invalid || !is_accepted(result, recorder)) return;
    const std::string evidence = "; the certificate:\n" + certificate;
    compare_with_runs(result, test_program_, recorder, evidence);
    const auto is_proved = [](const auto& check) { return check.second == Status::proved; };
    if (result.verdict != Verdict::safe && std::ranges::none_of(result.checks, is_proved)) return;
    for (std::size_t i = 0; i < claims_.size(); ++i) {
      for (const Valuation& state : test_program_.states[graph_.cuts[i].node]) {
        if (!rests_on_zero_ && Evaluator(state).value(claims_[i]) != Integer(0)) continue;
        return recorder.fault(
            "the checker accepts a false invariant",
            graph_.cuts[i].name + " misses " + test_program_.describe(state) + evidence);
      }
    }
  }

 private:
  Expr fitted(const Cut& cut) {
    std::vector<Valuation> states = test_program_.states[cut.node];
    if (states.empty()) return Expr::truth(false);
    states.resize(1 + dice_.below(states.size()));
    std::vector<Var> vars = cut.live;
    std::erase_if(vars, [&](Var var) { return graph_.variables[var].sort == Sort::array; });
    return fitted_condition(states, vars, dice_);
  }

  const TestProgram& test_program_;
  Graph graph_;
  Dice dice_;
  std::vector<Expr> claims_;  // By cut, over the graph's variables.
  bool rests_on_zero_ = false;
};

constexpr std::pair<const char*, void (Mutator::*)()> mutations[] = {
    {"forged constants", &Mutator::constants},
    {"forged numbers", &Mutator::shifted_numbers},
    {"forged from runs", &Mutator::fitted_to_some_runs},
    {"forged from checks", &Mutator::assuming_failed_checks},
    {"forged by zero", &Mutator::resting_on_zero},
    {"forged places", &Mutator::at_further_places}};

}  // namespace

void test_mutant_certificates(const TestProgram& test_program, const Toolchain& toolchain,
                              Recorder& recorder) {
  for (const auto& [property, mutate] : mutations) {
    if (!recorder.begins(property, mutated)) continue;
    Mutator mutator(test_program);
    (mutator.*mutate)();
    mutator.submit(toolchain, recorder);
  }
}

}  // namespace polycert::audit
