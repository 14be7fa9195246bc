// What an engine has found out. None of it is trusted until certcheck has seen it.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/digraph.hpp"
#include "analyzer/ir/wire.hpp"

namespace polycert {

// A way to fail a check: a program's inputs, or a derivation in Horn clauses.
struct Refutation {
  CheckId check = 0;
  std::vector<Integer> inputs;
  Derivation derivation;
  void fields(auto& wire) { wire(check, inputs, derivation); }
};

// A remark on a program that rests on the invariants at some nodes. Like them, it holds only for
// the runs that pass the checks on the way there.
struct Observation {
  Message message;
  std::vector<Node> nodes;
  void fields(auto& wire) { wire(message, nodes); }
};

// Every run of the program has been made, to its end.
struct Coverage {
  enum class Kind : std::uint8_t { execution, exhaustion };
  Kind kind = Kind::execution;
  bool is_safe = false;  // No run failed.
};

struct Finding {
  Interpretation invariants;  // Inductive together with those known before; may be empty.
  std::vector<CheckId> proved;
  std::vector<Refutation> refutations;
  std::vector<Message> notes;
  std::vector<Observation> observations;
  std::vector<CheckId> unreachable;  // Assertions that no run reaches.
  bool is_whole = false;  // The invariants replace those known before, and prove all that they did.
  bool is_forward = false;   // They come from a forward analysis in a domain.
  bool is_prunable = false;  // They are likely to say much more than the proof needs.
  std::optional<Coverage> coverage;

  void fields(auto& wire) {
    wire(invariants, proved, refutations, notes, observations, unreachable, is_whole, is_forward,
         is_prunable, coverage);
  }
};

using Publish = std::function<void(const Finding&)>;

}  // namespace polycert
