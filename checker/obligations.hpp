// Deciding proof obligations, and the verdict that follows from them.
#pragma once

#include "certificate.hpp"
#include "paths.hpp"

namespace certcheck {

struct Goal {
  Term written;   // For messages: over the program's variables.
  Term instance;  // What must hold: over the values at the path's start.
};

struct Obligation {
  Path path;
  vector<Goal> goals;
  Position at;
  string failure;                    // What it means if a goal does not hold.
  std::optional<size_t> check = {};  // If there is none, a failure makes the certificate invalid.
};

// A check that has no obligation is proved once the invariants are known to be inductive.
void discharge(Task& task, Paths& paths, std::deque<Obligation> obligations);

}  // namespace certcheck
