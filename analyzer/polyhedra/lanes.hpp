// The two questions that the kernel asks of a bit matrix, once for each instruction set.
//
// Each compares a probe with `width` rows, the first at `rows`, and answers with a bit a row:
//   sharing:  does the row have at least `needed` bits in common with the probe?
//   covering: does the row have every bit of the probe?
#pragma once

#include <bit>

#include "analyzer/polyhedra/bit_matrix.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace polycert::polyhedra {

// A probe is a range of these: its words that are not zero.
struct ProbeWord {
  std::size_t plane;  // The offset of the word's plane in the matrix.
  Word bits;
};

struct PortableLanes {
  static constexpr std::size_t width = 1;

  static unsigned sharing(const Word* rows, const auto& probe, std::size_t needed) {
    std::size_t count = 0;
    for (const auto& [plane, bits] : probe) count += std::popcount(rows[plane] & bits);
    return count >= needed;
  }
  static unsigned covering(const Word* rows, const auto& probe) {
    for (const auto& [plane, bits] : probe) {
      if ((rows[plane] & bits) != bits) return 0;
    }
    return 1;
  }
};

#if defined(__x86_64__)

#define POLYCERT_AVX2 gnu::target("avx2,popcnt")
#define POLYCERT_AVX512 gnu::target("avx512f,avx512vpopcntdq,popcnt")

struct Avx2Lanes {
  static constexpr std::size_t width = 4;

  // AVX2 has no population count, so each half of a byte is looked up in a table.
  template <class Probe>
  [[POLYCERT_AVX2]] static unsigned sharing(const Word* rows, const Probe& probe,
                                            std::size_t needed) {
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i half = _mm256_set1_epi8(15);
    __m256i surplus = _mm256_set1_epi64x(-static_cast<long long>(needed));
    for (const auto& [plane, bits] : probe) {
      const __m256i common = load(rows + plane) & _mm256_set1_epi64x(bits);
      const __m256i low = _mm256_shuffle_epi8(table, common & half);
      const __m256i high = _mm256_shuffle_epi8(table, _mm256_srli_epi64(common, 4) & half);
      surplus += _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
    }
    return _mm256_movemask_pd(_mm256_castsi256_pd(surplus)) ^ 15;
  }
  template <class Probe>
  [[POLYCERT_AVX2]] static unsigned covering(const Word* rows, const Probe& probe) {
    unsigned mask = 15;
    for (const auto& [plane, bits] : probe) {
      const __m256i wanted = _mm256_set1_epi64x(bits);
      const __m256i found = _mm256_cmpeq_epi64(load(rows + plane) & wanted, wanted);
      mask &= _mm256_movemask_pd(_mm256_castsi256_pd(found));
      if (mask == 0) break;
    }
    return mask;
  }
  [[POLYCERT_AVX2]] static __m256i load(const Word* words) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words));
  }
};

struct Avx512Lanes {
  static constexpr std::size_t width = 8;

  template <class Probe>
  [[POLYCERT_AVX512]] static unsigned sharing(const Word* rows, const Probe& probe,
                                              std::size_t needed) {
    __m512i count = _mm512_setzero_si512();
    for (const auto& [plane, bits] : probe) {
      count += _mm512_popcnt_epi64(_mm512_loadu_si512(rows + plane) & _mm512_set1_epi64(bits));
    }
    return _mm512_cmpge_epu64_mask(count, _mm512_set1_epi64(needed));
  }
  template <class Probe>
  [[POLYCERT_AVX512]] static unsigned covering(const Word* rows, const Probe& probe) {
    unsigned mask = 255;
    for (const auto& [plane, bits] : probe) {
      const __m512i wanted = _mm512_set1_epi64(bits);
      mask &= _mm512_cmpeq_epu64_mask(_mm512_loadu_si512(rows + plane) & wanted, wanted);
      if (mask == 0) break;
    }
    return mask;
  }
};

#elif defined(__aarch64__)

struct NeonLanes {
  static constexpr std::size_t width = 2;

  static unsigned sharing(const Word* rows, const auto& probe, std::size_t needed) {
    uint64x2_t count = vdupq_n_u64(0);
    for (const auto& [plane, bits] : probe) {
      const uint64x2_t common = vandq_u64(vld1q_u64(rows + plane), vdupq_n_u64(bits));
      count = vpadalq_u32(count, vpaddlq_u16(vpaddlq_u8(vcntq_u8(vreinterpretq_u8_u64(common)))));
    }
    return mask_of(vcgeq_u64(count, vdupq_n_u64(needed)));
  }
  static unsigned covering(const Word* rows, const auto& probe) {
    unsigned mask = 3;
    for (const auto& [plane, bits] : probe) {
      const uint64x2_t wanted = vdupq_n_u64(bits);
      mask &= mask_of(vceqq_u64(vandq_u64(vld1q_u64(rows + plane), wanted), wanted));
      if (mask == 0) break;
    }
    return mask;
  }
  static unsigned mask_of(uint64x2_t lanes) {
    return (vgetq_lane_u64(lanes, 0) & 1) | (vgetq_lane_u64(lanes, 1) & 2);
  }
};

#endif

}  // namespace polycert::polyhedra
