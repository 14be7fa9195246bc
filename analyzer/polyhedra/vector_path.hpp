// The instruction sets that the kernel's inner loops are built for. All give the same results.
#pragma once

#include <cstdint>
#include <vector>

namespace polycert {

enum class VectorPath : std::uint8_t { portable, avx2, avx512, neon };

// Those that this processor runs, slowest first.
std::vector<VectorPath> available_vector_paths();
VectorPath best_vector_path();
const char* name_of(VectorPath path);

}  // namespace polycert
