// Invariants of a lowered program, with the C's names.
#pragma once

#include <map>
#include <set>

#include "analyzer/frontend/c/translation.hpp"

namespace polycert {

// Names, numbers and single other characters.
std::vector<std::string> pieces_of(const std::string& text);

class CFormulas {
 public:
  explicit CFormulas(const c::Translation& translation);

  // As seen from inside the function `running`.
  std::string renamed(const std::string& formula, const std::string& running) const;
  // And without equations among the variables that the lowering added.
  std::string without_temporaries(const std::string& formula) const;

 private:
  const c::Variable* find(std::string_view name) const;

  std::map<std::string_view, const c::Variable*> variables_;
  std::set<std::pair<std::string_view, std::string_view>> declared_;  // Functions and C names.
};

}  // namespace polycert
