#include "analyzer/frontend/c/source/unsequenced.hpp"

#include <clang/AST/Attr.h>

namespace polycert::c {

using namespace clang;

namespace {

// A read, an assignment and an increment each have their object first.
Stmt*& object_of(const Expr* event) { return *const_cast<Expr*>(event)->child_begin(); }

std::string variable_of(const Access& access) {
  return access.place.substr(0, access.place.find('.'));
}

// The object's type, with the lower alignment that it has if it lies in a packed struct.
QualType type_in_place(Syntax& syntax, const Expr& object) {
  ASTContext& context = syntax.context();
  const CharUnits natural = context.getTypeAlignInChars(object.getType());
  CharUnits alignment = natural;
  for (const Expr* part = &object; part != nullptr;) {
    part = part->IgnoreParens();
    if (const auto* member = dyn_cast<MemberExpr>(part)) {
      alignment = std::min(alignment, context.getDeclAlign(member->getMemberDecl()));
      part = member->isArrow() ? nullptr : member->getBase();
    } else if (const auto* tested = dyn_cast<BinaryOperator>(part)) {
      part = tested->isCommaOp() ? tested->getRHS() : nullptr;
    } else {
      const auto* cell = dyn_cast<ArraySubscriptExpr>(part);
      part = cell != nullptr ? cell->getBase()->IgnoreParenImpCasts() : nullptr;
      if (part != nullptr && !part->getType()->isArrayType()) part = nullptr;
    }
  }
  if (alignment == natural) return object.getType();
  const SourceLocation at = object.getExprLoc();
  auto* name = TypedefDecl::Create(context, context.getTranslationUnitDecl(), at, at,
                                   &context.Idents.get("packed"),
                                   context.getTrivialTypeSourceInfo(object.getType()));
  name->addAttr(
      AlignedAttr::CreateImplicit(context, true, syntax.number(alignment.getQuantity(), at)));
  return context.getTypedefType(name);
}

}  // namespace

Unsequenced::Unsequenced(Syntax& syntax, FunctionDecl& function, std::vector<Stmt*>& declarations)
    : syntax_(syntax), function_(function), declarations_(declarations) {
  const auto expose = [&](Stmt* node) {
    const auto* address = dyn_cast<UnaryOperator>(node);
    const auto* decay = dyn_cast<CastExpr>(node);
    if ((address != nullptr && address->getOpcode() == UO_AddrOf) ||
        (decay != nullptr && decay->getCastKind() == CK_ArrayToPointerDecay)) {
      exposed_.insert(variable_of(access_to(cast<Expr>(*node->child_begin()), false)));
    }
    return false;
  };
  syntax.contains(function.getBody(), expose);
}

bool Unsequenced::may_be_pointed_to(const Access& access) const {
  return !access.place.starts_with('@') || exposed_.contains(variable_of(access));
}

void Unsequenced::add(const Access& write, const Access& other) {
  // A call is sequenced before or after everything else.
  if (write.spelling.empty() || other.spelling.empty()) return;
  if (write.spelling.starts_with(other.spelling) || other.spelling.starts_with(write.spelling)) {
    syntax_.refuse(
        write.event->getExprLoc(),
        "multiple unsequenced accesses to one object, of which this is a write, are undefined");
  }
  const bool has_pointer = write.is_through_pointer() || other.is_through_pointer();
  if (has_pointer ? !may_be_pointed_to(write) || !may_be_pointed_to(other)
                  : !may_overlap(write.place, other.place))
    return;
  for (const Expr* event : {write.event, other.event}) {
    const auto* object = cast<Expr>(object_of(event));
    if (object->getObjectKind() != OK_Ordinary || !object->getType()->isConstantSizeType()) return;
  }
  if (!pairs_.contains({other.event, write.event})) pairs_.insert({write.event, other.event});
}

Expr* Unsequenced::instrument(const Pairs& pairs) {
  ASTContext& context = syntax_.context();
  const auto size_at = [&](const Expr* event) {
    return context.getTypeSizeInChars(cast<Expr>(object_of(event))->getType()).getQuantity();
  };
  Expr* start = nullptr;
  for (const auto& [first, second] : pairs) {
    const SourceLocation at = first->getExprLoc();
    std::array<VarDecl*, 2> addresses{};
    for (VarDecl*& address : addresses) {
      address = syntax_.temporary(function_, context.VoidPtrTy, at, declarations_);
      Expr* cleared = syntax_.assignment(
          address, syntax_.cast(syntax_.number(0, at), context.VoidPtrTy, CK_NullToPointer));
      start = start == nullptr ? cleared : syntax_.sequence(start, cleared);
    }
    compare_at(first, addresses[0], addresses[1], size_at(second));
    compare_at(second, addresses[1], addresses[0], size_at(first));
  }
  return start;
}

// Whichever of the two comes second finds the other's address.
void Unsequenced::compare_at(const Expr* event, VarDecl* own, VarDecl* other, unsigned other_size) {
  ASTContext& context = syntax_.context();
  const SourceLocation at = event->getExprLoc();
  auto* object = cast<Expr>(object_of(event));
  const unsigned size = context.getTypeSizeInChars(object->getType()).getQuantity();
  Expr* address = syntax_.address(object);
  Expr* overlaps = syntax_.call(Marker::overlap, context.IntTy,
                                {syntax_.value(own, at), syntax_.number(size, at),
                                 syntax_.value(other, at), syntax_.number(other_size, at)},
                                at);
  Expr* test = syntax_.sequence(
      syntax_.assignment(own, syntax_.cast(address, context.VoidPtrTy, CK_BitCast)),
      syntax_.choice(overlaps, syntax_.give_up(Doubt::unsequenced, at),
                     syntax_.discarded(syntax_.number(0, at))));
  // Where it can be evaluated twice it stays as it is, with what Clang knows of its bounds.
  if (object->HasSideEffects(context)) {
    const QualType pointer = context.getPointerType(type_in_place(syntax_, *object));
    object = syntax_.pointee(syntax_.cast(syntax_.value(own, at), pointer, CK_BitCast));
  }
  object_of(event) = syntax_.sequence(test, object);
}

}  // namespace polycert::c
