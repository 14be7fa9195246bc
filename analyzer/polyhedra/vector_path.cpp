#include "analyzer/polyhedra/vector_path.hpp"

namespace polycert {

VectorPath best_vector_path() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("popcnt")) {
    return VectorPath::portable;
  }
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vpopcntdq");
  return wide ? VectorPath::avx512 : VectorPath::avx2;
#elif defined(__aarch64__)
  return VectorPath::neon;
#else
  return VectorPath::portable;
#endif
}

std::vector<VectorPath> available_vector_paths() {
  const VectorPath best = best_vector_path();
  std::vector<VectorPath> paths{VectorPath::portable};
  if (best == VectorPath::avx512) paths.push_back(VectorPath::avx2);
  if (best != VectorPath::portable) paths.push_back(best);
  return paths;
}

const char* name_of(VectorPath path) {
  switch (path) {
    case VectorPath::avx2: return "avx2";
    case VectorPath::avx512: return "avx512";
    case VectorPath::neon: return "neon";
    case VectorPath::portable: break;
  }
  return "portable";
}

}  // namespace polycert
