#include "analyzer/frontend/c/source/effects.hpp"

#include <llvm/ADT/StringExtras.h>

namespace polycert::c {

using namespace clang;

namespace {

constexpr std::string_view anywhere = "*.";

// The same in every unit. An automatic variable's begins with `@`.
std::string key_of(const NamedDecl& declared) {
  if (declared.isExternallyVisible()) return declared.getNameAsString();
  const auto* variable = dyn_cast<VarDecl>(&declared);
  const auto identity = reinterpret_cast<std::uintptr_t>(declared.getCanonicalDecl());
  return (variable != nullptr && variable->hasLocalStorage() ? "@" : "") +
         declared.getNameAsString() + "/" + std::to_string(identity);
}

// Equal for operands that surely have the same value.
std::string spelling_of_operand(const Expr* operand) {
  operand = operand->IgnoreParenImpCasts();
  if (const auto* literal = dyn_cast<IntegerLiteral>(operand)) {
    return std::to_string(literal->getValue().getLimitedValue());
  }
  return access_to(operand, false).spelling;
}

// The members of a union overlap, and so do all their parts: `|` ends a place.
void extend(std::string& place, const std::string& steps) {
  if (place != anywhere && !place.ends_with("|.")) place += steps;
}

// Without an index, any cell: a function may go on from the one that it is given.
Access pointee_of(const Expr* pointer, bool writes, const std::string& index = "") {
  const bool is_cast = isa<ExplicitCastExpr>(pointer->IgnoreParenImpCasts());
  const std::string type = is_cast ? pointer->getType().getAsString() : "";
  pointer = pointer->IgnoreParenCasts();
  const auto* address = dyn_cast<UnaryOperator>(pointer);
  if (pointer->getType()->isArrayType()) {
    Access access = access_to(pointer, writes);
    extend(access.place,
           is_cast ? "|." : "[" + (llvm::all_of(index, llvm::isDigit) ? index : "") + "].");
    access.spelling += (is_cast ? "(" + type + ")[" : "[") + index + "].";
    return access;
  }
  if (address != nullptr && address->getOpcode() == UO_AddrOf) {
    Access access = access_to(address->getSubExpr(), writes);
    if (access.place.ends_with("].")) access.place.replace(access.place.rfind('['), -1, "[].");
    if (is_cast) extend(access.place, "|.");
    if (index != "0") access.spelling = "(" + access.spelling + ")[" + index + "].";
    return access;
  }
  Access access{std::string(anywhere), writes,
                "*" + spelling_of_operand(pointer) + "[" + index + "]."};
  const auto* name = dyn_cast<DeclRefExpr>(pointer);
  if (const auto* parameter = name != nullptr ? dyn_cast<ParmVarDecl>(name->getDecl()) : nullptr) {
    access.place =
        "*" + std::to_string(parameter->getFunctionScopeIndex()) + (is_cast ? ".|." : ".");
  }
  if (is_cast) access.spelling = "(" + type + ")" + access.spelling;
  return access;
}

// In this order the summaries settle in a few rounds.
std::vector<Effects::Definition> callees_first(
    const std::vector<Effects::Definition>& definitions) {
  std::multimap<std::string, Effects::Definition> unseen;
  for (const Effects::Definition& one : definitions) unseen.emplace(key_of(*one.function), one);
  std::vector<Effects::Definition> ordered;
  const std::function<void(const FunctionDecl&)> visit = [&](const FunctionDecl& function) {
    while (const auto entry = unseen.extract(key_of(function))) {
      entry.mapped().syntax->contains(entry.mapped().function->getBody(), [&](Stmt* node) {
        const auto* call = dyn_cast<CallExpr>(node);
        if (call != nullptr && call->getDirectCallee() != nullptr) visit(*call->getDirectCallee());
        return false;
      });
      ordered.push_back(entry.mapped());
    }
  };
  for (const Effects::Definition& one : definitions) visit(*one.function);
  return ordered;
}

}  // namespace

bool may_overlap(StringRef a, StringRef b) {
  if (a.empty() || b.empty()) return true;
  const auto [first, first_rest] = a.split('.');
  const auto [second, second_rest] = b.split('.');
  if (first == "|" || second == "|") return true;
  return (first == second || first == "[]" || second == "[]") &&
         may_overlap(first_rest, second_rest);
}

Access access_to(const Expr* object, bool writes) {
  object = object->IgnoreParens();
  if (const auto* name = dyn_cast<DeclRefExpr>(object)) {
    const std::string key = key_of(*name->getDecl()) + ".";
    return {key, writes, key};
  }
  if (const auto* member = dyn_cast<MemberExpr>(object)) {
    const Expr* base = member->getBase();
    Access access = member->isArrow() ? pointee_of(base, writes, "0") : access_to(base, writes);
    const auto* field = cast<FieldDecl>(member->getMemberDecl());

    const std::string step = std::to_string(field->getFieldIndex()) + ".";
    extend(access.place, field->getParent()->isUnion() ? "|." : step);
    access.spelling += step;
    return access;
  }
  if (const auto* cell = dyn_cast<ArraySubscriptExpr>(object)) {
    return pointee_of(cell->getBase(), writes, spelling_of_operand(cell->getIdx()));
  }
  const auto* unary = dyn_cast<UnaryOperator>(object);
  if (unary != nullptr && unary->getOpcode() == UO_Deref) {
    return pointee_of(unary->getSubExpr(), writes, "0");
  }
  const std::string unique = "@" + std::to_string(reinterpret_cast<std::uintptr_t>(object)) + ".";
  return {unique, writes, unique};
}

Effects::Effects(const std::vector<Definition>& definitions) {
  for (const Definition& definition : definitions) summaries_[key_of(*definition.function)];
  const std::vector<Definition> ordered = callees_first(definitions);
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (const auto& [syntax, function] : ordered) {
      const std::vector<Access> accesses = of(*syntax, function->getBody());
      // A parameter that is assigned may point anywhere.
      std::set<std::string> moved;
      for (const ParmVarDecl* parameter : function->parameters()) {
        const std::string place = key_of(*parameter) + ".";
        if (llvm::any_of(accesses, [&](const Access& a) { return a.writes && a.place == place; })) {
          moved.insert("*" + std::to_string(parameter->getFunctionScopeIndex()));
        }
      }
      Summary& summary = summaries_[key_of(*function)];
      for (const Access& access : accesses) {
        if (access.place.starts_with('@')) continue;
        constexpr std::ptrdiff_t deepest = 6;  // Recursion could add fields without end.
        const bool is_lost =
            moved.contains(access.place.substr(0, access.place.find('.'))) ||
            (access.is_through_pointer() && llvm::count(access.place, '.') > deepest);
        has_grown |= summary.emplace(is_lost ? anywhere : access.place, access.writes).second;
      }
    }
  }
}

