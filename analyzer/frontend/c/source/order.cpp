// C leaves open the order of an operator's operands, a call's arguments and an initialiser's items.
// The operands of a nest of such operators are its leaves. Those that conflict are evaluated first,
// into temporaries, in an order that an input chooses.
#include <clang/AST/Attr.h>

#include <numeric>

#include "analyzer/frontend/c/source/passes.hpp"

namespace polycert::c {

using namespace clang;

namespace {

constexpr std::size_t most_permuted = 4;

bool may_overlap(StringRef a, StringRef b) {
  if (a.empty() || b.empty()) return true;
  const auto [first, first_rest] = a.split('.');
  const auto [second, second_rest] = b.split('.');
  if (first == "|" || second == "|") return true;
  return (first == second || first == "[]" || second == "[]") &&
         may_overlap(first_rest, second_rest);
}

// Of two spellings.
bool overlap(const std::string& a, const std::string& b) {
  return !a.empty() && !b.empty() && (a.starts_with(b) || b.starts_with(a));
}

// It orders none of its operands, and touches no object itself.
bool is_transparent(const Stmt* node) {
  if (const auto* binary = dyn_cast<BinaryOperator>(node)) {
    return !binary->isLogicalOp() && !binary->isCommaOp() && !binary->isAssignmentOp();
  }
  if (const auto* unary = dyn_cast<UnaryOperator>(node)) return !unary->isIncrementDecrementOp();
  if (const auto* cast = dyn_cast<CastExpr>(node)) return cast->getCastKind() != CK_LValueToRValue;
  return isa<ParenExpr, ArraySubscriptExpr, MemberExpr, InitListExpr, CompoundLiteralExpr>(node);
}

bool orders_no_operands(const Stmt* node) {
  const auto* binary = dyn_cast<BinaryOperator>(node);
  return is_transparent(node) || isa<CallExpr, UnaryOperator, CastExpr>(node) ||
         (binary != nullptr && binary->isAssignmentOp());
}

struct Leaf {
  Stmt** place;
  std::vector<Access> accesses;
  std::set<const Expr*> conflicts;  // Its events whose order against another leaf's matters.
};

class Orders {
 public:
  Orders(Syntax& syntax, FunctionDecl& function, const Effects& effects,
         std::vector<Message>& notes)
      : syntax_(syntax),
        context_(syntax.context()),
        function_(function),
        effects_(effects),
        notes_(notes) {}

  void rewrite() {
    Stmt* body = function_.getBody();
    visit(body);
    if (temporaries_.empty()) return;
    temporaries_.push_back(body);
    function_.setBody(syntax_.block(temporaries_, body->getSourceRange()));
  }

 private:
  void visit(Stmt*& node) {
    if (!orders_no_operands(node)) {
      for (Stmt** part : syntax_.parts_of(node)) visit(*part);
      return;
    }
    std::vector<Leaf> leaves;
    gather(node, leaves);
    refuse_second_write(node, leaves);
    for (Leaf& writer : leaves) {
      if (llvm::none_of(writer.accesses, std::mem_fn(&Access::writes))) continue;
      for (Leaf& other : leaves) {
        if (&other != &writer) compare(writer, other);
      }
    }
    for (const Leaf& leaf : leaves) visit(*leaf.place);
    std::erase_if(leaves, [](const Leaf& leaf) { return leaf.conflicts.empty(); });
    if (leaves.empty()) return;
    // An initialiser list is no operand, and Clang evaluates its items from the first.
    Stmt*& start = isa<InitListExpr>(node) ? *leaves.front().place : node;
    Expr* schedule = schedule_of(leaves, cast<Expr>(node)->getExprLoc());
    start = syntax_.sequence(schedule, cast<Expr>(start));
  }

  void gather(Stmt* node, std::vector<Leaf>& leaves) const {
    for (Stmt** part : syntax_.parts_of(node)) {
      if (is_transparent(*part)) {
        gather(*part, leaves);
      } else if (!(*part)->children().empty()) {
        leaves.push_back({part, effects_.of(syntax_, *part)});
      }
    }
  }

  [[noreturn]] void refuse(const Access& write) const {
    syntax_.refuse(write.event->getExprLoc(),
                   "multiple unsequenced accesses to one object, of which this is a write, are "
                   "undefined");
  }

  void refuse_second_write(const Stmt* node, const std::vector<Leaf>& leaves) const {
    const auto* binary = dyn_cast<BinaryOperator>(node);
    if (binary == nullptr || !binary->isAssignmentOp()) return;
    const std::string target = access_to(binary->getLHS(), true).spelling;
    for (const Leaf& leaf : leaves) {
      for (const Access& access : leaf.accesses) {
        // An update also reads its target, at any time.
        const bool may_clash = access.is_pending || binary->isCompoundAssignmentOp();
        if (access.writes && may_clash && overlap(access.spelling, target)) refuse(access);
      }
    }
  }

