// The copies of procedures that a proof works on, and the names of the places in them.
//
// Each call gets a copy of its callee, unless the callee is open: it is the procedure of the copy
// that holds the call, or of one that leads there. So the copies form a finite tree.
#pragma once

#include <map>

#include "trusted/w/program.hpp"

namespace certcheck::w {

struct Copy {
  unsigned procedure = kTopLevel;
  // For each call in the procedure, the copy that it enters. That is a later one, or else the call
  // is recursive and it is this one or an earlier one.
  std::map<unsigned, unsigned> entered = {};
  bool is_reentered = false;  // By a recursive call.
};

// The first is that of the top level.
using Expansion = std::vector<Copy>;

// Throws std::length_error past the limit on statements.
Expansion expand(const Program& program);

// A place in one copy.
struct Point {
  unsigned copy;
  unsigned place;

  auto operator<=>(const Point&) const = default;
};

// Finds what a certificate means by a name such as loop_3@2@7.
class PointNames {
 public:
  PointNames(const Program& program, const Expansion& expansion);

  std::optional<Point> find(std::string_view name) const;

 private:
  const Expansion& expansion_;
  std::map<std::pair<unsigned, std::string_view>, unsigned> places_;  // By procedure and name.
};

// The global scalars, arrays and lengths that a call of the procedure may change.
std::vector<Term> globals_written_by(unsigned procedure, const Program& program);

}  // namespace certcheck::w
