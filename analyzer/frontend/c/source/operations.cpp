#include <clang/Basic/SourceManager.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/Support/DJB.h>

#include "analyzer/frontend/c/source/passes.hpp"

namespace polycert::c {

using namespace clang;

namespace {

// A variable that is not const, whose value no compiler knows at -O0.
bool is_opaque(const Expr* operand) {
  const auto* name = dyn_cast<DeclRefExpr>(operand->IgnoreParenImpCasts());
  return name != nullptr && isa<VarDecl>(name->getDecl()) && !name->getType().isConstQualified();
}

class Operations {
 public:
  Operations(Syntax& syntax, llvm::SetVector<const FunctionDecl*>& named)
      : syntax_(syntax), context_(syntax.context()), named_(named) {}

  void visit(Stmt*& node) {
    // The cells of a range of designators share one initialiser.
    if (!seen_.insert(node).second) return;
    for (Stmt** part : syntax_.parts_of(node)) visit(*part);
    if (isa<AddrLabelExpr>(node))
      syntax_.refuse(node->getBeginLoc(), "a computed 'goto' is not supported");
    if (auto* binary = dyn_cast<BinaryOperator>(node)) {
      visit_binary(*binary);
    } else if (auto* unary = dyn_cast<UnaryOperator>(node)) {
      visit_unary(*unary);
    } else if (auto* conversion = dyn_cast<CastExpr>(node)) {
      visit_conversion(*conversion);
    } else if (auto* call = dyn_cast<CallExpr>(node)) {
      visit_call(*call);
      node = with_structs_by_address(*call);
    } else if (auto* argument = dyn_cast<VAArgExpr>(node)) {
      node = next_argument(*argument);
    } else if (auto* declarations = dyn_cast<DeclStmt>(node)) {
      // A variable length that fails is shown at the name.
      declarations->setStartLoc(as_written((*declarations->decl_begin())->getLocation()));
    } else if (auto* member = dyn_cast<MemberExpr>(node)) {
      member->setMemberLoc(as_written(member->getMemberLoc()));
    } else if (auto* name = dyn_cast<DeclRefExpr>(node)) {
      name->setLocation(as_written(name->getLocation()));
      if (const auto* function = dyn_cast<FunctionDecl>(name->getDecl())) named_.insert(function);
      // Clang would put the initialiser in place of a read, even where a jump has passed it.
      const auto* variable = dyn_cast<VarDecl>(name->getDecl());
      if (variable != nullptr && variable->hasLocalStorage() && variable->hasInit() &&
          name->getType().isConstant(context_)) {
        Expr* address = syntax_.address(name);
        node = syntax_.pointee(syntax_.through(Marker::same, address, address->getType()));
      }
    }
  }

 private:
  SourceLocation as_written(SourceLocation at) const { return syntax_.sources().getFileLoc(at); }

  // The same value, which the compiler cannot work out.
  Expr* opaque(Expr* operand, Marker marker = Marker::zero) {
    const QualType type = operand->getType();
    const bool is_integer = type->isIntegerType();
    Expr* zero = syntax_.cast(syntax_.call(marker, context_.IntTy, {}, operand->getExprLoc()), type,
                              is_integer ? CK_IntegralCast : CK_IntegralToFloating);
    return syntax_.binary(is_integer ? BO_Or : BO_Sub, operand, zero, type);
  }

  void visit_binary(BinaryOperator& node) {
    // A store that fails is shown at its target.
    const bool is_store = node.getOpcode() == BO_Assign;
    node.setOperatorLoc(as_written(is_store ? node.getLHS()->getExprLoc() : node.getOperatorLoc()));
    const auto* update = dyn_cast<CompoundAssignOperator>(&node);
    const QualType type = update != nullptr ? update->getComputationLHSType() : node.getType();
    if (type->isComplexIntegerType() && !is_store && !node.isCommaOp()) {
      syntax_.refuse(node.getOperatorLoc(), "arithmetic on complex integers is not supported");
    }
    if (node.getOpcode() == BO_Sub && node.getRHS()->getType()->isPointerType()) {
      node.setRHS(syntax_.through(Marker::same, node.getRHS(), node.getRHS()->getType()));
    }
    if (!type->isIntegerType() || !node.getRHS()->getType()->isIntegerType()) return;
    const bool is_left_shift = node.getOpcode() == BO_Shl || node.getOpcode() == BO_ShlAssign;
    const bool can_fail = node.isMultiplicativeOp() || node.isAdditiveOp() || node.isShiftOp();
    if (is_left_shift && type->isSignedIntegerOrEnumerationType() &&
        !context_.getLangOpts().isSignedOverflowDefined()) {
      node.setRHS(opaque(node.getRHS(), Marker::signed_zero));
    } else if (can_fail && !is_opaque(node.getLHS()) && !is_opaque(node.getRHS())) {
      node.setRHS(opaque(node.getRHS()));
    }
  }

  void visit_unary(UnaryOperator& node) {
    node.setOperatorLoc(as_written(node.getOperatorLoc()));
    Expr* operand = node.getSubExpr();
    if (node.getOpcode() != UO_Minus || !node.getType()->isIntegerType()) return;
    if (is_opaque(operand) || isa<IntegerLiteral>(operand->IgnoreParens())) return;
    node.setSubExpr(opaque(operand));
  }

  void visit_conversion(CastExpr& node) {
    if (node.getCastKind() != CK_FloatingToIntegral) return;
    Expr* operand = node.getSubExpr();
    // This evaluation succeeds only if the value fits.
    Expr::EvalResult result;
    if (is_opaque(operand) || node.EvaluateAsInt(result, context_)) return;
    node.setSubExpr(opaque(operand));
  }

