// bench_kernel: the same traces on our kernel and on PPL, timed, with their answers compared.
#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "benchmarks/kernel/workloads.hpp"

namespace polycert::bench {

namespace {

constexpr const char* usage = R"(usage: bench_kernel [options] [WORKLOAD...]
Runs the workloads whose names begin with a WORKLOAD; by default, all.
  --json          print a JSON list, not a table
  --programs DIR  record loop-traces from the .w files in DIR; by default, examples/ and tests/
  --path NAME     the kernel's vector path; by default, the best available
  --no-ppl        run the kernel alone, for profiling
  --list          print the names of the workloads
)";

struct Options {
  bool json = false;
  bool with_ppl = true;
  bool list = false;
  bool help = false;
  Folders programs;
  VectorPath path = best_vector_path();
  std::vector<std::string> prefixes;
};

struct Workload {
  std::string name;
  bool factorable;
  std::function<Traces()> record;
};

struct Result {
  Workload workload;
  double seconds;
  double ppl_seconds;

  double ratio() const { return ppl_seconds / seconds; }
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

VectorPath path_named(std::string_view name) {
  for (const VectorPath path : available_vector_paths()) {
    if (name == name_of(path)) return path;
  }
  throw UsageError(fmt::format("this processor has no vector path '{}'", name));
}

Options parse(std::span<char*> arguments) {
  Options options;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string argument = arguments[i];
    const auto value = [&] {
      if (++i == arguments.size()) throw UsageError(argument + " needs a value");
      return arguments[i];
    };
    if (argument == "--json") {
      options.json = true;
    } else if (argument == "--programs") {
      if (!is_directory(options.programs.emplace_back(value()))) {
        throw UsageError(options.programs.back().string() + " is not a folder");
      }
    } else if (argument == "--path") {
      options.path = path_named(value());
    } else if (argument == "--no-ppl") {
      options.with_ppl = false;
    } else if (argument == "--list") {
      options.list = true;
    } else if (argument == "--help" || argument == "-h") {
      options.help = true;
    } else if (argument.starts_with('-')) {
      throw UsageError("unknown option " + argument);
    } else {
      options.prefixes.push_back(argument);
    }
  }
  if (options.programs.empty()) {
    for (const char* folder : {POLYCERT_SOURCE_DIR "/examples", POLYCERT_SOURCE_DIR "/tests"}) {
      if (std::filesystem::is_directory(folder)) options.programs.emplace_back(folder);
    }
  }
  if (options.json && !options.with_ppl) throw UsageError("--json needs PPL's times");
  return options;
}

std::vector<Workload> chosen_workloads(const Options& options) {
  std::vector<Workload> all{
      {"random-30x10", false, [] { return random_polytopes(1, 10, 30); }},
      {"random-40x6", false, [] { return random_polytopes(20, 6, 40); }},
      {"cut-cube-10", false, [] { return cut_cubes(3, 10, 4); }},
      {"cyclic-24x8", false, [] { return cyclic_polytope(8, 24); }},
      {"cyclic-dual-24x8", false, [] { return dual_cyclic_polytope(8, 24); }},
      {"hulls-4", false, [] { return hulls(300, 4, 8); }},
      {"hulls-6", false, [] { return hulls(10, 6, 10); }},
      {"projections-8to4", false, [] { return projections(5, 8, 20, 4); }},
      {"chain-10", false, [] { return chain_analysis(10); }},
      {"chain-40", false, [] { return chain_analysis(40); }},
      {"fixpoints-3to6", false, [] { return small_fixpoints(3000); }},
      {"loop-traces", false, [&] { return recorded_analyses(options.programs); }},
      {"huge-coefficients", false, [] { return huge_polytopes(10, 6, 24); }},
      {"wide-4", true, [] { return wide_analysis(4); }},
      {"wide-5", true, [] { return wide_analysis(5); }},
      {"wide-7", true, [] { return wide_analysis(7); }},

  };
  for (const std::string& prefix : options.prefixes) {
    if (std::ranges::none_of(all, [&](const Workload& w) { return w.name.starts_with(prefix); })) {
      throw UsageError(fmt::format("no workload begins with '{}'", prefix));
    }
  }
  std::erase_if(all, [&](const Workload& workload) {
    const auto names_it = [&](const std::string& text) { return workload.name.starts_with(text); };
    return !options.prefixes.empty() && std::ranges::none_of(options.prefixes, names_it);
  });
  return all;
}

struct Timing {
  std::vector<replay::Run> runs;
  double seconds = HUGE_VAL;
};

// The best of as many passes as fill a second, up to 200.
Timing time_passes(const Traces& traces, const auto& run) {
  Timing timing;
  double spent = 0;
  for (int pass = 0; pass < 200 && spent < 1; ++pass) {
    double seconds = 0;
    timing.runs.clear();
    for (const replay::Trace& trace : traces)
      seconds += timing.runs.emplace_back(run(trace)).seconds;
    timing.seconds = std::min(timing.seconds, seconds);
    spent += seconds;
  }
  return timing;
}

Result measure(const Workload& workload, const Options& options) {
  const Traces traces = workload.record();
  const Timing ours = time_passes(
      traces, [&](const replay::Trace& trace) { return run_on_kernel(trace, options.path); });
  if (!options.with_ppl) return {workload, ours.seconds, NAN};
  const Timing theirs = time_passes(traces, replay::run_on_ppl);
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (const auto step = first_disagreement(traces[i], ours.runs[i], theirs.runs[i])) {
      throw std::runtime_error(fmt::format("{}: the kernel and PPL differ at step {} of trace {}",
                                           workload.name, *step, i));
    }
  }
  return {workload, ours.seconds, theirs.seconds};
}

