// The calls that the forward analysis makes on real programs.
#include <fmt/core.h>

#include <algorithm>

#include "analyzer/domains/linearizer.hpp"
#include "analyzer/engines/forward.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/system/files.hpp"
#include "benchmarks/kernel/recorded.hpp"
#include "benchmarks/kernel/workloads.hpp"

namespace polycert::bench {

namespace {

// Without a budget, a program with many bounded variables has too many vertices for either library.
constexpr std::size_t most_variables = 24;

// Plain integer polyhedra. Emptiness is asked once after each cut, so PPL converts no more often
// than an analyzer would have it.
class RecordingDomain {
 public:
  explicit RecordingDomain(Recorded universe) : shape_(std::move(universe)) {}

  bool is_bottom() const { return is_empty_; }
  bool includes(const RecordingDomain& other) const { return shape_.includes(other.shape_); }
  void make_bottom() { constrain({{{-1}}, {}}); }
  void join(const RecordingDomain& other) { shape_.join(other.shape_); }
  void meet(const RecordingDomain& other) {
    shape_.meet(other.shape_);
    is_empty_ = shape_.is_empty();
  }
  void widen(const RecordingDomain& larger, const Thresholds& thresholds) {
    shape_.widen(larger.shape_, thresholds.constraints);
  }
  void assign_linear(Var var, const LinearForm& value) { shape_.assign(var, value); }
  void constrain(const Facts& facts) {
    std::vector<Constraint> cuts = facts.constraints;
    for (Constraint& cut : cuts) cut = cut.tightened();
    shape_.meet(cuts);
    shape_.tighten();
    is_empty_ = shape_.is_empty();
  }
  void forget(std::span<const Var> vars) {
    if (!vars.empty()) shape_.forget(vars);
  }
  Interval bounds(const LinearForm& form) const { return shape_.bounds(form).integers(); }
  Facts facts() const { return {shape_.constraints(), {}}; }

 private:
  Recorded shape_;
  bool is_empty_ = false;
};

std::vector<std::filesystem::path> programs_in(const Folders& folders) {
  std::vector<std::filesystem::path> files;
  for (const auto& folder : folders) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".w") files.push_back(entry.path());
    }
  }
  std::ranges::sort(files);
  return files;
}

std::optional<replay::Trace> record(const std::filesystem::path& file) {
  try {
    const Graph graph = w::lower(w::parse(decode_source(read_bytes(file, limits::file_bytes))));
    if (graph.variables.size() > most_variables) return std::nullopt;
    const Recorded universe;
    analyze_forward(graph, {State(Linearized<RecordingDomain>(universe))}, Deadline());
    return universe.trace();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

Traces recorded_analyses(const Folders& folders) {
  const std::vector<std::filesystem::path> files = programs_in(folders);
  Traces traces;
  std::size_t calls = 0;
  for (const auto& file : files) {
    if (auto trace = record(file)) calls += traces.emplace_back(std::move(*trace)).steps.size();
  }
  std::string source;
  for (const auto& folder : folders) source += (source.empty() ? "" : " and ") + folder.string();
  if (traces.empty()) throw std::runtime_error("no .w program to record in " + source);
  fmt::print(stderr, "recorded {} calls from {} programs in {}", calls, traces.size(), source);
  if (traces.size() < files.size()) {
    fmt::print(stderr, "; left out {} with errors or over {} variables",
               files.size() - traces.size(), most_variables);
  }
  fmt::print(stderr, "\n");
  return traces;
}

}  // namespace polycert::bench
