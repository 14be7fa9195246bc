// Trace partitioning: Mauborgne and Rival, "Trace Partitioning in Abstract Interpretation Based
// Static Analyzers" (2005). Each case is labelled by the latest branches taken and the iteration
// counts of the enclosing loops, and only cases with the same label are joined.
#include "analyzer/domains/trace_partitioning.hpp"

#include <cassert>

#include "analyzer/domains/cases.hpp"

namespace polycert {

namespace {

// The number of histories is exponential in this.
constexpr std::size_t deepest_counted_nest = 3;

// Depends only on the path taken, never on abstract values. So a run has the same label in both
// operands of `meet`, which can go label by label.
struct History {
  struct Loop {
    std::uint32_t place;
    std::size_t repeats = 0;
    bool is_over = false;  // Its count stays until the next loop, for the checks just after it.
    auto operator<=>(const Loop&) const = default;
  };
  std::vector<Loop> loops;
  std::vector<std::pair<std::uint32_t, Trace::Kind>> branches;
  auto operator<=>(const History&) const = default;

  void branch(const Trace& step, std::size_t kept) {
    branches.emplace_back(step.place, step.kind);
    if (branches.size() > kept) branches.erase(branches.begin());
    assert(branches.size() <= kept);
  }

  void iterate(const Trace& step, std::size_t counted) {
    const auto loop = std::ranges::find(loops, step.place, &Loop::place);
    if (step.kind == Trace::Kind::loop_entry) {
      loops.erase(loop, loops.end());
      std::erase_if(loops, [](const Loop& earlier) { return earlier.is_over; });
      if (loops.size() == deepest_counted_nest) loops.erase(loops.begin());
      loops.push_back({step.place});
      assert(loops.size() <= deepest_counted_nest);
    } else if (loop == loops.end()) {
      loops.clear();
    } else {
      loop->is_over = step.kind == Trace::Kind::loop_exit;
      if (!loop->is_over) loop->repeats = std::min(loop->repeats + 1, counted);
      loops.erase(loop + 1, loops.end());
    }
  }
};

class Partitioned : public Cases<History> {
 public:
  Partitioned(const State& top, const Partitioning& partitioning)
      : Cases({}, top), partitioning_(partitioning) {}

  void trace(const Trace& step) {
    const bool is_branch =
        step.kind == Trace::Kind::then_branch || step.kind == Trace::Kind::else_branch;
    if ((is_branch ? partitioning_.branches : partitioning_.iterations) == 0) return;
    for (const auto& [before, state] : std::exchange(cases_, {})) {
      History history = before;
      is_branch ? history.branch(step, partitioning_.branches)
                : history.iterate(step, partitioning_.iterations);
      add(history, state);
    }
  }

 private:
  Partitioning partitioning_;
};

}  // namespace

State trace_partitioning(const State& top, const Partitioning& partitioning) {
  return State(Partitioned(top, partitioning));
}

}  // namespace polycert
