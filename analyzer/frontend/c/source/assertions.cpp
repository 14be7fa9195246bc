#include <clang/Basic/SourceManager.h>
#include <clang/Lex/Lexer.h>
#include <llvm/ADT/StringExtras.h>

#include "analyzer/frontend/c/source/passes.hpp"

namespace polycert::c {

using namespace clang;

namespace {

std::string callee_name(const Stmt* node) {
  const auto* call = dyn_cast_or_null<CallExpr>(node);
  const FunctionDecl* callee = call != nullptr ? call->getDirectCallee() : nullptr;
  return callee != nullptr ? callee->getNameAsString() : "";
}

class Assertions {
 public:
  Assertions(Syntax& syntax, const Effects& effects)
      : syntax_(syntax), context_(syntax.context()), effects_(effects) {}

  // Whether an assertion stands in the node, and no label yet keeps Clang from dropping it as dead.
  // `around` is where the assertion macro that holds the node's parent is used, if one does.
  bool visit(Stmt*& node, FunctionDecl& function, SourceLocation around) {
    // A macro may be given the name of the function that it calls.
    const auto* called = dyn_cast<CallExpr>(node);
    SourceLocation macro = assertion_macro_at(node->getBeginLoc());
    if (macro.isInvalid() && called != nullptr) macro = assertion_macro_at(called->getRParenLoc());
    const SourceLocation probed = probed_by(node, macro, around);
    Expr* round = round_of(node, macro);
    if (macro.isValid()) keep_both_branches(node);
    bool has_assertion = false;
    for (Stmt** part : syntax_.parts_of(node)) {
      if (!visit(*part, function, macro.isValid() ? macro : around)) continue;
      if (is_statement_of(node, *part) && macro.isInvalid()) {
        *part = labelled(*part, function);
      } else {
        has_assertion = true;
      }
    }
    if (round != nullptr) begin_rounds_with(node, round);
    const std::string name = callee_name(node);
    if (auto* call = dyn_cast<CallExpr>(node)) node = rewritten(*call, name, macro);
    if (probed.isValid() && !is_plainly_false(probed)) {
      node = preceded(node, syntax_.mark(Marker::probe, probed));
    }
    return has_assertion || probed.isValid() || is_failure_name(name);
  }

 private:
  // Where the assertion macro is used whose body, not whose argument, has this token.
  SourceLocation assertion_macro_at(SourceLocation at) const {
    const SourceManager& sources = syntax_.sources();
    SourceLocation found;
    while (at.isMacroID()) {
      if (sources.isMacroArgExpansion(at)) {
        at = sources.getImmediateSpellingLoc(at);
        continue;
      }
      const StringRef name = Lexer::getImmediateMacroName(at, sources, context_.getLangOpts());
      at = sources.getImmediateExpansionRange(at).getBegin();
      if (is_assertion_name(name)) found = sources.getFileLoc(at);
    }
    return found;
  }

  // The position of the assertion that is evaluated where this node is.
  SourceLocation probed_by(Stmt* node, SourceLocation macro, SourceLocation around) const {
    if (macro.isValid()) {
      const auto can_fail = [](Stmt* part) {
        return isa<CallExpr, WhileStmt, ForStmt, GotoStmt>(part);
      };
      const bool is_whole = macro != around && !isa<DeclStmt, DeclRefExpr, InitListExpr>(node);
      return is_whole && syntax_.contains(node, can_fail) ? macro : SourceLocation();
    }
    const std::string name = callee_name(node);
    if (is_assertion_name(name) || name == annotation_function) return node->getBeginLoc();
    // In `if (c) reach_error();` the assertion is the test.
    const auto* test = dyn_cast<IfStmt>(node);
    const Stmt* first = test != nullptr ? test->getThen() : nullptr;
    while (isa_and_nonnull<CompoundStmt, LabelStmt>(first) && !first->children().empty()) {
      first = *first->child_begin();
    }
    return is_failure_name(callee_name(first)) ? first->getBeginLoc() : SourceLocation();
  }

  // The ways in which C says "never reached" with an assertion.
  bool is_plainly_false(SourceLocation at) const {
    const auto [file, offset] =
        syntax_.sources().getDecomposedLoc(syntax_.sources().getFileLoc(at));
    std::string text = syntax_.sources().getBufferData(file).substr(offset, 80).str();
    text.erase(text.begin(),
               llvm::find_if_not(text, [](char c) { return llvm::isAlnum(c) || c == '_'; }));
    std::erase_if(text, llvm::isSpace);
    constexpr std::array starts{"(0)", "(false)", "(0&&", "(false&&", "(!\"", "0;", "\\false;"};
    return llvm::any_of(starts, [&](const char* start) { return text.starts_with(start); });
  }

