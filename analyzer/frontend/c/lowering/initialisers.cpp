#include "analyzer/frontend/c/lowering/objects.hpp"
#include "analyzer/frontend/c/module/queries.hpp"
#include "analyzer/frontend/c/refusal.hpp"

namespace polycert::c {

using namespace llvm;

Integer integer_of(const APInt& bits) {
  const APInt size = bits.abs();
  return Integer::from_limbs({size.getRawData(), size.getNumWords()}, bits.isNegative());
}

std::vector<std::vector<Scalar>> initial_cells(const Program& program, const Objects& objects,
                                               const Storage& storage) {
  const auto& global = cast<GlobalVariable>(*storage.site);
  const DataLayout& layout = program.layout();
  std::vector<std::uint8_t> bytes;           // Zeros follow.
  std::map<std::uint64_t, Integer> targets;  // For each byte of a pointer.
  const auto add = [&](std::uint64_t offset, const Constant& scalar) {
    const unsigned size = layout.getTypeStoreSize(scalar.getType());
    APInt bits;
    if (const auto* number = dyn_cast<ConstantInt>(&scalar)) {
      bits = number->getValue();
    } else if (const auto* real = dyn_cast<ConstantFP>(&scalar)) {
      bits = real->getValueAPF().bitcastToAPInt();
    } else if (const std::optional<Address> address = address_of(scalar, layout)) {
      bits = APInt(64, address->offset);
      for (unsigned i = 0; i < size && address->object != nullptr; ++i)
        targets[offset + i] = weight_of_byte(i) * objects.at(*address->object).id;
    } else {
      throw Refusal{program.sources.message(
          program.start, "the initialiser of '" + c_name_of(global) + "' is not supported")};
    }
    bits = bits.zextOrTrunc(8 * size);
    bytes.resize(std::max<std::size_t>(bytes.size(), offset + size));
    for (unsigned i = 0; i < size; ++i) {
      bytes[offset + (layout.isLittleEndian() ? i : size - 1 - i)] =
          bits.extractBitsAsZExtValue(8, 8 * i);
    }
  };
  if (global.hasInitializer()) for_each_scalar(*global.getInitializer(), layout, add);

  std::vector<std::vector<Scalar>> segments;
  for (const Cells& cells : storage.segments) {
    const Segment& segment = cells.segment();
    std::vector<Scalar>& given = segments.emplace_back();
    for (std::uint64_t at = segment.begin; at < std::min(segment.end, bytes.size());
         at += segment.cell) {
      APInt bits(8 * segment.cell, 0);
      const Integer target = targets.contains(at) ? targets[at] : 0;
      for (unsigned i = 0; i < segment.cell; ++i) {
        bits.insertBits(at + i < bytes.size() ? bytes[at + i] : 0,
                        8 * (layout.isLittleEndian() ? i : segment.cell - 1 - i), 8);

        if ((targets.contains(at + i) ? targets[at + i] : 0) != target * weight_of_byte(i)) {
          throw Refusal{program.sources.message(
              program.start, "an access to only some bytes of a pointer in '" + c_name_of(global) +
                                 "' is not supported")};
        }
      }
      given.push_back({8 * segment.cell, integer_of(bits), target});
    }
  }
  return segments;
}

}  // namespace polycert::c
