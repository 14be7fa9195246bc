// Two unsequenced accesses to one object, of which one is a write, are undefined (C17 6.5p2). Where
// the text does not tell whether they are to one object, the run compares their addresses.
#pragma once

#include <llvm/ADT/SetVector.h>

#include "analyzer/frontend/c/source/effects.hpp"

namespace polycert::c {

class Unsequenced {
 public:
  using Pairs = llvm::SetVector<std::pair<const clang::Expr*, const clang::Expr*>>;

  // The declarations of new temporaries are added to `declarations`.
  Unsequenced(Syntax& syntax, clang::FunctionDecl& function,
              std::vector<clang::Stmt*>& declarations);

  // Refuses the pair if it is surely undefined.
  void add(const Access& write, const Access& other);
  // Those that were added and may be to one object.
  Pairs take_pairs() { return std::exchange(pairs_, {}); }
  // Makes them compare their addresses. Gives what must be evaluated before them, or null.
  clang::Expr* instrument(const Pairs& pairs);

 private:
  bool may_be_pointed_to(const Access& access) const;
  void compare_at(const clang::Expr* event, clang::VarDecl* own, clang::VarDecl* other,
                  unsigned other_size);

  Syntax& syntax_;
  clang::FunctionDecl& function_;
  std::vector<clang::Stmt*>& declarations_;
  std::set<std::string> exposed_;  // The automatic variables whose address is taken.
  Pairs pairs_;
};

}  // namespace polycert::c