  static bool is_statement_of(Stmt* parent, const Stmt* part) {
    const auto* test = dyn_cast<IfStmt>(parent);
    if (test != nullptr) return part != test->getCond();
    return isa<CompoundStmt>(parent) && !isa<DeclStmt>(part);
  }

  Stmt* labelled(Stmt* statement, FunctionDecl& function) const {
    const SourceLocation at = statement->getBeginLoc();
    LabelDecl* label =
        LabelDecl::Create(context_, &function, at, &context_.Idents.get("assertion"));
    auto* result = new (context_) LabelStmt(at, label, statement);
    label->setStmt(result);
    return result;
  }

  Stmt* preceded(Stmt* node, Expr* first) const {
    if (auto* expression = dyn_cast<Expr>(node)) return syntax_.sequence(first, expression);
    return syntax_.block({first, node}, node->getSourceRange());
  }

  // So that `assert(1)` is still a check.
  Expr* unfolded(Expr* condition) {
    if (!condition->isEvaluatable(context_)) return condition;
    return syntax_.sequence(syntax_.call(Marker::zero, context_.IntTy, {}, condition->getExprLoc()),
                            condition);
  }

  void keep_both_branches(Stmt* node) {
    if (!isa<IfStmt, ConditionalOperator>(node)) return;
    Stmt*& condition = *node->child_begin();
    condition = unfolded(cast<Expr>(condition));
  }

  static Expr* condition_of(Stmt* node) {
    if (auto* loop = dyn_cast<WhileStmt>(node)) return loop->getCond();
    if (auto* loop = dyn_cast<DoStmt>(node)) return loop->getCond();
    auto* loop = dyn_cast<ForStmt>(node);
    return loop != nullptr ? loop->getCond() : nullptr;
  }

  // The marker for each round of a loop or a jump back; null for other nodes.
  Expr* round_of(Stmt* node, SourceLocation macro) {
    bool is_endless = false;
    if (auto* jump = dyn_cast<GotoStmt>(node)) {
      if (!labels_seen_.contains(jump->getLabel())) return nullptr;
      is_endless = jump->getLabel()->getStmt()->getSubStmt() == jump;
    } else if (isa<WhileStmt, DoStmt, ForStmt>(node)) {
      bool holds = true;
      Expr* condition = condition_of(node);
      const bool is_known =
          condition == nullptr || condition->EvaluateAsBooleanCondition(holds, context_);
      if (is_known && !holds) return nullptr;
      const auto leaves = [](Stmt* part) { return isa<BreakStmt, GotoStmt, ReturnStmt>(part); };
      is_endless = !syntax_.contains(node, leaves) &&
                   (is_known || (!isa<DoStmt>(node) && keeps_condition(node, condition)));
    } else {
      if (auto* label = dyn_cast<LabelStmt>(node)) labels_seen_.insert(label->getDecl());
      return nullptr;
    }
    return syntax_.mark(Marker::round, macro.isValid() ? macro : node->getBeginLoc(),
                        {macro.isValid(), is_endless});
  }

  // Whether the condition reads only automatic variables, and the loop writes none.
  bool keeps_condition(Stmt* loop, Expr* condition) const {
    const auto is_local = [](const Access& a) { return a.place.starts_with('@'); };
    const auto disturbs = [&](const Access& a) {
      return a.writes && (is_local(a) || (a.is_through_pointer() && a.place != outside_place));
    };
    return llvm::all_of(effects_.of(syntax_, condition), is_local) &&
           llvm::none_of(effects_.of(syntax_, loop), disturbs);
  }

  void begin_rounds_with(Stmt*& node, Expr* round) const {
    if (auto* loop = dyn_cast<WhileStmt>(node))
      return loop->setBody(preceded(loop->getBody(), round));
    if (auto* loop = dyn_cast<DoStmt>(node)) return loop->setBody(preceded(loop->getBody(), round));
    if (auto* loop = dyn_cast<ForStmt>(node))
      return loop->setBody(preceded(loop->getBody(), round));
    node = preceded(node, round);
  }