  void visit_call(CallExpr& call) {
    const QualType pointer = call.getCallee()->getType();
    const bool is_marked = isa<CallExpr>(call.getCallee()->IgnoreImpCasts()) &&
                           is_marker(*cast<CallExpr>(call.getCallee()->IgnoreImpCasts()));
    if (call.getDirectCallee() == nullptr && !is_marked && pointer->isFunctionPointerType()) {
      const unsigned type = hash_of_prototype(pointer->getPointeeType());
      call.setCallee(syntax_.through(Marker::callee, call.getCallee(), pointer, {0, type}));
    }
    if (is_marker(call)) return;
    for (unsigned i = 0; i < call.getNumArgs(); ++i) {
      Expr* argument = call.getArg(i);
      if (!is_address_of_cell(argument)) continue;
      call.setArg(i, syntax_.through(Marker::formed, argument, argument->getType()));
    }
  }

  static bool is_marker(const CallExpr& call) {
    const FunctionDecl* callee = call.getDirectCallee();
    return callee != nullptr && marker_named(callee->getName());
  }

  // `&p[i]` on a pointer. On an array, UBSan checks it.
  static bool is_address_of_cell(const Expr* argument) {
    const auto* address = dyn_cast<UnaryOperator>(argument->IgnoreParenImpCasts());
    if (address == nullptr || address->getOpcode() != UO_AddrOf) return false;
    const auto* cell = dyn_cast<ArraySubscriptExpr>(address->getSubExpr()->IgnoreParens());
    if (cell == nullptr || !argument->getType()->isPointerType()) return false;
    const auto* literal = dyn_cast<IntegerLiteral>(cell->getIdx());
    if (literal != nullptr && literal->getValue().isZero()) return false;
    return cell->getBase()->IgnoreParenImpCasts()->getType()->isPointerType();
  }

  static bool is_passed_in_parts(QualType type) {
    return !type->isScalarType() || type->isAnyComplexType();
  }

  // Clang would cut a struct up by the target's calling convention. It goes as a `char`, which no
  // promoted argument is, and then the address of a copy.
  CallExpr* with_structs_by_address(CallExpr& call) const {
    const QualType callee = call.getCallee()->getType();
    const auto* prototype =
        callee->isPointerType() ? callee->getPointeeType()->getAs<FunctionProtoType>() : nullptr;
    if (prototype == nullptr || !prototype->isVariadic() || call.getBuiltinCallee() != 0)
      return &call;
    std::vector<Expr*> arguments;
    for (Expr* argument : call.arguments()) {
      const QualType type = argument->getType();
      if (arguments.size() >= prototype->getNumParams() && is_passed_in_parts(type)) {
        const SourceLocation at = argument->getExprLoc();
        arguments.push_back(syntax_.cast(syntax_.number(0, at), context_.CharTy, CK_IntegralCast));
        argument = syntax_.address(new (context_) CompoundLiteralExpr(
            at, context_.getTrivialTypeSourceInfo(type), type, VK_LValue, argument, false));
      }
      arguments.push_back(argument);
    }
    if (arguments.size() == call.getNumArgs()) return &call;
    return CallExpr::Create(context_, call.getCallee(), arguments, call.getType(),
                            call.getValueKind(), call.getRParenLoc(), {});
  }

  // Clang would spell out the target's calling convention here too.
  Expr* next_argument(VAArgExpr& node) {
    Expr* list = node.getSubExpr();
    if (list->isLValue()) list = syntax_.address(list);
    const auto read = [&](Expr* place) {
      return syntax_.cast(syntax_.pointee(place), place->getType()->getPointeeType(),
                          CK_LValueToRValue);
    };
    const auto next = [&](QualType type) {
      const unsigned wanted = class_of_argument(context_.getTypeSizeInChars(type).getQuantity(),
                                                type->isFloatingType());
      return read(
          syntax_.through(Marker::next_argument, list, context_.getPointerType(type), {wanted}));
    };
    if (!is_passed_in_parts(node.getType())) return next(node.getType());
    if (list->HasSideEffects(context_))
      syntax_.refuse(node.getExprLoc(),
                     "'va_arg' of a struct, on a list with side effects, is not supported");
    return syntax_.sequence(next(context_.CharTy),
                            read(next(context_.getPointerType(node.getType()))));
  }

  Syntax& syntax_;
  ASTContext& context_;
  llvm::SetVector<const FunctionDecl*>& named_;
  llvm::DenseSet<const Stmt*> seen_;
};

std::string spelling_of(QualType type) {
  if (const auto* enumeration = type->getAs<EnumType>()) {
    type = enumeration->getDecl()->getIntegerType();
  }
  // These have compatible types that are spelled otherwise.
  if (!type.isNull() && type->isPointerType() &&
      (type->getPointeeType()->isArrayType() || type->isFunctionPointerType()))
    return "*";
  // An unnamed struct is spelled with its file's path, which differs between units.
  PrintingPolicy policy{LangOptions()};
  policy.AnonymousTagLocations = false;
  return type.isNull() ? "" : type.getCanonicalType().getUnqualifiedType().getAsString(policy);
}

}  // namespace

void mark_operations(Syntax& syntax, FunctionDecl& function,
                     llvm::SetVector<const FunctionDecl*>& named) {
  Stmt* body = function.getBody();
  Operations(syntax, named).visit(body);
}

unsigned hash_of_prototype(QualType function) {
  const auto* prototype = function->getAs<FunctionProtoType>();
  if (prototype == nullptr) return 0;
  std::string text = spelling_of(prototype->getReturnType());
  for (const QualType parameter : prototype->param_types()) text += "," + spelling_of(parameter);
  // It must fit an `int` of 16 bits.
  return 1 + llvm::djbHash(text) % 32749;
}

}  // namespace polycert::c
