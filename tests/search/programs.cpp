#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "analyzer/engines/bmc.hpp"
#include "analyzer/engines/search.hpp"
#include "analyzer/engines/simulation/concretization.hpp"
#include "analyzer/engines/simulation/random_runs.hpp"
#include "analyzer/engines/spacer.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/stack.hpp"
#include "tests/support/shell.hpp"

using namespace polycert;

namespace {

using Inputs = std::vector<Integer>;
using End = w::RunResult::End;

const Deadline never;

struct Subject {
  explicit Subject(const std::string& text)
      : program(w::parse(text)),
        graph(w::lower(program)),
        regions(regions_of(graph)),
        nothing_known(graph.cuts.size()) {}

  std::optional<Inputs> inputs(const std::optional<Derivation>& derivation) const {
    return derivation ? inputs_of(program, graph, regions, *derivation, never) : std::nullopt;
  }
  std::optional<Inputs> search() const {
    const Confirm confirm = [&](const Derivation& sketch, const Deadline&) {
      return inputs(sketch).has_value();
    };
    using enum SearchMethod;
    for (const SearchMethod method : {simulation, acceleration, bmc}) {
      const auto found = find_derivation(regions.system, nothing_known, method, never, confirm);
      if (found) return inputs(found);
    }
    return std::nullopt;
  }
  w::RunResult replay(const Inputs& values) const {
    return w::run(program, w::replaying(values), 1'000'000);
  }

  w::Program program;
  Graph graph;
  Regions regions;
  Interpretation nothing_known;
};

std::vector<FailingRun> failing_runs(const w::Program& program) {
  std::vector<FailingRun> runs;
  run_randomly(program, {.on_failure = [&](FailingRun run) { runs.push_back(std::move(run)); }},
               never);
  return runs;
}

// Short programs on two-bit words, with few enough inputs that all their runs can be listed.
class RandomProgram {
 public:
  explicit RandomProgram(unsigned seed) : random_(seed) {}

  std::string text() {
    std::string text =
        pick({"option bits 2;", "option bits 2;", "option bits 2; option strict; input x;"});
    text += " array a[1]; " + block(2);
    return text + "; done: " + block(1);
  }

 private:
  std::string pick(const std::vector<std::string>& options) {
    return options[random_() % options.size()];
  }
  std::string atom() { return pick({"x", "x", "y", "y", "0", "1", "-1", "a[0]", "a[x]"}); }
  std::string binary(const std::vector<std::string>& operators) {
    std::string text = atom();
    text += pick(operators);
    return text + atom();
  }
  std::string condition() {
    std::string text = binary({" < ", " = ", " <> ", " >= "});
    if (random_() % 3 == 0) text += pick({" && ", " || ", " & "}) + "? = 1";
    return text;
  }
  std::string block(int depth) {
    std::string text = statement(depth);
    return text + "; " + statement(depth);
  }
  std::string statement(int depth) {
    const std::string test = condition();
    const std::string value = binary({" + ", " - ", " / ", " mod "});
    if (depth == 0 || random_() % 3 == 0) {
      return pick({"x := " + value, "y := " + value, "a[0] := y", "input y", "assert " + test,
                   "assume " + test});
    }
    const std::string body = block(depth - 1);
    if (depth == 1)
      return pick({"if " + test + " then " + body + " fi", "if " + test + " then end fi"});
    return pick({"if " + test + " then " + body + " else " + block(0) + " fi",
                 "if " + test + " then " + body + "; goto done fi",
                 "i := -1; while i < 1 do " + body + "; if " + test + " then break fi; i++ od"});
  }

  std::mt19937 random_;
};

// False if there are too many runs.
bool list_failures(const Subject& subject, Inputs& prefix, std::set<Check>& failed,
                   int& runs_left) {
  if (--runs_left < 0) return false;
  const w::RunResult result = subject.replay(prefix);
  if (result.end == End::failed) failed.insert(result.failed);
  for (int value = -2; value < 2 && result.end == End::no_input; ++value) {
    prefix.emplace_back(value);
    if (!list_failures(subject, prefix, failed, runs_left)) return false;
    prefix.pop_back();
  }
  return true;
}

}  // namespace

TEST_CASE("a query of the regions is derivable exactly if some run fails its check") {
  Smt smt;
  std::size_t failures = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    const std::string text = RandomProgram(seed).text();
    INFO(text);
    const Subject subject(text);
    std::set<Check> expected;
    Inputs prefix;
    if (int runs_left = 20'000; !list_failures(subject, prefix, expected, runs_left)) continue;
    std::set<Check> found;
    ClauseSystem open = subject.regions.system;
    while (const std::optional<Derivation> derivation = search::unroll(open, smt, 60, never)) {
      REQUIRE(subject.inputs(derivation));
      const CheckId check = open.clauses[derivation->steps.back().clause].check;
      found.insert(subject.graph.checks[check]);
      for (Clause& clause : open.clauses) {
        if (clause.is_query() && clause.check == check) clause.constraint = Expr::truth(false);
      }
    }
    CHECK(found == expected);
    failures += found.size();
  }
  CHECK(failures > 100);
}