  Expr* rewritten(CallExpr& call, const std::string& name, SourceLocation macro) {
    const SourceLocation at = macro.isValid() ? macro : call.getBeginLoc();
    const auto fail = [&](unsigned kind) { return syntax_.mark(Marker::fail, at, {kind}); };
    constexpr auto assertion = static_cast<unsigned>(CheckKind::assertion);
    const bool ends_run = name == "__builtin_trap" || name == "__builtin_debugtrap" ||
                          name == "__builtin_abort" || name == "__builtin_exit";
    // Some projects give this name of glibc's to a function that is told the condition.
    const bool is_own = name == "__assert" && effects_.has_body(*call.getDirectCallee());
    if ((is_failure_name(name) && !is_own) || (ends_run && macro.isValid())) {
      return in_place_of(call, 0, fail(assertion));
    }
    if (name == annotation_function) {
      refuse_strange_annotation(call.getArg(0));
      return unless_first_holds(call, fail(kind_of_annotation));
    }
    const bool is_assumption = is_assumption_name(name) || name == "__builtin_assume";
    if ((is_assertion_name(name) || is_assumption) && !effects_.has_body(*call.getDirectCallee())) {
      if (call.getNumArgs() == 0 || !call.getArg(0)->getType()->isScalarType()) {
        syntax_.refuse(at, "'" + name + "' has no body, and its first argument is no condition");
      }
      const bool is_promise = name == "__builtin_assume";  // To break it is undefined.
      return unless_first_holds(
          call, is_assumption && !is_promise ? syntax_.mark(Marker::stop, at) : fail(assertion));
    }
    if (macro.isValid() && call.getCallee()->getType()->isFunctionPointerType() &&
        !name.starts_with("__builtin") && !marker_named(name)) {
      call.setCallee(
          syntax_.through(Marker::callee, call.getCallee(), call.getCallee()->getType(), {1, 0}));
    }
    return is_assertion_name(name) || is_assumption ? split_on_condition(call) : &call;
  }

  // `f(a < b)` as `a < b ? f(1) : f(0)`, which an analysis follows more easily.
  Expr* split_on_condition(CallExpr& call) const {
    if (call.getNumArgs() != 1 || call.getArg(0)->getType() != context_.IntTy ||
        !call.getArg(0)->isKnownToHaveBooleanValue()) {
      return &call;
    }
    const auto with = [&](unsigned value) {
      return CallExpr::Create(context_, call.getCallee(),
                              {syntax_.number(value, call.getExprLoc())}, call.getType(),
                              VK_PRValue, call.getRParenLoc(), {});
    };
    return syntax_.choice(call.getArg(0), with(1), with(0));
  }

  Expr* unless_first_holds(CallExpr& call, Expr* otherwise) {
    Expr* condition = call.getArg(0);
    if (condition->getType()->isBooleanType()) condition = condition->IgnoreImpCasts();
    if (!condition->isPRValue() || !condition->getType()->isScalarType())
      condition = call.getArg(0);
    Expr* nothing = syntax_.discarded(syntax_.number(0, call.getExprLoc()));
    return in_place_of(call, 1, syntax_.choice(unfolded(condition), nothing, otherwise));
  }

  // The arguments from `first` on are evaluated too, and the type stays.
  Expr* in_place_of(CallExpr& call, unsigned first, Expr* effect) const {
    for (unsigned i = call.getNumArgs(); i-- > first;) {
      if (!call.getArg(i)->isEvaluatable(context_))
        effect = syntax_.sequence(call.getArg(i), effect);
    }
    if (call.getType()->isVoidType()) return effect;
    return syntax_.sequence(effect, new (context_) ImplicitValueInitExpr(call.getType()));
  }

  // ACSL gives these another meaning than C does.
  void refuse_strange_annotation(Expr* condition) const {
    for (const Access& access : effects_.of(syntax_, condition)) {
      if (!access.writes) continue;
      syntax_.refuse(access.event->getExprLoc(), "a side effect in an annotation is not supported");
    }
    syntax_.contains(condition, [&](Stmt* node) {
      const auto* outer = dyn_cast<BinaryOperator>(node);
      if (outer == nullptr || !outer->isComparisonOp()) return false;
      for (const Expr* side : {outer->getLHS(), outer->getRHS()}) {
        const auto* inner = dyn_cast<BinaryOperator>(side->IgnoreImpCasts());
        if (inner == nullptr || !inner->isComparisonOp()) continue;
        syntax_.refuse(outer->getOperatorLoc(),
                       "a chain of comparisons in an annotation is not supported");
      }
      return false;
    });
  }

  Syntax& syntax_;
  ASTContext& context_;
  const Effects& effects_;
  std::set<const LabelDecl*> labels_seen_;
};

}  // namespace

void mark_assertions(Syntax& syntax, FunctionDecl& function, const Effects& effects) {
  Stmt* body = function.getBody();
  Assertions(syntax, effects).visit(body, function, {});
  function.setBody(body);
}

}  // namespace polycert::c
