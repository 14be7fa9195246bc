// C leaves open the order of an operator's operands, a call's arguments and an initialiser's items.
// The operands of a nest of such operators are its leaves. Those that conflict are evaluated first,
// into temporaries, in an order that an input chooses.

#include <numeric>

#include "analyzer/frontend/c/source/passes.hpp"
#include "analyzer/frontend/c/source/unsequenced.hpp"

namespace polycert::c {

using namespace clang;

namespace {

constexpr std::size_t most_permuted = 4;

// It orders none of its operands, and touches no object itself.
bool is_transparent(const Stmt* node) {
  if (const auto* binary = dyn_cast<BinaryOperator>(node)) {
    return !binary->isLogicalOp() && !binary->isCommaOp() && !binary->isAssignmentOp();
  }
  if (const auto* unary = dyn_cast<UnaryOperator>(node)) return !unary->isIncrementDecrementOp();
  if (const auto* cast = dyn_cast<CastExpr>(node)) return cast->getCastKind() != CK_LValueToRValue;
  return isa<ParenExpr, ArraySubscriptExpr, MemberExpr>(node);
}

bool orders_no_operands(const Stmt* node) {
  const auto* binary = dyn_cast<BinaryOperator>(node);
  return is_transparent(node) ||
         isa<CallExpr, UnaryOperator, CastExpr, InitListExpr, AtomicExpr>(node) ||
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
        notes_(notes),
        unsequenced_(syntax, function, temporaries_) {}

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
    const bool is_list = isa<InitListExpr>(node);
    std::vector<Leaf> leaves;
    gather(node, is_list, leaves);
    compare_with_store(node, leaves);
    for (Leaf& writer : leaves) {
      if (llvm::none_of(writer.accesses, std::mem_fn(&Access::writes))) continue;
      for (Leaf& other : leaves) {
        if (&other != &writer) compare(writer, other, is_list);
      }
    }
    // Nested operands are compared before these change the tree.
    const Unsequenced::Pairs pairs = unsequenced_.take_pairs();
    for (const Leaf& leaf : leaves) visit(*leaf.place);
    Expr* cleared = unsequenced_.instrument(pairs);
    std::erase_if(leaves, [](const Leaf& leaf) { return leaf.conflicts.empty(); });
    if (!leaves.empty()) {
      // A list is no operand, and Clang evaluates its items from the first.
      Stmt*& start = is_list ? *leaves.front().place : node;
      Expr* schedule = schedule_of(leaves, cast<Expr>(node)->getExprLoc());
      start = syntax_.sequence(schedule, cast<Expr>(start));
    }
    if (cleared != nullptr) node = syntax_.sequence(cleared, cast<Expr>(node));
  }

  void gather(Stmt* node, bool is_list, std::vector<Leaf>& leaves) const {
    for (Stmt** part : syntax_.parts_of(node)) {
      if (is_list ? isa<InitListExpr>(*part) : is_transparent(*part)) {
        gather(*part, is_list, leaves);
      } else if (!(*part)->children().empty()) {
        leaves.push_back({part, effects_.of(syntax_, *part)});
      }
    }
  }

  void compare_with_store(const Stmt* node, const std::vector<Leaf>& leaves) {
    const auto* binary = dyn_cast<BinaryOperator>(node);
    if (binary == nullptr || !binary->isAssignmentOp()) return;
    Access target = access_to(binary->getLHS(), true);
    target.event = binary;
    for (const Leaf& leaf : leaves) {
      for (const Access& access : leaf.accesses) {
        // An update also reads its target, at any time.
        const bool may_clash = access.is_pending || binary->isCompoundAssignmentOp();
        if (access.writes && may_clash) unsequenced_.add(access, target);
      }
    }
  }

  // The items of a list are evaluated one by one, in some order. Operands may also interleave.
  void compare(Leaf& writer, Leaf& other, bool are_items) {
    for (const Access& write : writer.accesses) {
      if (!write.writes || write.place == outside_place) continue;
      for (const Access& use : other.accesses) {
        if (!are_items) unsequenced_.add(write, use);
        const bool are_direct = !are_items && !write.spelling.empty() && !use.spelling.empty();
        if (are_direct) continue;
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
    Expr* schedule = syntax_.discarded(syntax_.number(0, at));
    if (leaves.size() > most_permuted ||
        !llvm::all_of(leaves, [&](const Leaf& leaf) { return can_move(leaf); })) {
      return syntax_.choice(choose(2), syntax_.give_up(Doubt::orders, at), schedule);
    }
    notes_.push_back(
        message_at(syntax_.sources(), at, "every order of these operands is verified"));
    // The choice 0 leaves each operand in its place, which is Clang's order.
    VarDecl* chosen = syntax_.temporary(function_, context_.IntTy, at, temporaries_);
    std::vector<Expr*> steps;
    for (const Leaf& leaf : leaves) {
      auto* operand = cast<Expr>(*leaf.place);
      VarDecl* kept = syntax_.temporary(function_, operand->getType(), at, temporaries_);
      steps.push_back(syntax_.assignment(kept, operand));
      *leaf.place = syntax_.choice(syntax_.value(chosen, at), syntax_.value(kept, at), operand);
    }
    std::vector<std::size_t> order(steps.size());
    std::iota(order.begin(), order.end(), 0);
    unsigned count = 1;
    do {
      Expr* run = steps[order.front()];
      for (const std::size_t step : llvm::drop_begin(order))
        run = syntax_.sequence(run, steps[step]);
      Expr* is_chosen = syntax_.binary(BO_EQ, syntax_.value(chosen, at),
                                       syntax_.number(count++, at), context_.IntTy);
      schedule = syntax_.choice(is_chosen, run, schedule);
    } while (std::ranges::next_permutation(order).found);
    return syntax_.sequence(syntax_.assignment(chosen, choose(count)), schedule);
  }

  Syntax& syntax_;
  ASTContext& context_;
  FunctionDecl& function_;
  const Effects& effects_;
  std::vector<Message>& notes_;
  std::vector<Stmt*> temporaries_;
  Unsequenced unsequenced_;
};

}  // namespace

void enumerate_orders(Syntax& syntax, FunctionDecl& function, const Effects& effects,
                      std::vector<Message>& notes) {
  Orders(syntax, function, effects, notes).rewrite();
}

}  // namespace polycert::c
