// The instructions and intrinsics that compute a scalar from scalars, with their checks. Each
// function gives nothing for what is not on its list.
#pragma once

#include "analyzer/frontend/c/lowering/objects.hpp"

namespace polycert::c {

// The operands are defined, except the first of a bit-field's operation.
std::optional<Scalar> integer_operation(Code& code, const Objects& objects,
                                        const llvm::BinaryOperator& operation, const Scalar& a,
                                        const Scalar& b);
Scalar integer_comparison(Code& code, const llvm::ICmpInst& comparison, const Scalar& a,
                          const Scalar& b);
std::optional<Scalar> conversion(Code& code, const llvm::CastInst& cast, const Scalar& a,
                                 unsigned width);
// Such as `llvm.sadd.with.overflow`: the result, then the flag.
std::vector<Scalar> flagged_operation(Code& code, const llvm::WithOverflowInst& operation,
                                      const Scalar& a, const Scalar& b);

// Binary32, binary64 and the x87's format.
bool is_float(const llvm::Type& type);
// Arithmetic, comparisons, conversions, and the calls that are primitive on floats.
std::optional<Scalar> float_operation(Code& code, const llvm::Instruction& operation,
                                      const std::vector<Scalar>& operands, unsigned width);

}  // namespace polycert::c
