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

  // Checks at one place are copies of each other, and one refutation closes them all.
  void link_copies(const std::vector<Check>& checks);

  News add(const std::string& stage_name, Finding finding);
  void add_time(const std::string& stage_name, double seconds);
  // Leaves a note if the stage crashed or ran out of memory.
  void note_end(const std::string& stage_name, const IsolatedResult& result);
  // For input that has no partial proofs.
  void withdraw_proofs();
  // If every run was seen and none failed, that proves the checks that are still open.
  void prove_by_coverage();

  bool is_open(CheckId check) const { return is_open_[check]; }
  bool is_proved(CheckId check) const { return is_proved_[check]; }
  bool has_open_copy(CheckId check) const;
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
  std::optional<Coverage> coverage;
  bool rests_on_coverage = false;  // The proof is the runs, and not the invariants.

 private:
  bool close(CheckId check);
  bool close_copies(CheckId check);

  std::vector<CheckId> next_copy_;  // The copies of a check form a ring.
  std::string covering_stage_;
  std::vector<bool> is_open_;
  std::vector<bool> is_proved_;
  std::size_t open_count_;
};

}  // namespace polycert
