// Random sequences of operations: exact ones against PPL, budgeted ones against exact ones.
#include <algorithm>
#include <catch2/catch.hpp>

#include "tests/polyhedra/random_steps.hpp"

using namespace polycert;
using namespace polycert::replay;
using test::RandomSteps;
using test::Shape;

namespace {

const Shape dense{{0, 1, 2, 3}, 4, 4};
const Shape sparse{{0, 3, 7, 8, 9, 64, 4000, 0x7fffffff, 0x80000000, 0xffffffff}, 2, 2};
const Shape huge{{1, 2, 5}, 3, 3, 25};
const Shape huge_sparse{{1, 2, 5, 70, 71}, 2, 2, 15};
const Shape many_faces{{0, 1, 2, 3, 4}, 5, 5, 0, 24};

// `--rng-seed N` tries other sequences.
unsigned first_seed() { return 1000 * Catch::rngSeed(); }

// Hulls of hulls grow without end, and PPL would take minutes over them.
bool is_oversized(const Polyhedron& polyhedron, std::size_t most_constraints) {
  const std::vector<Constraint> constraints = polyhedron.constraints();
  return constraints.size() > most_constraints ||
         std::ranges::any_of(constraints, [](const Constraint& constraint) {
           return constraint.form.constant().bits() > 600;
         });
}

// Asks for the constraints after each step.
Trace random_trace(const Shape& shape, unsigned seed) {
  RandomSteps random(shape, seed);
  const Polyhedron universe(Polyhedron::unlimited);
  std::vector<Polyhedron> state(RandomSteps::registers, universe);
  std::vector<Answer> answers;
  Trace trace{{}, RandomSteps::registers};
  const auto add = [&](const Step& step) {
    execute(step, state, universe, answers);
    trace.steps.push_back(step);
    trace.steps.push_back({Call::constraints, step.target});
  };
  for (int i = 0; i < 60; ++i) {
    for (const Step& step : random.next(state)) add(step);
    for (std::size_t r = 0; r < state.size(); ++r) {
      if (is_oversized(state[r], 20 + 3 * shape.most_constraints)) add({Call::universe, r});
    }
  }
  return trace;
}

// PPL allocates for every number, which ASan makes many times slower.
#ifdef __SANITIZE_ADDRESS__
constexpr unsigned thinning = 5;
#else
constexpr unsigned thinning = 1;
#endif

void check_against_ppl(const Shape& shape, unsigned seeds) {
  for (unsigned seed = first_seed(); seed < first_seed() + seeds / thinning; ++seed) {
    const Trace trace = random_trace(shape, seed);
    const Run ours = run_on_kernel(trace);
    const std::optional<std::size_t> step = first_disagreement(trace, ours, run_on_ppl(trace));
    CAPTURE(seed, step.value_or(0), trace.steps[step.value_or(0)].call);
    REQUIRE_FALSE(step.has_value());
    for (const VectorPath path : available_vector_paths()) {
      CAPTURE(name_of(path));
      REQUIRE((run_on_kernel(trace, path).answers == ours.answers));
    }
  }
}

Polyhedron exact_copy(const Polyhedron& polyhedron) {
  Polyhedron result(Polyhedron::unlimited);
  result.meet(polyhedron.constraints());
  return result;
}

// Holds one budgeted step against the exact step from the same state.
void check_step(const Step& step, std::vector<Polyhedron>& state, const Polyhedron& universe) {
  CAPTURE(step.call);
  std::vector<Polyhedron> exact(state.size());
  for (const std::size_t r : {step.target, step.operand}) exact[r] = exact_copy(state[r]);
  const bool was_coarsened = state[step.target].is_coarsened();
  Step exact_step = step;
  if (step.call == Call::tighten) {
    exact_step = {Call::meet_constraints, step.target, 0, step.constraints};
  }
  std::vector<Answer> answers;
  execute(step, state, universe, answers);
  execute(exact_step, exact, Polyhedron(Polyhedron::unlimited), answers);
  // On problems this small the simplex never gives up, so every answer is exact.
  if (!answers.empty()) REQUIRE((answers[0] == answers[1]));

  const Polyhedron& budgeted = state[step.target];
  const Polyhedron result = exact_copy(budgeted);
  REQUIRE(budgeted.is_empty() == result.is_empty());
  REQUIRE(budgeted.variables() == result.variables());
  if (step.call == Call::widen) {
    REQUIRE(result.includes(exact[step.operand]));
    return;
  }
  REQUIRE(result.includes(exact[step.target]));
  const bool may_lose = step.call == Call::join || step.call == Call::forget ||
                        step.call == Call::assign || step.call == Call::preimage;
  if (!may_lose || !budgeted.is_coarsened()) REQUIRE(exact[step.target].includes(result));
  if (was_coarsened && step.call > Call::copy) REQUIRE(budgeted.is_coarsened());
}

}  // namespace

TEST_CASE("operations equal PPL's in one block") { check_against_ppl(dense, 500); }
TEST_CASE("operations equal PPL's across many blocks") { check_against_ppl(sparse, 300); }
TEST_CASE("operations equal PPL's on hundreds of faces") { check_against_ppl(many_faces, 150); }
TEST_CASE("operations equal PPL's on both sides of 2^63") {
  check_against_ppl(huge, 250);
  check_against_ppl(huge_sparse, 200);
}

TEST_CASE("past the budget results only grow, and say so") {
  int coarsened = 0;
  for (unsigned seed = first_seed(); seed < first_seed() + 900; ++seed) {
    const std::size_t budget = std::array{0, 1, 2, 4, 9, 20, 64}[seed % 7];
    CAPTURE(seed, budget);
    RandomSteps random(std::array{dense, sparse, huge}[seed % 3], seed);
    const Polyhedron universe(budget);
    std::vector<Polyhedron> state(RandomSteps::registers, universe);
    for (int i = 0; i < 50; ++i) {
      for (const Step& step : random.next(state)) check_step(step, state, universe);
      for (Polyhedron& polyhedron : state) {
        coarsened += polyhedron.is_coarsened();
        if (is_oversized(polyhedron, 24)) polyhedron = universe;
      }
    }
  }
  CHECK(coarsened > 1000);
}