void print_json(const std::vector<Result>& results) {
  for (const Result& result : results) {
    fmt::print(
        R"({}{{"workload": "{}", "factorable": {}, "seconds": {:.9f}, "ppl_seconds": {:.9f}}})",
        &result == results.data() ? "[" : ",\n ", result.workload.name, result.workload.factorable,
        result.seconds, result.ppl_seconds);
  }
  fmt::print("]\n");
}

void print_mean(const std::vector<Result>& results, bool factorable) {
  double logarithms = 0;
  double least = HUGE_VAL;
  int count = 0;
  for (const Result& result : results) {
    if (result.workload.factorable != factorable) continue;
    logarithms += std::log(result.ratio());
    least = std::min(least, result.ratio());
    ++count;
  }
  if (count == 0) return;
  fmt::print("{}: geometric mean {:.1f} times PPL, least {:.1f}\n",
             factorable ? "factorable" : "one block", std::exp(logarithms / count), least);
}

void run(const Options& options) {
  if (options.help) return fmt::print(usage);
  const std::vector<Workload> workloads = chosen_workloads(options);
  if (options.list) {
    for (const Workload& workload : workloads) fmt::print("{}\n", workload.name);
    return;
  }
  if (!options.json) {
    fmt::print("{:<20}{:>14}{:>12}{:>10}\n", "workload",
               fmt::format("{} ms", name_of(options.path)), "PPL ms", "ratio");
  }
  std::vector<Result> results;
  for (const Workload& workload : workloads) {
    const Result& result = results.emplace_back(measure(workload, options));
    if (options.json) continue;
    fmt::print("{:<20}{:>14.3f}", workload.name, 1000 * result.seconds);
    if (options.with_ppl)
      fmt::print("{:>12.3f}{:>10.1f}", 1000 * result.ppl_seconds, result.ratio());
    fmt::print("\n");
    std::fflush(stdout);
  }
  if (options.json) return print_json(results);
  if (!options.with_ppl) return;
  print_mean(results, false);
  print_mean(results, true);
}

}  // namespace

}  // namespace polycert::bench

int main(int argc, char** argv) {
  using namespace polycert::bench;
  // Memory that goes back to the system after each pass would have both libraries time page faults.
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 1 << 25);
  try {
    run(parse({argv + 1, argv + argc}));
  } catch (const UsageError& error) {
    fmt::print(stderr, "bench_kernel: error: {}\n{}", error.what(), usage);
    return 3;
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_kernel: error: {}\n", error.what());
    return 1;
  }
}
