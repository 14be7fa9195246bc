// The scheduler, with stages that are written here as docs/architecture.md shows. No slice is cut
// short by the timer unless a test asks for it, so nothing depends on the machine's speed.
#include "analyzer/portfolio/scheduler.hpp"

#include <unistd.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <csignal>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/engines/forward.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/portfolio/table.hpp"
#include "analyzer/system/memory.hpp"
#include "tests/support/shell.hpp"

using namespace polycert;

namespace {

constexpr Slicing by_work_alone{.seconds_alone = 0, .is_preemptive = false};

// One cut, whose only live variable is x, and two checks.
constexpr const char* counting_up = "x := 1; while ? do x++ od; assert x >= 0; assert x >= 1";

Conclusion run(const std::vector<Stage>& table, const Settings& settings = {},
               const Slicing& slicing = by_work_alone) {
  const w::Program program = w::parse(counting_up);
  const Graph graph = w::lower(program);
  const Problem problem(program, graph, settings);
  Conclusion conclusion(graph.cuts.size(), graph.checks.size());
  run_stages(stages_for(problem, table), problem, Deadline(), conclusion, slicing);
  return conclusion;
}

Stage row(const std::string& name, const std::function<void(Channel&)>& work, double weight = 1,
          Restart restart = Restart::never) {
  return {name,           [](const Problem&) { return true; },
          weight,         restart,
          Needs::nothing, [=](const Problem&, Channel& channel) { work(channel); }};
}

Expr at_least(int bound) { return less_equal(Expr::number(bound), Expr::variable(0)); }

void prove_all(Channel& channel) { channel.publish({{at_least(1)}, {0, 1}}); }

std::function<void(Channel&)> prove_after(double seconds_of_work) {
  return [=](Channel& channel) {
    const Deadline limit = channel.deadline();
    for (int step = 0; step < 1000; ++step) limit.charge(seconds_of_work / 1000);
    prove_all(channel);
  };
}

void work_for_ever(Channel& channel) {
  for (;;) channel.deadline().enforce();
}

bool has_note(const Conclusion& conclusion, const std::string& text) {
  return std::ranges::any_of(conclusion.notes,
                             [&](const Message& note) { return note.text.starts_with(text); });
}

// The stage of docs/architecture.md.
void signs(const Problem& problem, Channel& channel) {
  Forward forward{*make_domain("signs"), problem.settings().iteration};
  forward.known = channel.poll().invariants;
  ForwardResult result = analyze_forward(problem.graph(), forward, channel.deadline());
  channel.publish({std::move(result.invariants), std::move(result.proved)});
}

}  // namespace

TEST_CASE("a stage is added as one function and one row, and is selected by its name") {
  std::vector<Stage> table = stage_table();
  table.push_back(
      {"signs", &Problem::is_program, 1, Restart::on_forward_invariants, Needs::nothing, signs});
  const Conclusion alone = run(table, {.only = {"signs"}});
  CHECK(alone.stage == "signs");
  CHECK(alone.proved_checks() == std::vector<CheckId>{0});  // The sign of x - 1 is unknown.
  CHECK(run(table).stage == "polyhedra");
  CHECK(run(table, {.only = {"polyhedra", "signs"}, .skipped = {"polyhedra"}}).stage == "signs");
}

TEST_CASE("no stage waits for another to give up") {
  const std::size_t cores = GENERATE(1, 2);
  const Conclusion conclusion =
      run({row("endless", work_for_ever), row("endless too", work_for_ever, 8),
           row("late", prove_after(0.3))},
          {.cores = cores});
  CHECK(conclusion.stage == "late");
  CHECK(!conclusion.has_open_checks());
}

TEST_CASE("a stage that never looks at its deadline loses its core too") {
  const auto spin = [](Channel&) {
    for (std::atomic<int> count;;) ++count;
  };
  CHECK(run({row("deaf", spin), row("late", prove_after(0.02))}, {}, {}).stage == "late");
}

