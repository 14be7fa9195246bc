#include "analyzer/frontend/c/guess/names.hpp"

#include <llvm/BinaryFormat/Dwarf.h>
#include <llvm/IR/DebugInfo.h>

#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

const DIVariable* declaration_of(const Value& site) {
  if (const auto* global = dyn_cast<GlobalVariable>(&site)) {
    SmallVector<DIGlobalVariableExpression*> declarations;
    global->getDebugInfo(declarations);
    return declarations.empty() ? nullptr : declarations.front()->getVariable();
  }
  const auto records = findDVRDeclares(const_cast<Value*>(&site));
  return records.empty() || records.front()->getVariable()->isArtificial()
             ? nullptr
             : records.front()->getVariable();
}

// The member of a struct or union that holds these bits.
const DIDerivedType* member_of(const DICompositeType& record, std::uint64_t begin,
                               std::uint64_t end) {
  for (const DINode* element : record.getElements()) {
    const auto* member = dyn_cast<DIDerivedType>(element);
    if (member == nullptr || member->isBitField()) continue;
    if (member->getOffsetInBits() <= begin &&
        end <= member->getOffsetInBits() + member->getSizeInBits()) {
      return member;
    }
  }
  return nullptr;
}

std::optional<View> view_of_operation(const Instruction& operation) {
  switch (operation.getOpcode()) {
    case Instruction::SExt:
    case Instruction::SDiv:
    case Instruction::SRem:
    case Instruction::AShr:
    case Instruction::SIToFP: return View::as_signed;
    case Instruction::ZExt:
    case Instruction::UDiv:
    case Instruction::URem:
    case Instruction::LShr:
    case Instruction::UIToFP: return View::as_unsigned;
    case Instruction::Add:
    case Instruction::Sub:
    case Instruction::Mul: return operation.hasNoSignedWrap() ? View::as_signed : View::as_unsigned;
    case Instruction::ICmp:
      if (cast<ICmpInst>(operation).isEquality()) return std::nullopt;
      return cast<ICmpInst>(operation).isSigned() ? View::as_signed : View::as_unsigned;
    default: return std::nullopt;
  }
}

}  // namespace

Description describe(const Value& site, std::uint64_t begin, std::uint64_t end) {
  const DIVariable* declaration = declaration_of(site);
  if (declaration == nullptr) return {};
  Description result{declaration->getName().split('#').first.str()};
  const bool is_of_library = declaration->getFilename().starts_with(library_folder);
  begin *= 8;
  end *= 8;
  for (const DIType* type = declaration->getType(); type != nullptr;) {
    const auto* composite = dyn_cast<DICompositeType>(type);
    if (const auto* basic = dyn_cast<DIBasicType>(type)) {
      result.view = basic->getSignedness() == DIBasicType::Signedness::Signed ? View::as_signed
                                                                              : View::as_unsigned;
      if (basic->getEncoding() == dwarf::DW_ATE_float) result.form = Variable::Form::floating;
      break;
    }
    if (type->getTag() == dwarf::DW_TAG_pointer_type) {
      result.form = Variable::Form::pointer;
      break;
    }
    if (composite == nullptr) {
      type = isa<DIDerivedType>(type) ? cast<DIDerivedType>(type)->getBaseType() : nullptr;
    } else if (composite->getBaseType() != nullptr) {
      // An array or an enum. The cells of an array of structs have no one field.
      type = composite->getBaseType();
      begin = 0;
      end = UINT64_MAX;
    } else if (const DIDerivedType* member = member_of(*composite, begin, end)) {
      if (!member->getName().empty()) result.name += "." + member->getName().str();
      begin -= member->getOffsetInBits();
      end -= member->getOffsetInBits();
      type = member->getBaseType();
    } else {
      break;
    }
  }
  if (is_of_library) result.name.clear();
  return result;
}

std::optional<View> view_by_usage(const Value& value) {
  if (const auto* load = dyn_cast<LoadInst>(&value);
      load != nullptr && isa<AllocaInst, GlobalVariable>(load->getPointerOperand())) {
    if (const auto view = describe(*load->getPointerOperand(), 0, 1).view) return view;
  }
  if (isa<Constant>(value)) return std::nullopt;
  if (const auto* operation = dyn_cast<BinaryOperator>(&value)) {
    if (const auto view = view_of_operation(*operation)) return view;
  }
  for (const User* user : value.users()) {
    const auto* store = dyn_cast<StoreInst>(user);
    const auto view = store != nullptr ? describe(*store->getPointerOperand(), 0, 1).view
                                       : view_of_operation(*cast<Instruction>(user));
    if (view) return view;
  }
  return std::nullopt;
}

}  // namespace polycert::c
