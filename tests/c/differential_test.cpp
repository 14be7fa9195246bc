// verify against native runs under the sanitizers. POLYCERT_C_SEEDS=N tries N programs in each
// test.
#include <fmt/format.h>

#include <random>
#include <sstream>

#include "tests/c/generator.hpp"
#include "tests/c/verdicts.hpp"

namespace polycert::test {

namespace {

constexpr int cases = 12;
constexpr int runs_of_a_case = 4;

// A run's first input is its case; the others repeat.
using Inputs = std::array<std::int64_t, 8>;

constexpr const char* input_function = R"(
static int current, taken;
long input(void) { return taken++ ? runs[current][1 + (taken - 2) % 7] : runs[current][0]; }
)";

// Makes each run in a process of its own, and follows its output with "= STATUS".
constexpr const char* native_driver = R"(#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
void show(long long value) { printf("%lld\n", value); }
int main(void) {
  setbuf(stdout, 0);
  for (int status; current < sizeof runs / sizeof *runs; current++) {
    if (!fork()) { run(); _exit(0); }
    wait(&status);
    printf("= %d\n", status);
  }
}
)";

// With FAILING it makes that run, and ends it if it shows more than the native one did. Without,
// it makes any run, and ends one that is about to fail after its last value.
constexpr const char* verified_driver = R"(int getchar(void);
static int shown;
static void finish(void) { assert(shown == ends[current + 1]); }
void show(long long value) {
#ifdef FAILING
  if (shown++ == ends[current + 1]) _Exit(0);
#else
  assert(shown < ends[current + 1] && (unsigned long long)value == values[shown]);
  if (++shown == ends[current + 1] && fails[current]) _Exit(0);
#endif
}
int main(void) {
#ifdef FAILING
  current = FAILING;
#else
  current = getchar();
  if (current < 0 || current >= sizeof runs / sizeof *runs) return 0;
  if (fails[current] && ends[current] == ends[current + 1]) return 0;
  atexit(finish);
#endif
  shown = ends[current];
  run();
}
)";

struct Behaviour {
  std::vector<std::string> values;
  std::string failure;  // Its kind; empty if there is none.
};

std::string random_inputs(std::uint32_t seed) {
  constexpr std::int64_t edges[] = {-1,        127,       128,        255,       32767,
                                    INT32_MAX, INT32_MIN, UINT32_MAX, INT64_MAX, INT64_MIN};
  std::mt19937_64 random(seed);
  std::string table = "static const unsigned long runs[][8] = {\n";
  for (int i = 0; i < cases * runs_of_a_case; ++i) {
    Inputs inputs;
    for (std::int64_t& value : inputs) {
      const auto kind = random() % 8;
      value = kind == 0   ? edges[random() % std::size(edges)]
              : kind == 1 ? random()
                          : random() % 9 - 1;
    }
    inputs[0] = i / runs_of_a_case;
    table += fmt::format("{{{}UL}},\n", fmt::join(inputs, "UL, "));
  }
  return table + "};" + input_function;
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
  const Outcome outcome =
      scratch.run("clang-19 -w -fsanitize=undefined," + sanitizer +
                  " -fno-sanitize-recover=all native.c && ASAN_OPTIONS=symbolize=0:detect_leaks=0 "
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
  REQUIRE(runs.size() == cases * runs_of_a_case);
  return runs;
}

// Each build runs on past the failures that only the other sees.
std::vector<Behaviour> native_runs(const Scratch& scratch) {
  std::vector<Behaviour> runs = compiled_runs(scratch, "address");
  const std::vector<Behaviour> with_msan = compiled_runs(scratch, "memory");
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Behaviour& other = with_msan[i];
    if (other.failure == "uninitialized" && other.values.size() < runs[i].values.size()) {
      runs[i] = other;
    }
  }
  return runs;
}

std::string expectations(const std::vector<Behaviour>& runs) {
  std::vector<std::string> values;
  std::vector<std::size_t> ends{0};
  std::vector<int> fails;
  for (const Behaviour& run : runs) {
    values.insert(values.end(), run.values.begin(), run.values.end());
    ends.push_back(values.size());
    fails.push_back(!run.failure.empty());
  }
  return fmt::format(
      "static const unsigned long long values[] = {{{}ULL}};\n"
      "static const int ends[] = {{{}}}, fails[] = {{{}}};\n",
      fmt::join(values, "ULL, "), fmt::join(ends, ", "), fmt::join(fails, ", "));
}

// These batches are the benchmarks' own, kept short.
// Their first seeds give small programs, with and without a fault.
void check_benchmark(const std::string& name, int seed, int count) {
  const Scratch scratch;
  const Outcome outcome = scratch.run(
      fmt::format("PYTHONPATH={} python3 -Bc 'import sys; from benchmarks.{} import main; "
                  "sys.exit(main(sys.argv[1:]))' --bin {} --seed {} --count {} --timeout 300 "
                  "--flags='--only execution,exhaustion,runs'",
                  shell_quote(source_dir()), name, shell_quote(bin_dir()), seed, count));
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == 0);
  CHECK(outcome.says(fmt::format("[{}] ", count)));
  for (const char* shortfall : {"\nunknown: ", "\nrefused: ", "\ndisputed: "}) {
    CHECK(outcome.out.find(shortfall) == std::string::npos);
  }
}

}  // namespace

TEST_CASE("integer programs compute and fail as the sanitized ones do") {
  const Scratch scratch;
  if (!has_program("clang-19")) return;
  const int seeds = seed_count(1);
  for (int seed = 1; seed <= seeds; ++seed) {
    const std::string program = random_c_program(seed, cases) + random_inputs(seed);
    scratch.write("native.c", program + native_driver);
    const std::vector<Behaviour> runs = native_runs(scratch);
    scratch.write("p.c", program + expectations(runs) + verified_driver);
    INFO("seed " << seed << ":\n" << scratch.read("p.c"));
    const Verdict all = verify_c(scratch, "p.c");
    INFO(all.report << " at lines " << fmt::format("{}", fmt::join(all.failed_lines, " ")));
    REQUIRE(all.status == kSafe);
    std::set<std::string> tried;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      if (runs[i].failure.empty() || !tried.insert(runs[i].failure).second) continue;
      const Verdict one = verify_c(scratch, fmt::format("p.c -D FAILING={}", i));
      INFO("run " << i << ": " << one.report);
      REQUIRE(one.failed_kinds == std::set{runs[i].failure});
    }
    CHECK(!tried.empty());
  }
}

TEST_CASE("a planted memory fault is found where the sanitizers find it") {
  if (has_program("clang-19") && has_program("python3"))
    check_benchmark("c_faults", /*seed=*/18, seed_count(2));
}

TEST_CASE("the checksums of Csmith programs are confirmed, and others refuted") {
  if (!has_program("csmith") || !has_program("gcc") || !has_program("python3")) return;
  if (!std::filesystem::exists("/usr/include/csmith")) return skip("libcsmith-dev is absent");
  check_benchmark("csmith", /*seed=*/6, seed_count(1));
}

}  // namespace polycert::test
