// What the invariants show for free: unreachable statements, conditions that always go one way,
// and variables with one value.
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/engines/forward.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert {

class NoteTaker {
 public:
  NoteTaker(const w::Program& program, const Graph& graph);

  // Takes a node's final value. Of a node that it never sees, it assumes nothing.
  void see(Node node, const State& state);
  // By position.
  std::vector<Observation> observations() const;

 private:
  // What the assignments seen so far gave to a variable.
  struct Writes {
    std::size_t unseen = 0;
    Interval values = Interval::empty();
    Position first;
    std::vector<Node> nodes;
  };

  bool speaks_for_source(const w::Statement& statement) const;
  void note_unreachable(std::vector<Observation>& notes) const;
  void note_conditions(std::vector<Observation>& notes) const;
  void note_constants(std::vector<Observation>& notes) const;

  const w::Program& program_;
  const Graph& graph_;
  std::vector<bool> is_unreachable_;  // By node.
  std::vector<Writes> writes_;        // By the program's variable.
};

// Where a check that is not proved lies on the way to an observation, its note says so.
std::vector<Message> notes_from(const std::vector<Observation>& observations, const Graph& graph,
                                const std::function<bool(CheckId)>& is_proved);

}  // namespace polycert
