// Seeded properties of certcheck, judged by concrete runs and by cvc5.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tests/checker/certcheck.hpp"
#include "tests/checker/properties/random_program.hpp"

namespace polycert::test {
namespace {

using std::string, std::vector;
using End = ConcreteRun::End;

vector<long> random_inputs(std::mt19937& random) {
  vector<long> inputs(30);
  for (long& input : inputs) input = long(random() % 7) - 3;
  return inputs;
}

// Changes, drops or moves one item.
template <class Item>
vector<Item> mutated(vector<Item> items, std::mt19937& random, auto change) {
  const size_t at = random() % items.size(), way = random() % 3;
  if (way == 0) change(items[at]);
  if (way == 1) items.erase(items.begin() + at);
  if (way == 2) std::swap(items[at], items[random() % items.size()]);
  return items;
}

string as_listed(const ConcreteRun& run, const string& status) {
  return listed(run.failed_kind, run.failed_line, 1, status);
}

TEST_CASE("a list of inputs is accepted exactly if its run fails a check") {
  std::mt19937 random(1);
  int accepted = 0, rejected = 0;
  for (int round = 0; round < 120; ++round) {
    const RandomProgram program(random, round % 3 == 0 ? 4 : 0, round % 4 == 0, true);
    vector<long> inputs = random_inputs(random);
    inputs.resize(program.run(inputs).inputs_used);
    const auto change = [&](long& input) { input += long(random() % 19) - 9; };
    for (const vector<long>& given : {inputs, mutated(inputs, random, change)}) {
      const ConcreteRun run = program.run(given);
      if (run.end == End::GaveUp) continue;
      const string certificate = fmt::format("(counterexample {})", fmt::join(given, " "));
      const Outcome outcome = check_program(program.text(), certificate, "--format json");
      INFO(program.text() << certificate << outcome.out << outcome.err);
      REQUIRE(outcome.status == (run.end == End::Failed ? kUnsafe : kInvalid));
      if (run.end == End::Failed) REQUIRE(outcome.says(as_listed(run, "failed")));
      ++(run.end == End::Failed ? accepted : rejected);
    }
  }
  CHECK(std::min(accepted, rejected) > 50);
}

// Adds the checks that fail on any run that begins with these 3-bit inputs. Tells whether it got
// through all of them.
bool explore(const RandomProgram& program, vector<long> inputs, std::set<string>& failures,
             int& budget) {
  const ConcreteRun run = program.run(inputs);
  if (run.end == End::Failed) failures.insert(as_listed(run, "open"));
  if (run.end != End::BadInput) return --budget > 0;
  for (inputs.push_back(-4); inputs.back() < 4; ++inputs.back()) {
    if (!explore(program, inputs, failures, budget)) return false;
  }
  return true;
}

TEST_CASE("without loops, exactly the checks that some run fails stay open") {
  std::mt19937 random(2);
  for (int compared = 0; compared < 40;) {
    const RandomProgram program(random, 3, compared % 4 == 0, false);
    std::set<string> failures;
    if (int budget = 600; !explore(program, {}, failures, budget)) continue;
    const Outcome outcome = check_program(program.text(), "", "--format json");
    INFO(program.text() << outcome.out << outcome.err);
    for (const string& failure : failures) REQUIRE(outcome.says(failure));
    size_t open = 0;
    for (size_t at = 0; (at = outcome.out.find(R"("open")", at + 1)) != string::npos;) ++open;
    REQUIRE(open == failures.size());
    REQUIRE(outcome.status == (open == 0 ? kSafe : kUnknown));
    ++compared;
  }
}

// At a place, a * x + b * y <= most.
struct Bound {
  string place;
  long a, b, most;

  string text() const { return fmt::format("(<= (+ (* {} x) (* {} y)) {})", a, b, most); }
  long side(const Scalars& scalars) const {
    return a * scalars[0].value_or(0) + b * scalars[1].value_or(0);
  }
};

string certificate_of(const vector<Bound>& bounds) {
  std::map<string, string> bodies;
  for (const Bound& bound : bounds) bodies[bound.place] += " " + bound.text();
  string text;
  for (const auto& [place, body] : bodies) {
    text += fmt::format("(define-fun {} ((y Int) (x Int)) Bool (and{}))\n", place, body);
  }
  return text;
}

// The tightest bounds on these runs, less those that the checker says are not inductive.
vector<Bound> inductive_bounds(const RandomProgram& program, const vector<ConcreteRun>& runs) {
  std::map<string, vector<Scalars>> states;
  for (const ConcreteRun& run : runs) {
    for (const auto& [place, scalars] : run.visits) states[place].push_back(scalars);
  }
  vector<Bound> bounds;
  for (const auto& [place, seen] : states) {
    for (const auto& [a, b] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}}) {
      Bound& bound = bounds.emplace_back(Bound{place, a, b, -(1L << 40)});
      for (const Scalars& scalars : seen) bound.most = std::max(bound.most, bound.side(scalars));
    }
  }
  while (true) {
    const Outcome outcome = check_program(program.text(), certificate_of(bounds));
    if (outcome.status != kInvalid) return bounds;
    const auto is_named = [&](const Bound& bound) {
      for (size_t at = 0;
           (at = outcome.out.find(bound.place + " fails", at + 1)) != string::npos;) {
        if (outcome.out.find(bound.text(), at) < outcome.out.find('\n', at)) return true;
      }
      return false;
    };
    REQUIRE(std::erase_if(bounds, is_named) > 0);
  }
}

