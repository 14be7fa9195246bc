// Walking Clang's syntax trees, and building the few kinds of node that the source passes add.
#pragma once

#include <clang/AST/ASTContext.h>
#include <clang/AST/Expr.h>

#include <map>
#include <vector>

#include "analyzer/frontend/c/markers.hpp"
#include "analyzer/frontend/c/refusal.hpp"

namespace polycert::c {

// In a macro's argument, where that is written; in its body, where the macro is used.
Message message_at(const clang::SourceManager& sources, clang::SourceLocation at, std::string text);

class Syntax {
 public:
  explicit Syntax(clang::ASTContext& context) : context_(context) {}

  clang::ASTContext& context() const { return context_; }
  const clang::SourceManager& sources() const { return context_.getSourceManager(); }
  [[noreturn]] void refuse(clang::SourceLocation at, std::string text) const;

  // The places of a node's parts, without those that only the compiler evaluates.
  std::vector<clang::Stmt**> parts_of(clang::Stmt* node) const;
  bool contains(clang::Stmt* node, llvm::function_ref<bool(clang::Stmt*)> is_sought) const;

  clang::Expr* number(unsigned value, clang::SourceLocation at) const;
  clang::Expr* call(Marker marker, clang::QualType result, llvm::ArrayRef<clang::Expr*> arguments,
                    clang::SourceLocation at);
  // A call that has no result, and numbers as its arguments.
  clang::Expr* mark(Marker marker, clang::SourceLocation at, llvm::ArrayRef<unsigned> numbers = {});
  // Passes a pointer through a marker, which gives it back as a pointer of the type `result`.
  clang::Expr* through(Marker marker, clang::Expr* pointer, clang::QualType result,
                       llvm::ArrayRef<unsigned> numbers = {});

  clang::Expr* cast(clang::Expr* operand, clang::QualType type, clang::CastKind kind) const;
  clang::Expr* discarded(clang::Expr* operand) const;
  clang::Expr* binary(clang::BinaryOperatorKind op, clang::Expr* left, clang::Expr* right,
                      clang::QualType type) const;
  clang::Expr* sequence(clang::Expr* first, clang::Expr* second) const;
  clang::Expr* choice(clang::Expr* condition, clang::Expr* yes, clang::Expr* no) const;
  clang::Expr* address(clang::Expr* object) const;
  clang::Expr* pointee(clang::Expr* pointer) const;
  clang::Expr* reference(clang::ValueDecl* declared, clang::SourceLocation at) const;
  clang::Expr* value(clang::VarDecl* variable, clang::SourceLocation at) const;
  clang::Expr* assignment(clang::VarDecl* variable, clang::Expr* value) const;
  // Its declaration is added to `statements`.
  clang::VarDecl* temporary(clang::FunctionDecl& function, clang::QualType type,
                            clang::SourceLocation at, std::vector<clang::Stmt*>& statements) const;
  clang::Expr* give_up(Doubt doubt, clang::SourceLocation at) {
    return mark(Marker::give_up, at, {static_cast<unsigned>(doubt)});
  }
  clang::CompoundStmt* block(llvm::ArrayRef<clang::Stmt*> statements,
                             clang::SourceRange range) const;

 private:
  clang::ASTContext& context_;
  std::map<Marker, clang::FunctionDecl*> markers_;
};

}  // namespace polycert::c
