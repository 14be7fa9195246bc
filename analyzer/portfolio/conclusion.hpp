// The sum of the findings so far: the invariants, and the status of each check.
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/system/process.hpp"

namespace polycert {

class Conclusion {
 public:
  // What a finding added.
  struct News {
    bool has_invariants = false;
    bool closes_checks = false;
  };

  Conclusion(std::size_t predicates, std::size_t checks);

  News add(const std::string& stage_name, Finding finding);
  void add_time(const std::string& stage_name, double seconds);
  // Leaves a note if the stage crashed or ran out of memory.
  void note_end(const std::string& stage_name, const IsolatedResult& result);
  // For input that has no partial proofs.
  void withdraw_proofs();

  bool is_open(CheckId check) const { return is_open_[check]; }
  bool is_proved(CheckId check) const { return is_proved_[check]; }
  // Whether there is anything left to do.
  bool has_open_checks() const {
    return open_count_ > 0 && (seeks_every_failure || refutations.empty());
  }
  // These two are sorted.
  std::vector<CheckId> open_checks() const;
  std::vector<CheckId> proved_checks() const;

  bool seeks_every_failure = true;
  Interpretation invariants;
  Interpretation forward_invariants;    // The part that forward analyses found.
  bool is_prunable = false;             // As the last proof said.
  std::vector<Refutation> refutations;  // In the order of discovery, one for each check.
  std::string stage = "none";           // Of the first refutation, or else of the last proof.
  std::vector<Timing> timings;
  std::vector<Message> notes;
  std::vector<Observation> observations;
  std::vector<CheckId> unreachable;  // Assertions that no run reaches; sorted.

 private:
  bool close(CheckId check);

  std::vector<bool> is_open_;
  std::vector<bool> is_proved_;
  std::size_t open_count_;
};

}  // namespace polycert
