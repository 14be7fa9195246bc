#include "analyzer/frontend/c/source/syntax.hpp"

#include <clang/AST/Attr.h>
#include <clang/Basic/Builtins.h>
#include <clang/Basic/SourceManager.h>

#include "analyzer/frontend/c/report/columns.hpp"

namespace polycert::c {

using namespace clang;

namespace {

bool is_evaluated(const Stmt& whole, const Stmt& part) {
  if (const auto* selection = dyn_cast<GenericSelectionExpr>(&whole))
    return &part == selection->getResultExpr();
  const auto* choice = dyn_cast<ChooseExpr>(&whole);
  return choice == nullptr || &part == choice->getChosenSubExpr();
}

}  // namespace

Message message_at(const SourceManager& sources, SourceLocation at, std::string text) {
  if (at.isInvalid()) return {"", {}, std::move(text)};
  at = sources.getFileLoc(at);
  const auto [file, offset] = sources.getDecomposedLoc(at);
  const unsigned column = sources.getColumnNumber(file, offset);
  const StringRef line = sources.getBufferData(file).substr(offset + 1 - column);
  return {sources.getFilename(at).str(),
          {sources.getLineNumber(file, offset), column_in_code_points(line, column)},
          std::move(text)};
}

void Syntax::refuse(SourceLocation at, std::string text) const {
  throw Refusal{message_at(sources(), at, std::move(text))};
}

std::vector<Stmt**> Syntax::parts_of(Stmt* node) const {
  if (isa<ConstantExpr>(node)) return {};
  if (const auto* size = dyn_cast<UnaryExprOrTypeTraitExpr>(node)) {
    if (!size->getTypeOfArgument()->isVariableArrayType()) return {};
  }
  const auto* called = dyn_cast<CallExpr>(node);
  const unsigned builtin = called != nullptr ? called->getBuiltinCallee() : 0;
  if (builtin != 0 && context_.BuiltinInfo.isUnevaluated(builtin)) return {};
  std::vector<Stmt**> parts;
  for (Stmt*& part : node->children()) {
    if (part != nullptr && is_evaluated(*node, *part)) parts.push_back(&part);
  }
  if (builtin != 0) {
    // Some built-in functions take constants, which the code generator evaluates again.
    unsigned constants = 0;
    ASTContext::GetBuiltinTypeError ignored{};
    context_.GetBuiltinType(builtin, ignored, &constants);
    const bool may_take_any = context_.BuiltinInfo.hasCustomTypechecking(builtin) ||
                              builtin == Builtin::BI__builtin_prefetch;
    for (const auto [index, argument] : llvm::enumerate(called->arguments())) {
      const bool is_listed = index < 32 && (constants >> index & 1) != 0;
      if (!is_listed && !(may_take_any && argument->isIntegerConstantExpr(context_))) continue;
      std::erase_if(parts, [constant = argument](Stmt** part) { return *part == constant; });
    }
  }
  if (auto* declarations = dyn_cast<DeclStmt>(node)) {
    for (Decl* declared : declarations->decls()) {
      const auto* variable = dyn_cast<VarDecl>(declared);
      if (variable == nullptr || variable->hasLocalStorage()) continue;
      std::erase_if(parts, [&](Stmt** part) { return *part == variable->getInit(); });
    }
  }
  return parts;
}

bool Syntax::contains(Stmt* node, llvm::function_ref<bool(Stmt*)> is_sought) const {
  return is_sought(node) ||
         llvm::any_of(parts_of(node), [&](Stmt** part) { return contains(*part, is_sought); });
}

Expr* Syntax::number(unsigned value, SourceLocation at) const {
  const llvm::APInt bits(context_.getIntWidth(context_.IntTy), value);
  return IntegerLiteral::Create(context_, bits, context_.IntTy, at);
}

Expr* Syntax::call(Marker marker, QualType result, ArrayRef<Expr*> arguments, SourceLocation at) {
  at = sources().getFileLoc(at);
  FunctionDecl*& function = markers_[marker];
  if (function == nullptr) {
    std::vector<QualType> types;
    for (const Expr* argument : arguments) types.push_back(argument->getType());
    function = FunctionDecl::Create(
        context_, context_.getTranslationUnitDecl(), at, at, &context_.Idents.get(name_of(marker)),
        context_.getFunctionType(result, types, {}), nullptr, SC_Extern);
    std::vector<ParmVarDecl*> parameters;
    parameters.reserve(types.size());
    for (const QualType type : types) {
      parameters.push_back(ParmVarDecl::Create(context_, function, at, at, nullptr, type, nullptr,
                                               SC_None, nullptr));
    }
    function->setParams(parameters);
  }
  Expr* callee = cast(reference(function, at), context_.getPointerType(function->getType()),
                      CK_FunctionToPointerDecay);
  return CallExpr::Create(context_, callee, arguments, result, VK_PRValue, at, {});
}

Expr* Syntax::mark(Marker marker, SourceLocation at, ArrayRef<unsigned> numbers) {
  std::vector<Expr*> arguments;
  for (const unsigned value : numbers) arguments.push_back(number(value, at));
  return call(marker, context_.VoidTy, arguments, at);
}

Expr* Syntax::through(Marker marker, Expr* pointer, QualType result, ArrayRef<unsigned> numbers) {
  const SourceLocation at = pointer->getExprLoc();
  std::vector<Expr*> arguments{cast(pointer, context_.VoidPtrTy, CK_BitCast)};
  for (const unsigned value : numbers) arguments.push_back(number(value, at));
  return cast(call(marker, context_.VoidPtrTy, arguments, at), result, CK_BitCast);
}

Expr* Syntax::cast(Expr* operand, QualType type, CastKind kind) const {
  return ImplicitCastExpr::Create(context_, type, kind, operand, nullptr, VK_PRValue, {});
}

Expr* Syntax::discarded(Expr* operand) const { return cast(operand, context_.VoidTy, CK_ToVoid); }

Expr* Syntax::binary(BinaryOperatorKind op, Expr* left, Expr* right, QualType type) const {
  return BinaryOperator::Create(context_, left, right, op, type, VK_PRValue, OK_Ordinary,
                                left->getExprLoc(), {});
}

Expr* Syntax::sequence(Expr* first, Expr* second) const {
  return BinaryOperator::Create(context_, first, second, BO_Comma, second->getType(),
                                second->getValueKind(), second->getObjectKind(),
                                second->getExprLoc(), {});
}

Expr* Syntax::choice(Expr* condition, Expr* yes, Expr* no) const {
  const SourceLocation at = condition->getExprLoc();
  return new (context_)
      ConditionalOperator(condition, at, yes, at, no, yes->getType(), VK_PRValue, OK_Ordinary);
}

Expr* Syntax::address(Expr* object) const {
  return UnaryOperator::Create(context_, object, UO_AddrOf,
                               context_.getPointerType(object->getType()), VK_PRValue, OK_Ordinary,
                               object->getExprLoc(), false, {});
}

Expr* Syntax::pointee(Expr* pointer) const {
  return UnaryOperator::Create(context_, pointer, UO_Deref, pointer->getType()->getPointeeType(),
                               VK_LValue, OK_Ordinary, pointer->getExprLoc(), false, {});
}

Expr* Syntax::reference(ValueDecl* declared, SourceLocation at) const {
  declared->setIsUsed();
  return DeclRefExpr::Create(context_, {}, {}, declared, false, at, declared->getType(), VK_LValue);
}

Expr* Syntax::value(VarDecl* variable, SourceLocation at) const {
  return cast(reference(variable, at), variable->getType(), CK_LValueToRValue);
}

Expr* Syntax::assignment(VarDecl* variable, Expr* value) const {
  return discarded(
      binary(BO_Assign, reference(variable, value->getExprLoc()), value, variable->getType()));
}

VarDecl* Syntax::temporary(FunctionDecl& function, QualType type, SourceLocation at,
                           std::vector<Stmt*>& statements) const {
  VarDecl* variable = VarDecl::Create(context_, &function, at, at, &context_.Idents.get("operand"),
                                      type.getUnqualifiedType(), nullptr, SC_None);
  variable->addAttr(NoDebugAttr::CreateImplicit(context_));
  statements.push_back(new (context_) DeclStmt(DeclGroupRef(variable), at, at));
  return variable;
}

CompoundStmt* Syntax::block(ArrayRef<Stmt*> statements, SourceRange range) const {
  return CompoundStmt::Create(context_, statements, {}, range.getBegin(), range.getEnd());
}

}  // namespace polycert::c
