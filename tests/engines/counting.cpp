// Rates and enumeration on generated programs, with certcheck as the judge of their invariants.
#include <catch2/catch.hpp>

#include "analyzer/audit/program_generator.hpp"
#include "analyzer/certificate/certificate.hpp"
#include "analyzer/engines/enumeration.hpp"
#include "analyzer/engines/rates.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/transforms/linearization.hpp"
#include "tests/support/shell.hpp"

using namespace polycert;
using namespace polycert::test;

namespace {

// `infer` gives no invariants where it has nothing to say.
void require_inductive(int wanted, const std::function<Interpretation(const Graph&)>& infer) {
  const Scratch scratch;
  for (std::uint64_t number = 0; wanted > 0; ++number) {
    REQUIRE(number < 100'000);
    Dice dice(5, number);
    const std::string text = audit::generate_program(dice);
    const Graph graph = w::lower(w::parse(text));
    const Interpretation invariants = infer(graph);
    if (invariants.empty()) continue;
    scratch.write("p.w", text);
    scratch.write("p.w.cert", invariant_certificate(graph, invariants,
                                                    std::vector<std::string>(graph.cuts.size())));
    const Outcome outcome = scratch.run("certcheck p.w --timeout 5");
    INFO(text << outcome.out << outcome.err);
    REQUIRE(outcome.status <= kUnknown);
    if (outcome.says("are inductive")) --wanted;
  }
}

}  // namespace

TEST_CASE("the enumerated boxes are inductive") {
  require_inductive(
      40, [](const Graph& graph) { return enumerate_states(graph, {}, Deadline()).invariants; });
}

TEST_CASE("bounds by rates are inductive together with the first stage's invariants") {
  require_inductive(4, [](const Graph& graph) {
    Interpretation known = analyze_forward(graph, first_stage(graph, {}), Deadline()).invariants;
    Smt smt;
    const ClauseSystem system = regions_of(graph).system;
    // Only linear queries are sure to end without a deadline.
    const auto is_linear = [](const Clause& clause) { return linearized(clause).products.empty(); };
    if (!std::ranges::all_of(system.clauses, is_linear)) return Interpretation();
    const Interpretation bounds = bounds_by_rates(system, known, smt, Deadline());
    if (std::ranges::all_of(bounds, &Expr::is_true)) return Interpretation();
    for (std::size_t cut = 0; cut < known.size(); ++cut) known[cut] = known[cut] && bounds[cut];
    return known;
  });
}

TEST_CASE("enumeration proves exactly what holds of the cells") {
  const auto [claim, holds] = GENERATE(table<std::string, bool>({{"a[19] = 4181", true},
                                                                 {"a[19] = 4180", false},
                                                                 {"a[k] <= 34", true},
                                                                 {"a[k] <= 33", false},
                                                                 {"a[20] = a[20] + 1", false}}));
  const Graph graph = w::lower(w::parse(
      "array a[21]; a[0] := 0; a[1] := 1; i := 2;"
      "while i < 20 do a[i] := a[i - 1] + a[i - 2]; i++ od; assume 0 <= k & k <= 9; assert " +
      claim));
  const std::vector<CheckId> last{static_cast<CheckId>(graph.checks.size() - 1)};
  CHECK((enumerate_states(graph, last, Deadline()).proved == last) == holds);
}
