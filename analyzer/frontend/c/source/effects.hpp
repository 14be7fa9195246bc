// Which variables an expression reads and writes, itself or in the functions that it calls.
#pragma once

#include <set>

#include "analyzer/frontend/c/source/syntax.hpp"

namespace polycert::c {

// The state of the functions that have no body, which no variable shares.
constexpr std::string_view outside_place = "*outside.";

struct Access {
  // A variable and a chain of its fields and cells, each ended by a dot; `[]` is any cell. What a
  // pointer points to begins with `*`.
  std::string place;
  bool writes = false;
  // The same with its subscripts and pointers. Empty inside a called function.
  std::string spelling;
  const clang::Expr* event = nullptr;  // The read, the write or the call that makes it.
  bool is_pending = false;             // No sequence point lies between it and the value.

  bool is_through_pointer() const { return place.starts_with('*'); }
};

class Effects {
 public:
  struct Definition {
    Syntax* syntax;
    clang::FunctionDecl* function;
  };

  // Of all the program's functions.
  explicit Effects(const std::vector<Definition>& definitions);

  std::vector<Access> of(const Syntax& syntax, clang::Stmt* node) const;
  bool has_body(const clang::FunctionDecl& function) const;

 private:
  // Places and whether they are written. `*3.` is what the parameter 3 points to.
  using Summary = std::set<std::pair<std::string, bool>>;

  void collect(const Syntax& syntax, clang::Stmt* node, bool is_pending,
               std::vector<Access>& accesses) const;
  void collect_call(const clang::CallExpr& call, std::vector<Access>& accesses) const;

  std::map<std::string, Summary> summaries_;
};

// Of two places in variables.
bool may_overlap(llvm::StringRef a, llvm::StringRef b);

// The access that reads or writes this object.
Access access_to(const clang::Expr* object, bool writes);

}  // namespace polycert::c