bool is_violated(const vector<Bound>& bounds, const ConcreteRun& run) {
  for (const auto& [place, scalars] : run.visits) {
    for (const Bound& bound : bounds) {
      if (bound.place == place && bound.side(scalars) > bound.most) return true;
    }
  }
  return false;
}

// Whether cvc5 finds that all exported obligations of this kind hold.
bool cvc5_confirms(const Scratch& scratch, const string& kind) {
  string all;
  int count = 0;
  for (const auto& file : files_under(scratch.path(), ".smt2")) {
    if (file.stem().string().ends_with(kind)) all += read_file(file) + "(reset)\n", ++count;
  }
  scratch.write("all", all);
  const Outcome outcome = scratch.run("cvc5 --lang smt2 all");
  INFO(outcome.out << outcome.err);
  REQUIRE(std::ranges::count(outcome.out, '\n') == count);
  REQUIRE(!outcome.says("unknown"));
  REQUIRE(outcome.status == 0);
  return outcome.out == repeated("unsat\n", count);
}

TEST_CASE("a mutated certificate is accepted only if concrete runs and cvc5 agree") {
  const bool has_cvc5 = has_program("cvc5");
  std::mt19937 random(3);
  int accepted = 0, rejected = 0;
  for (int round = 0; round < 10; ++round) {
    const RandomProgram program(random, round % 2 == 0 ? 3 : 4, false, true);
    vector<ConcreteRun> runs(60);
    for (ConcreteRun& run : runs) run = program.run(random_inputs(random));
    const vector<Bound> valid = inductive_bounds(program, runs);
    for (int mutation = 0; mutation < 5 && !valid.empty(); ++mutation) {
      const auto change = [&](Bound& bound) { random() % 2 == 0 ? --bound.most : ++bound.a; };
      const vector<Bound> bounds = mutated(valid, random, change);
      const Scratch scratch;
      scratch.write("p.w", program.text());
      scratch.write("p.w.cert", certificate_of(bounds));
      const Outcome outcome =
          scratch.run("certcheck p.w --timeout inf --format json --export-smt2 out/put");
      INFO(program.text() << certificate_of(bounds) << outcome.out << outcome.err);
      for (const ConcreteRun& run : runs) {
        if (is_violated(bounds, run)) REQUIRE(outcome.status == kInvalid);
        if (run.end == End::Failed) REQUIRE(outcome.says(as_listed(run, "open")));
      }
      ++(outcome.status == kInvalid ? rejected : accepted);
      if (!has_cvc5 || mutation > 1) continue;
      REQUIRE(cvc5_confirms(scratch, "invariant") == (outcome.status != kInvalid));
      if (outcome.status != kInvalid)
        REQUIRE(cvc5_confirms(scratch, "check") == (outcome.status == kSafe));
    }
  }
  CHECK(std::min(accepted, rejected) > 8);
}

constexpr auto kFibonacci = R"((declare-fun fib (Int Int) Bool)
(assert (forall ((n Int)) (=> (<= 0 n 1) (fib n n))))
(assert (forall ((n Int) (a Int) (b Int))
  (=> (and (fib (- n 1) a) (fib (- n 2) b)) (fib n (+ a b)))))
(assert (forall ((n Int) (a Int)) (=> (fib n a) (<= a n)))))";

// A step is the number of a clause of kFibonacci, and then values.
bool derives_false(const vector<vector<long>>& steps) {
  std::set<std::pair<long, long>> fib;
  for (const vector<long>& s : steps) {
    if (s[0] == 1 && s.size() == 2 && (s[1] == 0 || s[1] == 1)) {
      fib.insert({s[1], s[1]});
    } else if (s[0] == 2 && s.size() == 4 && fib.contains({s[1] - 1, s[2]}) &&
               fib.contains({s[1] - 2, s[3]})) {
      fib.insert({s[1], s[2] + s[3]});
    } else if (s[0] != 3 || s.size() != 3 || !fib.contains({s[1], s[2]}) || s[2] <= s[1]) {
      return false;
    }
  }
  return steps.back()[0] == 3;
}

TEST_CASE("a derivation with a step changed, dropped or moved is rejected unless it still works") {
  const vector<vector<long>> valid = {{1, 0},       {1, 1},       {1, 1},       {2, 2, 1, 0},
                                      {2, 3, 1, 1}, {2, 4, 2, 1}, {2, 5, 3, 2}, {2, 6, 5, 3},
                                      {2, 7, 8, 5}, {3, 6, 8}};
  REQUIRE(derives_false(valid));
  std::mt19937 random(4);
  int accepted = 0, rejected = 0;
  for (int round = 0; round < 120; ++round) {
    const auto change = [&](vector<long>& step) {
      const size_t at = random() % step.size();
      step[at] += random() % 2 == 0 ? 1 : -1;
    };
    const vector<vector<long>> steps = mutated(valid, random, change);
    string text = "(derivation";
    for (const vector<long>& step : steps) text += fmt::format(" (step {})", fmt::join(step, " "));
    INFO(text);
    REQUIRE(check_clauses(kFibonacci, text + ")").status ==
            (derives_false(steps) ? kUnsafe : kInvalid));
    ++(derives_false(steps) ? accepted : rejected);
  }
  CHECK(std::min(accepted, rejected) > 10);
}

}  // namespace
}  // namespace polycert::test
