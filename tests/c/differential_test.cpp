// The lowering against Clang and its sanitizers. POLYCERT_C_SEEDS=N tries N programs.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>
#include <sstream>

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/system/wire.hpp"
#include "tests/c/generator.hpp"
#include "tests/support/shell.hpp"

namespace polycert::test {

namespace {

constexpr int cases = 30;
constexpr int runs_of_a_case = 4;
constexpr int longest_watched_array = 4;

// A run's first input is its case; the others repeat.
using Inputs = std::array<std::int64_t, 8>;

// Makes each run in a process of its own, and follows its output with "= STATUS".
constexpr const char* driver = R"(#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
static const unsigned long runs[][8] = {
#include "runs.h"
};
static int current, taken;
void run(void);
long input(void) { return taken++ ? runs[current][1 + (taken - 2) % 7] : runs[current][0]; }
void __VERIFIER_assume(int holds) { if (!holds) _exit(0); }
int main(void) {
  setbuf(stdout, 0);
  for (int status; current < sizeof runs / sizeof *runs; current++) {
    if (!fork()) { run(); _exit(0); }
    wait(&status);
    printf("= %d\n", status);
  }
}
)";

struct Behaviour {
  std::vector<std::string> values;
  std::string failure;  // Its kind; empty if there is none.
};

std::vector<Inputs> random_inputs(std::uint32_t seed) {
  constexpr std::int64_t edges[] = {-1,        127,       128,        255,       32767,
                                    INT32_MAX, INT32_MIN, UINT32_MAX, INT64_MAX, INT64_MIN};
  std::mt19937_64 random(seed);
  std::vector<Inputs> runs(cases * runs_of_a_case);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (std::int64_t& value : runs[i]) {
      const auto kind = random() % 8;
      value = kind == 0   ? edges[random() % std::size(edges)]
              : kind == 1 ? random()
                          : random() % 9 - 1;
    }
    runs[i][0] = i / runs_of_a_case;
  }
  return runs;
}

std::string failure_in(const std::string& complaint) {
  constexpr std::pair<const char*, const char*> signs[] = {
      {"Assertion", "assert"},        {"division by zero", "division"},
      {"out of bounds", "bounds"},    {"buffer-overflow", "bounds"},
      {"array bound", "bounds"},      {"use-of-uninitialized", "uninitialized"},
      {"be represented", "overflow"}, {"shift", "overflow"}};
  for (const auto& [sign, kind] : signs) {
    if (complaint.find(sign) != std::string::npos) return kind;
  }
  return complaint;
}

std::vector<Behaviour> compiled_runs(const Scratch& scratch, const std::string& sanitizer) {
  const Outcome outcome = scratch.run(
      "clang-19 -w -fsanitize=undefined," + sanitizer +
      " -fno-sanitize-recover=all p.c driver.c && ASAN_OPTIONS=symbolize=0:detect_leaks=0 "
      "MSAN_OPTIONS=symbolize=0 UBSAN_OPTIONS=symbolize=0 ./a.out 2>&1");
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  std::vector<Behaviour> runs;
  Behaviour run;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("= ")) {
      run.failure = line == "= 0" ? "" : failure_in(line + run.failure);
      runs.push_back(std::exchange(run, {}));
    } else if (run.failure.empty() && line.find_first_not_of("-0123456789") == std::string::npos) {
      run.values.push_back(line);
    } else {
      run.failure += line;
    }
  }
  return runs;
}

class Lowered {
 public:
  Lowered(const Scratch& scratch, const std::string& flags)
      : translation_(Wire::decode<c::Translation>(
            scratch.run("polycert-lower-c p.c --wire --entry run " + flags).out)) {
    if (const auto& refusal = translation_.refusal) FAIL(refusal->at.line << ": " << refusal->text);
    program_ = w::parse(translation_.text);
  }

  // A run watches one cell of each array, so the first failure is the first for any choice.
  Behaviour run(const Inputs& inputs) const {
    Behaviour first = run(inputs, 0);
    for (int watched = 1; watched < longest_watched_array; ++watched) {
      const Behaviour other = run(inputs, watched);
      if (other.values.size() < first.values.size() || other.failure == "uninitialized") {
        if (other.values.size() <= first.values.size()) first = other;
      }
    }
    return first;
  }