TEST_CASE("on one core the winner depends on work and weight, and not on the clock") {
  const auto slow_but_brief = [](Channel& channel) {
    usleep(50'000);
    prove_after(1)(channel);
  };
  CHECK(run({row("long", prove_after(3)), row("brief", slow_but_brief)}).stage == "brief");
  CHECK(run({row("long", prove_after(3), 9), row("brief", slow_but_brief)}).stage == "long");
}

TEST_CASE("on two cores two stages run at once") {
  // Neither hands its core back, and each waits for the other.
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  const Descriptor in(ends[0]);
  const Descriptor out(ends[1]);
  const auto listen = [&](Channel& channel) {
    char signal = 0;
    if (read(in.number(), &signal, 1) == 1) prove_all(channel);
  };
  const auto speak = [&](Channel&) { out.write("!"); };
  CHECK(run({row("listens", listen), row("speaks", speak)}, {.cores = 2}).stage == "listens");
}

TEST_CASE("a running stage learns what another has found") {
  const auto wait_for_news = [](Channel& channel) {
    while (channel.poll().invariants[0].id() != at_least(0).id()) channel.deadline().enforce();
    if (channel.known().is_proved(0)) channel.publish({{at_least(1)}, {1}});
  };
  const auto find_some = [](Channel& channel) {
    channel.publish({{at_least(0)}, {0}});
    work_for_ever(channel);
  };
  const Conclusion conclusion = run({row("waits", wait_for_news), row("finds", find_some)});
  CHECK(conclusion.stage == "waits");
  CHECK(conjuncts_of(conclusion.invariants[0]).size() == 2);
}

TEST_CASE("a stage starts again on the news that its row asks for") {
  const auto build_on = [](Channel& channel) {
    if (!channel.known().invariants[0].is_true()) prove_all(channel);
  };
  const auto [restart, is_forward, proves] =
      GENERATE(table<Restart, bool, bool>({{Restart::never, true, false},
                                           {Restart::on_forward_invariants, false, false},
                                           {Restart::on_forward_invariants, true, true},
                                           {Restart::on_any_news, false, true}}));
  const auto find_some = [is_forward = is_forward](Channel& channel) {
    channel.publish({.invariants = {at_least(0)}, .is_forward = is_forward});
  };
  CHECK(run({row("builds", build_on, 1, restart), row("finds", find_some)}).is_proved(1) == proves);
}

TEST_CASE("a refutation does not end the run while a check is open") {
  const auto refute = [](Channel& channel) { channel.publish({.refutations = {{.check = 0}}}); };
  const Conclusion conclusion = run({row("refutes", refute), row("proves", prove_after(0.1))});
  CHECK(conclusion.stage == "refutes");
  CHECK(conclusion.refutations.size() == 1);
  CHECK(conclusion.proved_checks() == std::vector<CheckId>{1});
}

TEST_CASE("a stage that crashes keeps its findings, and the others go on") {
  const auto crash = [](Channel& channel) {
    channel.publish({{at_least(0)}, {0}});
    raise(SIGKILL);
  };
  const auto prove_second = [](Channel& channel) { channel.publish({{at_least(1)}, {1}}); };
  const Conclusion conclusion = run({row("crashes", crash), row("goes on", prove_second)});
  CHECK(!conclusion.has_open_checks());
  CHECK(has_note(conclusion, "stage crashes crashed"));
}

TEST_CASE("the stages share one memory limit, and the largest is dropped") {
  constexpr std::size_t mebibyte = 1 << 20;
  const std::size_t base = resident_bytes(getpid());
  const test::Scratch scratch;
  // Each stage fits the limit alone. The smaller one ends once the larger one's process has.
  const auto larger = [&](Channel& channel) {
    scratch.write("pid", std::to_string(getpid()));
    const std::string held(300 * mebibyte + base, 'x');
    work_for_ever(channel);
  };
  const auto smaller = [&](Channel& channel) {
    const std::string held(200 * mebibyte + base, 'x');
    const pid_t other = std::stoi(scratch.read("pid"));
    while (kill(other, 0) == 0) channel.deadline().enforce();
    prove_all(channel);
  };
  const IsolatedResult result = run_isolated(
      [&](const Send& send) {
        limit_memory_of_children(450 * mebibyte + 3 * base);
        const Conclusion conclusion = run({row("larger", larger), row("smaller", smaller)});
        send(conclusion.stage);
        send(conclusion.notes.at(0).text);
      },
      Deadline());
  CHECK(result.messages == std::vector<std::string>{"smaller", "stage larger ran out of memory"});
}
