// What the stages have found out. None of it is trusted until certcheck has seen it.
#pragma once

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/wire.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// A way to fail a check: a program's inputs, or a derivation in Horn clauses.
struct Refutation {
  CheckId check = 0;
  std::vector<Integer> inputs;
  Derivation derivation;
  void fields(auto& wire) { wire(check, inputs, derivation); }
};

// One stage's contribution.
struct Finding {
  Interpretation invariants;  // Inductive together with those known before; may be empty.
  std::vector<CheckId> proved;
  std::vector<Refutation> refutations;
  std::vector<Message> notes;
  bool is_whole = false;  // The invariants replace those known before, and prove all that they did.
  std::vector<CheckId> unreachable;  // Assertions that no run reaches.
  void fields(auto& wire) { wire(invariants, proved, refutations, notes, is_whole, unreachable); }
};

class Conclusion {
 public:
  using Publish = std::function<void(const Finding&)>;
  using Work = std::function<void(const Deadline&, const Publish&)>;

  Conclusion(std::size_t predicates, std::size_t checks);

  // Runs `work` in a child process, which is killed shortly after the deadline, and takes in what
  // it published. False if it did not end by itself.
  bool run_stage(const std::string& name, const Deadline& deadline, const Work& work);
  void add(const std::string& name, Finding finding);
  // For input that has no partial proofs.
  void withdraw_proofs();

  bool is_open(CheckId check) const { return is_open_[check]; }
  // Whether there is anything left to do.
  bool has_open_checks() const {
    return open_count_ > 0 && (seeks_every_failure || refutations.empty());
  }
  // These two are sorted.
  std::vector<CheckId> open_checks() const;
  std::vector<CheckId> proved_checks() const;
  bool is_proved(CheckId check) const { return is_proved_[check]; }

  bool seeks_every_failure = true;
  Interpretation invariants;
  std::vector<Refutation> refutations;  // In the order of discovery, one for each check.
  std::string stage = "none";           // Of the first refutation, or else of the last proof.
  std::vector<Timing> timings;
  std::vector<Message> notes;
  std::vector<CheckId> unreachable;  // Assertions that no run reaches; sorted.

 private:
  bool close(CheckId check);
  void note_once(const std::string& text);

  std::vector<bool> is_open_;
  std::vector<bool> is_proved_;
  std::size_t open_count_;
};

}  // namespace polycert
