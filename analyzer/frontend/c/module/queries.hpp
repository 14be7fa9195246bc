// Questions about LLVM's IR that both the lowering and its guesses ask.
#pragma once

#include <llvm/IR/Instructions.h>

#include "analyzer/frontend/c/markers.hpp"

namespace polycert::c {

// Null for a call through a pointer. Its type need not be the call's.
llvm::Function* callee_of(const llvm::CallBase& call);
std::optional<Marker> marker_of(const llvm::Value& value);
// Without the suffixes of copies, scopes and the linker.
std::string c_name_of(const llvm::Value& value);
// The calls of a function, in a list that stays as it is while they are changed.
std::vector<llvm::CallInst*> calls_in(llvm::Function& function);

// A scalar that is only ever read and written whole, by name. It needs no memory.
bool is_variable(const llvm::Value& value);
// Whether the address serves for more than loads, stores and copies.
bool is_captured(const llvm::Value& address);
// A volatile access, unless it is to a local whose address is never taken.
bool is_shared_volatile(const llvm::Instruction& access, const llvm::Value& pointer);
// A call that makes a heap object.
bool is_allocation(const llvm::Value& value);
// The number of the block that it lives in, or 0 for the whole function.
unsigned scope_of(const llvm::AllocaInst& object);
// The store of `*to = *from` on bytes, which may be a struct's padding; null for any other load.
const llvm::StoreInst* byte_copy_of(const llvm::LoadInst& load);
// It moves a struct, a byte, a result or a bit-field's storage, and so may read bits that were
// never written.
bool is_raw(const llvm::LoadInst& load);

// The scalars of a type. A short vector counts as one.
struct Leaf {
  std::uint64_t offset;
  llvm::Type* type;
};
std::vector<Leaf> leaves_of(llvm::Type* type, const llvm::DataLayout& layout);

// An object's address plus an offset, or with no object a number.
struct Address {
  const llvm::GlobalValue* object = nullptr;
  std::int64_t offset = 0;
};
std::optional<Address> address_of(const llvm::Constant& constant, const llvm::DataLayout& layout);

// The scalars of an initialiser with their offsets, without its zeros and its padding.
void for_each_scalar(const llvm::Constant& constant, const llvm::DataLayout& layout,
                     llvm::function_ref<void(std::uint64_t, const llvm::Constant&)> visit,
                     std::uint64_t offset = 0);

}  // namespace polycert::c