  void compare(Leaf& writer, Leaf& other) {
    for (const Access& write : writer.accesses) {
      if (!write.writes || write.place == outside_place) continue;
      for (const Access& use : other.accesses) {
        if (overlap(write.spelling, use.spelling)) refuse(write);
        if (write.is_through_pointer() || use.is_through_pointer()) {
          note_pointers(write, use);
        } else if (may_overlap(write.place, use.place)) {
          writer.conflicts.insert(write.event);
          other.conflicts.insert(use.event);
        }
      }
    }
  }

  void note_pointers(const Access& write, const Access& use) {
    constexpr const char* text =
        "pointers could make the order of these operands matter; the verdict is for Clang's order";
    if (use.place == outside_place || std::ranges::count(notes_, text, &Message::text) > 0) return;
    notes_.push_back(message_at(syntax_.sources(), write.event->getExprLoc(), text));
  }

  bool can_move(const Leaf& leaf) const {
    const auto* operand = cast<Expr>(*leaf.place);
    return leaf.conflicts.size() == 1 && operand->isPRValue() &&
           !operand->getType()->isVoidType() && !operand->getType()->isVariablyModifiedType() &&
           !syntax_.contains(*leaf.place, [](Stmt* node) { return isa<StmtExpr>(node); });
  }

  Expr* schedule_of(const std::vector<Leaf>& leaves, SourceLocation at) {
    const auto choose = [&](unsigned count) {
      return syntax_.call(Marker::order, context_.IntTy, {syntax_.number(count, at)}, at);
    };
    if (leaves.size() > most_permuted ||
        !llvm::all_of(leaves, [&](const Leaf& leaf) { return can_move(leaf); })) {
      notes_.push_back(message_at(syntax_.sources(), at,
                                  "these operands have too many orders of evaluation to verify; "
                                  "give some of them statements of their own"));
      return syntax_.choice(choose(2), syntax_.mark(Marker::give_up, at),
                            syntax_.discarded(syntax_.number(0, at)));
    }
    notes_.push_back(
        message_at(syntax_.sources(), at, "every order of these operands is verified"));
    std::vector<Expr*> steps;
    for (const Leaf& leaf : leaves) {
      auto* operand = cast<Expr>(*leaf.place);
      VarDecl* kept = temporary(operand->getType().getUnqualifiedType(), at);
      steps.push_back(assignment(kept, operand));
      *leaf.place = syntax_.value(kept, at);
    }
    std::vector<std::size_t> order(steps.size());
    std::iota(order.begin(), order.end(), 0);
    VarDecl* chosen = temporary(context_.IntTy, at);
    Expr* schedule = nullptr;
    unsigned count = 0;
    do {
      Expr* run = steps[order.front()];
      for (const std::size_t step : llvm::drop_begin(order))
        run = syntax_.sequence(run, steps[step]);
      Expr* is_chosen = syntax_.binary(BO_EQ, syntax_.value(chosen, at),
                                       syntax_.number(count++, at), context_.IntTy);
      schedule = schedule == nullptr ? run : syntax_.choice(is_chosen, run, schedule);
    } while (std::ranges::next_permutation(order).found);
    return syntax_.sequence(assignment(chosen, choose(count)), schedule);
  }

  Expr* assignment(VarDecl* variable, Expr* value) const {
    Expr* target = syntax_.reference(variable, value->getExprLoc());
    return syntax_.discarded(syntax_.binary(BO_Assign, target, value, variable->getType()));
  }

  VarDecl* temporary(QualType type, SourceLocation at) {
    VarDecl* variable = VarDecl::Create(context_, &function_, at, at,
                                        &context_.Idents.get("operand"), type, nullptr, SC_None);
    variable->addAttr(NoDebugAttr::CreateImplicit(context_));
    temporaries_.push_back(new (context_) DeclStmt(DeclGroupRef(variable), at, at));
    return variable;
  }

  Syntax& syntax_;
  ASTContext& context_;
  FunctionDecl& function_;
  const Effects& effects_;
  std::vector<Message>& notes_;
  std::vector<Stmt*> temporaries_;
};

}  // namespace

void enumerate_orders(Syntax& syntax, FunctionDecl& function, const Effects& effects,
                      std::vector<Message>& notes) {
  Orders(syntax, function, effects, notes).rewrite();
}

}  // namespace polycert::c
