// What the invariants show for free: unreachable statements, conditions that always go one way,
// and variables with one value.
#pragma once

#include "analyzer/engine/forward.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert {

class NoteTaker {
 public:
  NoteTaker(const w::Program& program, const Graph& graph);

  // Takes a node's final value. Of a node that it never sees, it assumes nothing.
  void see(Node node, const State& state);
  // By position.
  std::vector<Message> notes() const;

 private:
  // What the assignments seen so far gave to a variable.
  struct Writes {
    std::size_t unseen = 0;
    Interval values = Interval::empty();
    Position first;
  };

  void note_unreachable(std::vector<Message>& notes) const;
  void note_conditions(std::vector<Message>& notes) const;
  void note_constants(std::vector<Message>& notes) const;

  const w::Program& program_;
  const Graph& graph_;
  std::vector<bool> is_unreachable_;  // By node.
  std::vector<Writes> writes_;        // By the program's variable.
};

}  // namespace polycert
