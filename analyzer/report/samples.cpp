#include "analyzer/report/samples.hpp"

#include <map>

#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/numeric/dice.hpp"

namespace polycert {

namespace {

constexpr std::size_t states_kept = 400;
constexpr std::uint64_t steps_in_a_run = 50'000;
constexpr std::uint64_t steps_in_all = 400'000;
constexpr int most_runs = 3'000;
constexpr int small_range = 12;

// Small inputs make a picture that can be read. Guards that they cannot pass mostly want a number
// from the program's text, or two inputs alike.
class Inputs {
 public:
  explicit Inputs(const w::Program& program) : word_(program.word) {
    for (const w::Term& term : program.terms) {
      if (term.kind == w::Term::Kind::number) literals_.push_back(term.value);
    }
  }

  Integer next(bool is_bold) {
    const int choice = draw(8);
    if (choice == 0) return 0;
    if (choice == 1) return last_;
    const bool takes_literal = is_bold && choice > 3 && !literals_.empty();
    Integer value = takes_literal ? literals_[draw(literals_.size())] + (draw(3) - 1)
                    : choice == 2 ? -draw(small_range)
                                  : draw(small_range + 1);
    return last_ = word_.contains(value) ? std::move(value) : draw(2);
  }

 private:
  int draw(std::size_t count) { return static_cast<int>(dice_.below(count)); }

  const Interval word_;
  std::vector<Integer> literals_;
  Integer last_;
  Dice dice_;
};

// Keeps the states with the lowest hashes: a fair choice, however often each recurs.
class Collector {
 public:
  Collector(const w::Program& program, const Graph& graph, const Watch& watch) {
    for (const Var var : watch.variables) {
      const bool is_length = var >= program.names.size();
      const auto array = std::ranges::find(graph.variables, var, &Variable::companion);
      sources_.push_back(
          {is_length ? static_cast<Var>(array - graph.variables.begin()) : var, is_length});
    }
  }

  void start_run() { visits_ = 0; }
  bool is_empty() const { return states_.empty(); }

  void visit(const w::Memory& memory) {
    const std::uint64_t visit = visits_++;
    std::uint64_t hash = 0;
    for (const Source& source : sources_) {
      const Integer* value = source.in(memory);
      hash = (hash ^ hash >> 29 ^ (value != nullptr ? value->hash() + 2 : 1)) * 0x9E3779B97F4A7C15;
    }
    if (states_.size() == states_kept && hash > states_.rbegin()->first) return;
    const auto [entry, is_new] = states_.try_emplace(hash, Plot::Sample{visit});
    if (!is_new) return;
    for (const Source& source : sources_) {
      const Integer* value = source.in(memory);
      entry->second.values.push_back(value != nullptr ? value->str() : "");
    }
    if (states_.size() > states_kept) states_.erase(std::prev(states_.end()));
  }

  std::vector<Plot::Sample> samples() const {
    std::vector<Plot::Sample> list;
    list.reserve(states_.size());
    for (const auto& [hash, sample] : states_) list.push_back(sample);
    return list;
  }

 private:
  struct Source {
    Var name;
    bool is_length;
    const Integer* in(const w::Memory& memory) const {
      if (is_length) return &memory.arrays[name].length;
      return memory.scalars[name] ? &*memory.scalars[name] : nullptr;
    }
  };

  std::vector<Source> sources_;
  std::uint64_t visits_ = 0;
  std::map<std::uint64_t, Plot::Sample> states_;
};

}  // namespace

std::vector<std::vector<Plot::Sample>> sample_states(const w::Program& program, const Graph& graph,
                                                     const std::vector<Watch>& watches) {
  std::map<Node, Collector> collectors;
  for (const Watch& watch : watches) collectors.try_emplace(watch.node, program, graph, watch);
  Inputs inputs(program);
  bool is_bold = false;
  const w::RunHooks hooks{
      .input =
          [&](const w::InputRequest& request) { return request.clamped(inputs.next(is_bold)); },
      .before =
          [&](std::uint32_t index, const w::Memory& memory) {
            const auto found = collectors.find(index);
            if (found != collectors.end()) found->second.visit(memory);
          }};
  std::uint64_t steps = 0;
  for (int run = 0; run < most_runs && steps < steps_in_all; ++run) {
    if (run == most_runs / 10) {
      is_bold = std::ranges::any_of(collectors, [](const auto& c) { return c.second.is_empty(); });
    }
    for (auto& [node, collector] : collectors) collector.start_run();
    steps += w::run(program, hooks, steps_in_a_run).steps;
  }
  std::vector<std::vector<Plot::Sample>> samples;
  samples.reserve(watches.size());
  for (const Watch& watch : watches) samples.push_back(collectors.at(watch.node).samples());
  return samples;
}

}  // namespace polycert
