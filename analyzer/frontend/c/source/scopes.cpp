// Clang's own lifetime markers are left out wherever a jump passes a declaration, so these are
// ours.
#include <clang/AST/Attr.h>

#include "analyzer/frontend/c/source/passes.hpp"

namespace polycert::c {

using namespace clang;

namespace {

bool is_loop(const Stmt* node) { return isa<ForStmt, WhileStmt, DoStmt>(node); }

// C17 6.8.4p3 and 6.8.5p5.
bool is_block(const Stmt* node) {
  return is_loop(node) || isa<CompoundStmt, IfStmt, SwitchStmt>(node);
}

bool is_body_of(const Stmt* whole, const Stmt* part) {
  if (const auto* test = dyn_cast<IfStmt>(whole)) return part != test->getCond();
  if (const auto* loop = dyn_cast<ForStmt>(whole)) return part == loop->getBody();
  if (const auto* loop = dyn_cast<DoStmt>(whole)) return part == loop->getBody();
  return isa<WhileStmt>(whole) && part == cast<WhileStmt>(whole)->getBody();
}

class Scopes {
 public:
  Scopes(Syntax& syntax, FunctionDecl& function)
      : syntax_(syntax), function_(function), body_(function.getBody()) {}

  Stmt* marked_body() {
    survey(body_);
    mark(body_);
    return body_;
  }

 private:
  // Null for the function's own block, which ends at its return.
  const Stmt* innermost_block() const {
    const auto block = std::find_if(around_.rbegin(), around_.rend(), is_block);
    return *block == body_ ? nullptr : *block;
  }

  unsigned number_of(const Stmt* block) {
    return block == nullptr ? 0 : numbers_.try_emplace(block, numbers_.size() + 1).first->second;
  }

  void survey(Stmt*& node) {
    const auto is_literal = [](Stmt* part) { return isa<CompoundLiteralExpr>(part); };
    const bool is_body = !around_.empty() && is_body_of(around_.back(), node);
    if (is_body && !is_block(node) && syntax_.contains(node, is_literal))
      node = syntax_.block({node}, node->getSourceRange());
    around_.push_back(node);
    for (Stmt** part : syntax_.parts_of(node)) survey(*part);
    around_.pop_back();
    if (auto* label = dyn_cast<LabelStmt>(node)) {
      around_label_[label->getDecl()] = around_;
    } else if (auto* literal = dyn_cast<CompoundLiteralExpr>(node)) {
      Expr* address = syntax_.address(literal);
      node = syntax_.pointee(syntax_.through(Marker::scoped, address, address->getType(),
                                             {number_of(innermost_block())}));
    }
    for (VarDecl* variable : variables_of(node)) {
      const Stmt* block = innermost_block();
      if (block == nullptr) continue;
      if (variable->hasAttr<CleanupAttr>()) with_cleanup_.insert(block);
      const std::string name = variable->getNameAsString() + scope_suffix(number_of(block));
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
    const Stmt* original = node;
    const SourceRange range = node->getSourceRange();
    const bool has_value = !around_.empty() && isa<StmtExpr>(around_.back());
    if (auto* block = dyn_cast<CompoundStmt>(node); block != nullptr && !around_label_.empty())
      node = with_forgetting(*block);
    std::vector<Stmt*> statements;
    if (isa<BreakStmt, ContinueStmt, GotoStmt>(node)) {
      for (auto outer = around_.rbegin(); !stays_in(*outer, node); ++outer) {
        // Its cleanup functions run after this, and must find the block's variables alive.
        if (!with_cleanup_.contains(*outer)) leave(*outer, range.getBegin(), statements);
      }
      statements.push_back(node);
    } else if (numbers_.contains(original)) {
      if (with_cleanup_.contains(original)) leave(original, range.getBegin(), statements);
      VarDecl* result = has_value ? keep_result(*cast<CompoundStmt>(node), statements) : nullptr;
      statements.push_back(node);
      leave(original, isa<CompoundStmt>(node) ? range.getEnd() : range.getBegin(), statements);
      if (result != nullptr) statements.push_back(syntax_.value(result, range.getEnd()));
    }
    if (statements.size() > 1) node = syntax_.block(statements, range);
  }

  // The last statement of a statement expression is its value, which must outlive the block.
  VarDecl* keep_result(CompoundStmt& block, std::vector<Stmt*>& statements) const {
    const QualType type = cast<StmtExpr>(around_.back())->getType();
    if (type->isVoidType()) return nullptr;
    Stmt** last = llvm::find(block.body(), block.getStmtExprResult());
    while (isa<LabelStmt, AttributedStmt>(*last)) last = &*(*last)->child_begin();
    VarDecl* result = syntax_.temporary(function_, type, block.getBeginLoc(), statements);
    *last = syntax_.assignment(result, cast<Expr>(*last));
    return result;
  }

  Stmt* with_forgetting(CompoundStmt& block) {
    std::vector<Stmt*> statements;
    for (Stmt* statement : block.body()) {
      statements.push_back(statement);
      while (auto* label = dyn_cast<LabelStmt>(statement)) statement = label->getSubStmt();
      forget_declared(statement, statements);
    }
    return syntax_.block(statements, block.getSourceRange());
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
  FunctionDecl& function_;
  Stmt* body_;
  std::set<const Stmt*> with_cleanup_;
  std::vector<Stmt*> around_;  // The current node's ancestors, the outermost first.
  std::map<const Stmt*, unsigned> numbers_;
  std::map<const LabelDecl*, std::vector<Stmt*>> around_label_;
};

}  // namespace

void mark_scopes(Syntax& syntax, FunctionDecl& function) {
  function.setBody(Scopes(syntax, function).marked_body());
}

}  // namespace polycert::c
