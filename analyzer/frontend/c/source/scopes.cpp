// Clang's own lifetime markers are left out wherever a jump passes a declaration, so these are
// ours.
#include <clang/AST/Attr.h>

#include "analyzer/frontend/c/source/passes.hpp"

namespace polycert::c {

using namespace clang;

namespace {

bool is_loop(const Stmt* node) { return isa<ForStmt, WhileStmt, DoStmt>(node); }

class Scopes {
 public:
  Scopes(Syntax& syntax, Stmt* body) : syntax_(syntax), body_(body) {}

  Stmt* marked_body() {
    survey(body_);
    mark(body_);
    return body_;
  }

 private:
  // The number of the innermost block, or 0 for the function's own, which ends at its return.
  unsigned current_scope() {
    const auto block = std::find_if(around_.rbegin(), around_.rend(),
                                    [](Stmt* node) { return isa<CompoundStmt, ForStmt>(node); });
    if (*block == body_) return 0;
    return numbers_.try_emplace(*block, numbers_.size() + 1).first->second;
  }

  void survey(Stmt*& node) {
    around_.push_back(node);
    for (Stmt** part : syntax_.parts_of(node)) survey(*part);
    around_.pop_back();
    if (auto* label = dyn_cast<LabelStmt>(node)) {
      around_label_[label->getDecl()] = around_;
    } else if (auto* literal = dyn_cast<CompoundLiteralExpr>(node)) {
      Expr* address = syntax_.address(literal);
      node = syntax_.pointee(
          syntax_.through(Marker::scoped, address, address->getType(), {current_scope()}));
    }
    for (VarDecl* variable : variables_of(node)) {
      // Its cleanup function runs after the block's last statement, and must find it alive.
      if (variable->hasAttr<CleanupAttr>()) continue;
      const unsigned scope = current_scope();
      if (scope == 0) continue;
      const std::string name = variable->getNameAsString() + scope_suffix(scope);
      variable->setDeclName(&syntax_.context().Idents.get(name));
    }
  }

  static std::vector<VarDecl*> variables_of(Stmt* node) {
    std::vector<VarDecl*> variables;
    if (auto* declarations = dyn_cast<DeclStmt>(node)) {
      for (Decl* declared : declarations->decls()) {
        auto* variable = dyn_cast<VarDecl>(declared);
        if (variable != nullptr && variable->hasLocalStorage()) variables.push_back(variable);
      }
    }
    return variables;
  }

  void mark(Stmt*& node) {
    around_.push_back(node);
    for (Stmt** part : syntax_.parts_of(node)) mark(*part);
    around_.pop_back();
    std::vector<Stmt*> statements;
    if (auto* block = dyn_cast<CompoundStmt>(node)) {
      // The last statement of a statement expression is its value.
      const bool has_value = !around_.empty() && isa<StmtExpr>(around_.back());
      if (has_value) leave(node, node->getBeginLoc(), statements);
      for (Stmt* statement : block->body()) {
        statements.push_back(statement);
        forget_declared(statement, statements);
      }
      if (!has_value) leave(node, node->getEndLoc(), statements);
      if (statements.size() == block->size()) return;
    } else if (isa<ForStmt>(node) && numbers_.contains(node)) {
      statements.push_back(node);
      leave(node, node->getBeginLoc(), statements);
    } else if (isa<BreakStmt, ContinueStmt, GotoStmt>(node)) {
      for (auto outer = around_.rbegin(); !stays_in(*outer, node); ++outer) {
        leave(*outer, node->getBeginLoc(), statements);
      }
      statements.push_back(node);
    } else {
      return;
    }
    node = syntax_.block(statements, node->getSourceRange());
  }

  bool stays_in(const Stmt* outer, const Stmt* jump) const {
    if (const auto* go = dyn_cast<GotoStmt>(jump)) {
      const auto label = around_label_.find(go->getLabel());
      return outer == body_ ||
             (label != around_label_.end() && llvm::is_contained(label->second, outer));
    }
    return outer == body_ || is_loop(outer) || (isa<BreakStmt>(jump) && isa<SwitchStmt>(outer));
  }

  void leave(const Stmt* block, SourceLocation at, std::vector<Stmt*>& statements) {
    const auto number = numbers_.find(block);
    if (number == numbers_.end()) return;
    statements.push_back(syntax_.mark(Marker::leave, at, {number->second}));
  }

  // A jump may come back to a declaration without leaving its block (C17 6.2.4p6).
  void forget_declared(Stmt* statement, std::vector<Stmt*>& statements) {
    if (around_label_.empty()) return;
    for (VarDecl* variable : variables_of(statement)) {
      if (variable->hasInit() || variable->getType()->isVariableArrayType()) continue;
      ASTContext& context = syntax_.context();
      const SourceLocation at = variable->getLocation();
      Expr* address = syntax_.address(syntax_.reference(variable, at));
      statements.push_back(syntax_.call(Marker::forget, context.VoidTy,
                                        {syntax_.cast(address, context.VoidPtrTy, CK_BitCast)},
                                        at));
    }
  }

  Syntax& syntax_;
  Stmt* body_;
  std::vector<Stmt*> around_;  // The current node's ancestors, the outermost first.
  std::map<const Stmt*, unsigned> numbers_;
  std::map<const LabelDecl*, std::vector<Stmt*>> around_label_;
};

}  // namespace

void mark_scopes(Syntax& syntax, FunctionDecl& function) {
  function.setBody(Scopes(syntax, function.getBody()).marked_body());
}

}  // namespace polycert::c