bool Effects::has_body(const FunctionDecl& function) const {
  return summaries_.contains(key_of(function));
}

std::vector<Access> Effects::of(const Syntax& syntax, Stmt* node) const {
  std::vector<Access> accesses;
  collect(syntax, node, true, accesses);
  return accesses;
}

void Effects::collect(const Syntax& syntax, Stmt* node, bool is_pending,
                      std::vector<Access>& accesses) const {
  const auto* binary = dyn_cast<BinaryOperator>(node);
  const auto* unary = dyn_cast<UnaryOperator>(node);
  const auto* conversion = dyn_cast<ImplicitCastExpr>(node);
  const bool sequences_all = !isa<Expr>(node) || isa<CallExpr>(node);
  bool sequences_next = isa<AbstractConditionalOperator>(node) ||
                        (binary != nullptr && (binary->isLogicalOp() || binary->isCommaOp()));
  for (Stmt** part : syntax.parts_of(node)) {
    collect(syntax, *part, is_pending && !sequences_all && !sequences_next, accesses);
    sequences_next = false;
  }
  const auto add = [&](const Expr* object, bool writes) {
    Access& access = accesses.emplace_back(access_to(object, writes));
    access.event = cast<Expr>(node);
    access.is_pending = is_pending;
  };
  if (binary != nullptr && binary->isAssignmentOp()) {
    add(binary->getLHS(), true);
  } else if (unary != nullptr && unary->isIncrementDecrementOp()) {
    add(unary->getSubExpr(), true);
  } else if (conversion != nullptr && conversion->getCastKind() == CK_LValueToRValue) {
    add(conversion->getSubExpr(), false);
  } else if (isa<VAArgExpr, AtomicExpr>(node)) {
    // Each changes the object that it is given, in one step like a call.
    const auto* given = cast<Expr>(*node->child_begin());
    const Access changed = given->isLValue() ? access_to(given, true) : pointee_of(given, true);
    accesses.push_back({changed.place, true, "", cast<Expr>(node)});
  } else if (const auto* call = dyn_cast<CallExpr>(node)) {
    collect_call(*call, accesses);
  }
}

void Effects::collect_call(const CallExpr& call, std::vector<Access>& accesses) const {
  const FunctionDecl* callee = call.getDirectCallee();
  const auto summary = callee != nullptr ? summaries_.find(key_of(*callee)) : summaries_.end();
  if (summary == summaries_.end()) {
    accesses.push_back(
        {std::string(callee != nullptr ? outside_place : anywhere), true, "", &call});
    for (const Expr* argument : call.arguments()) {
      if (!argument->getType()->isPointerType()) continue;
      const bool writes = !argument->getType()->getPointeeType().isConstQualified();
      accesses.push_back({pointee_of(argument, writes).place, writes, "", &call});
    }
    return;
  }
  for (const auto& [place, writes] : summary->second) {
    Access& access = accesses.emplace_back(Access{place, writes, "", &call});
    unsigned index = 0;
    const std::size_t dot = place.find('.');
    if (!access.is_through_pointer() || StringRef(place).slice(1, dot).getAsInteger(10, index)) {
      continue;
    }
    access.place =
        index < call.getNumArgs() ? pointee_of(call.getArg(index), writes).place : anywhere;
    extend(access.place, place.substr(dot + 1));
  }
}

}  // namespace polycert::c