TEST_CASE("regions stay near-linear, however many paths there are") {
  enlarge_stack();
  std::string text = "x := 2;";
  for (int i = 0; i < 3'000; ++i)
    text += fmt::format("if y > {0} goto skip{0}; x := x * x; y++; skip{0}: ", i);
  // Too many variables are live for any of the labels to be a cut.
  text += "assert x <> y";
  for (int i = 0; i < 40; ++i) text += fmt::format(" + z{}", i);
  const Subject subject(text);
  REQUIRE(subject.regions.system.clauses.size() == 1);
  std::size_t nodes = 0;
  for_each_node(subject.regions.system.clauses[0].constraint, [&](const Expr&) { ++nodes; });
  CHECK(nodes < 3'000 * 20);
}

TEST_CASE("inputs come in the order in which the run takes them") {
  const auto [text, expected] = GENERATE(table<std::string, Inputs>({
      {"assume b = 77 & a = 1234; assert ? <> a + b", {77, 1234, 1311}},
      {"i := 0; while i < 2 do assume ? = 501 * i; i++ od; assert late <> 987 * i", {0, 501, 1974}},
      {"array a[9]; a[1] := 4; assume a[7] = 613; i := 0; while i < 2 do i++ od;"
       "assert a[i] <> a[1] + a[7]",
       {613, 617}},
      {"input n; i := 0; s := 0; while i < n do i++; s := s + 7 od; assert s <> 86415", {12345}},
      {"i := 0; while i < n do i++ od; assert 3 * i <> 21000003 | ? <> i", {7000001, 7000001}},
  }));
  INFO(text);
  CHECK(Subject(text).search() == expected);
}

TEST_CASE("a loop that reads an array is accelerated, and the interpreter has the last word") {
  const Subject deep(
      "input n; array a[9000]; i := 0; while i < n & i < 9000 do print a[i]; i++ od; assert i <> 2 "
      "* n - 4321");
  CHECK(deep.search().value().front() == 4321);
  CHECK(!Subject("array a[1]; a[0] := 5; assert a[0] = 5").search());
}

TEST_CASE("the fallback's derivation keeps arrays consistent across steps") {
  const Subject subject(
      "array a[2]; assume a[0] = 31; i := 0; while i < 2 do i++ od; assert a[1] <> a[0] + i");
  CHECK(
      subject.inputs(ask_spacer(subject.regions.system, subject.nothing_known, never).derivation) ==
      Inputs{31, 33});
}

TEST_CASE("random runs try boundaries, and report each check once") {
  const Subject subject(
      "option bits 32; input x; assert x <> 1001; y := -x; while ? do assert y <> 3 od");
  const std::vector<FailingRun> runs = failing_runs(subject.program);
  CHECK(runs.size() == 3);
  for (const FailingRun& run : runs) CHECK(subject.replay(run.inputs).failed == run.check);
  CHECK(failing_runs(w::parse("i := 0; while i < 20000 do i++ od; assert i = 0")).size() == 1);
  CHECK(failing_runs(w::parse("while true do x := x * x + 2 od")).empty());
}

TEST_CASE("inputs shrink, and still fail the same check") {
  const auto [text, large, small] = GENERATE(table<std::string, Inputs, Inputs>({
      {"input x; assert x < 1000", {123456789}, {1000}},
      {"input x; input y; assume x > 0; assert x <> y", {5000, 5000}, {1, 1}},
      {"while ? do skip od; assert ? >= 0", {7, 8, 9, 0, -400}, {0, -1}},
      {"input x; print 1 / x; assert x > 90", {55}, {1}},
  }));
  const Subject subject(text);
  CHECK(shrink_inputs(subject.program, {subject.replay(large).failed, large}, never).inputs ==
        small);
}

TEST_CASE("certcheck rejects changed inputs unless they still fail a check") {
  const Subject subject(
      "s := 0; i := 0; while i < 4 do s := 2 * s + ?; i++ od; print ?; assert s <> 45");
  const Inputs original{3, 4, 2, 1, 6};
  const test::Scratch scratch;
  scratch.write("p.w", subject.program.text);
  std::array<int, 2> outcomes{};
  for (std::size_t round = 0; round < 3 * original.size(); ++round) {
    Inputs inputs = original;
    const std::size_t at = round / 3;
    if (round % 3 == 0) inputs[at] += 1;
    if (round % 3 == 1) std::swap(inputs[at], inputs[(at + 1) % inputs.size()]);
    if (round % 3 == 2) inputs.erase(inputs.begin() + at);
    std::string certificate = "(counterexample";
    for (const Integer& input : inputs) certificate += " " + input.str();
    scratch.write("p.w.cert", certificate + ")");
    const bool fails = subject.replay(inputs).end == End::failed;
    ++outcomes[fails ? 1 : 0];
    CHECK(scratch.run("certcheck p.w").status == (fails ? 1 : 4));
  }
  CHECK(std::min(outcomes[0], outcomes[1]) > 0);
}