 private:
  Behaviour run(const Inputs& inputs, int watched) const {
    Behaviour behaviour;
    std::size_t taken = 0;
    Integer last_length;
    w::RunHooks hooks;
    hooks.print = [&](const Integer& value) { behaviour.values.push_back(value.str()); };
    hooks.before = [&](std::uint32_t next, const w::Memory& memory) {
      if (next > 0 && program_.statements[next - 1].kind == w::Statement::Kind::declare) {
        last_length = memory.arrays[program_.statements[next - 1].name].length;
      }
    };
    hooks.input = [&](const w::InputRequest& request) -> Integer {
      const std::optional<c::Input>& input = origin(program_.terms[request.site].at).input;
      REQUIRE(input);
      REQUIRE(input->kind != c::Input::Kind::approximation);
      if (input->kind == c::Input::Kind::watch) return std::min<Integer>(watched, last_length);
      if (input->kind != c::Input::Kind::call) return 0;
      return taken++ == 0 ? inputs[0] : inputs[1 + (taken - 2) % 7];
    };
    const w::RunResult result = w::run(program_, hooks, 1'000'000);
    REQUIRE(result.end <= w::RunResult::End::failed);
    if (result.end == w::RunResult::End::failed) {
      REQUIRE(origin(result.failed.at).role == c::Origin::Role::check);
      behaviour.failure = name_of(origin(result.failed.at).kind);
    }
    return behaviour;
  }

  const c::Origin& origin(Position at) const { return translation_.origins[at.line - 1]; }

  c::Translation translation_;
  w::Program program_;
};

}  // namespace

TEST_CASE("lowered programs print and fail as the sanitized ones do") {
  const Scratch scratch;
  if (!has_program("clang-19")) return;
  const char* asked = std::getenv("POLYCERT_C_SEEDS");
  const std::uint32_t seeds = asked == nullptr ? 2 : std::stoul(asked);
  std::map<std::string, int> endings;
  for (std::uint32_t seed = 1; seed <= seeds; ++seed) {
    const std::vector<Inputs> runs = random_inputs(seed);
    std::string table;
    for (const Inputs& inputs : runs)
      table += fmt::format("{{{}UL}},\n", fmt::join(inputs, "UL, "));
    scratch.write("runs.h", table);
    scratch.write("driver.c", driver);
    scratch.write("p.c", random_c_program(seed, cases));
    INFO("seed " << seed << ":\n" << scratch.read("p.c"));
    const std::vector<Behaviour> with_asan = compiled_runs(scratch, "address");
    const std::vector<Behaviour> with_msan = compiled_runs(scratch, "memory");
    REQUIRE(with_asan.size() == runs.size());
    REQUIRE(with_msan.size() == runs.size());
    const Lowered checking(scratch, "");
    const Lowered assuming(
        scratch, "--without assert --without division --without bounds --without overflow");
    for (std::size_t i = 0; i < runs.size(); ++i) {
      INFO(fmt::format("inputs {}", fmt::join(runs[i], " ")));
      // Each build runs on past the failures that only the other sees.
      const bool reads_unwritten = with_msan[i].failure == "uninitialized" &&
                                   with_msan[i].values.size() < with_asan[i].values.size();
      const Behaviour& expected = reads_unwritten ? with_msan[i] : with_asan[i];
      const Behaviour checked = checking.run(runs[i]);
      REQUIRE(checked.values == expected.values);
      REQUIRE(checked.failure == expected.failure);
      const Behaviour assumed = assuming.run(runs[i]);
      REQUIRE(assumed.values == expected.values);
      REQUIRE(assumed.failure == (reads_unwritten ? "uninitialized" : ""));
      ++endings[expected.failure];
    }
  }
  CHECK(endings[""] > cases * runs_of_a_case / 4);
  for (const char* kind : check_kind_names) CHECK(endings[kind] > 0);
  if (asked != nullptr) {
    for (const auto& [kind, count] : endings) WARN(count << " runs end with '" << kind << "'");
  }
}

}  // namespace polycert::test
