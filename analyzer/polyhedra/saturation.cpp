// The adjacency and redundancy tests of the double description method, on the saturation matrix.
// Two rays are adjacent if no third saturates every inequality that both do, and a count of their
// common inequalities rules out most pairs first. This is the combinatorial test of Fukuda and
// Prodon, "Double Description Method Revisited" (1996).
#include "analyzer/polyhedra/saturation.hpp"

#include <array>
#include <cassert>
#include <optional>

#include "analyzer/polyhedra/lanes.hpp"

namespace polycert::polyhedra {

namespace {

using Probe = Buffer<ProbeWord, 16>;

// Returns the number of bits.
std::size_t load_probe(const BitMatrix& matrix, std::size_t row, Probe& probe) {
  std::size_t count = 0;
  probe.clear();
  for (std::size_t w = 0; w < matrix.words(); ++w) {
    const Word bits = matrix.word(row, w);
    if (bits != 0) probe.push_back({w * matrix.stride(), bits});
    count += std::popcount(bits);
  }
  return count;
}

// Calls `visit` with each row that passes `test`, until it returns false.
template <class Lanes>
void scan(const BitMatrix& matrix, const Probe& probe, auto test, auto visit) {
  const auto run = [&](const auto& words) {
    const Word* data = matrix.data();
    const std::size_t rows = matrix.rows();
    for (std::size_t first = 0; first < rows; first += Lanes::width) {
      for (unsigned mask = test(data + first, words); mask != 0; mask &= mask - 1) {
        const std::size_t row = first + std::countr_zero(mask);
        if (row >= rows || !visit(row)) return;
      }
    }
  };
  // A probe of one word, the usual case, stays in a register.
  probe.size() == 1 ? run(std::array{probe[0]}) : run(probe);
}

template <class Lanes>
bool is_covered_by_other(const BitMatrix& matrix, const Probe& probe, std::size_t self) {
  bool covered = false;
  scan<Lanes>(
      matrix, probe,
      [](const Word* rows, const auto& words) { return Lanes::covering(rows, words); },
      [&](std::size_t row) { return !(covered = row != self); });
  return covered;
}

// A matrix of at most 64 rows and columns, where a set of rows is one word and no scan branches.
template <class Lanes>
class SmallMatrix {
 public:
  static bool fits(const BitMatrix& matrix) { return matrix.words() == 1 && matrix.rows() <= 64; }
  explicit SmallMatrix(const BitMatrix& matrix) : words_(matrix.data()), rows_(matrix.rows()) {}

  // Bits past the last row may be set.
  Word sharing(Word bits, std::size_t needed) const {
    return rows_that(bits, [=](const Word* rows, const auto& probe) {
      return Lanes::sharing(rows, probe, needed);
    });
  }
  Word covering(Word bits) const {
    return rows_that(
        bits, [](const Word* rows, const auto& probe) { return Lanes::covering(rows, probe); });
  }

 private:
  Word rows_that(Word bits, auto test) const {
    const std::array probe{ProbeWord{0, bits}};
    Word set = 0;
    for (std::size_t first = 0; first < rows_; first += Lanes::width) {
      set |= Word{test(words_ + first, probe)} << first;
    }
    return set;
  }

  const Word* words_;
  std::size_t rows_;
};

// The rows that have each column. A row of a large cone has few bits, so going through those
// columns, 512 rows at a time, is much quicker than going through the rows.
class ColumnIndex {
 public:
  explicit ColumnIndex(const BitMatrix& matrix)
      : matrix_(matrix),
        length_((matrix.rows() + 64 * chunk_words - 1) / (64 * chunk_words) * chunk_words),
        words_(matrix.columns() * length_, 0) {
    for (std::size_t w = 0; w < matrix.words(); ++w) {
      const Word* plane = matrix.data() + w * matrix.stride();
      Word* columns = &words_[64 * w * length_];
      for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (Word bits = plane[row]; bits != 0; bits &= bits - 1) {
          columns[std::countr_zero(bits) * length_ + row / 64] |= Word{1} << (row % 64);
        }
      }
    }
  }

  static constexpr std::size_t most_misses = 15;

  // Calls `visit` with each row that lacks at most `misses` of the bits of `row`, which has more.
  void for_each_near(std::size_t row, std::size_t misses, auto visit) const {
    assert(misses <= most_misses);
    Buffer<const Word*, 64> columns;
    for (std::size_t w = 0; w < matrix_.words(); ++w) {
      for (Word bits = matrix_.word(row, w); bits != 0; bits &= bits - 1) {
        columns.push_back(&words_[(64 * w + std::countr_zero(bits)) * length_]);
      }
    }
    for (std::size_t first = 0; first < length_; first += chunk_words) {
      Chunk within[most_misses + 1];  // By the number of misses so far.
      const auto count = [&](auto most) {
        for (std::size_t k = 0; k <= most; ++k) within[k] = ~Chunk{};
        for (const Word* column : columns) {
          Chunk present;
          std::memcpy(&present, column + first, sizeof present);
          for (std::size_t k = most; k > 0; --k) within[k] = (within[k] & present) | within[k - 1];
          within[0] &= present;
        }
      };
      // One miss, the usual case, is counted in registers.
      misses == 1 ? count(std::integral_constant<std::size_t, 1>()) : count(misses);
      unsigned used = 0;
      for (std::size_t i = 0; i < chunk_words; ++i) used |= (within[misses][i] != 0) << i;
      for (; used != 0; used &= used - 1) {
        const std::size_t i = std::countr_zero(used);
        for (Word bits = within[misses][i]; bits != 0; bits &= bits - 1) {
          visit(64 * (first + i) + std::countr_zero(bits));
        }
      }
    }
  }

 private:
  static constexpr std::size_t chunk_words = 8;
  using Chunk [[gnu::vector_size(chunk_words * sizeof(Word))]] = Word;

  const BitMatrix& matrix_;
  std::size_t length_;  // Of a column, in words.
  Buffer<Word, 1> words_;
};

// Two rays span an edge if no third saturates all that both do. They then share at least `needed`
// inequalities, and so would that third ray: one scan finds both the candidates and the only rays
// that can refute them. A ray that saturates just `needed + 1` has independent inequalities, and
// all its candidates are edges.
struct FindEdges {
  const EdgeSearch& search;
  Edges& edges;

  template <class Lanes>
  bool run() const {
    return SmallMatrix<Lanes>::fits(search.saturated) ? in_small_matrix<Lanes>()
                                                      : in_large_matrix<Lanes>();
  }

  template <class Lanes>
  bool in_small_matrix() const {
    const SmallMatrix<Lanes> matrix(search.saturated);
    const Word* rows = search.saturated.data();
    const Word all = ~Word{0} >> (64 - search.saturated.rows());
    Word ends = 0;
    for (const Index to : search.ends) ends |= Word{1} << to;
    Edge* next = edges.extend(search.starts.size() * search.ends.size());
    for (const Index from : search.starts) {
      for (Word near = matrix.sharing(rows[from], search.needed) & ends; near; near &= near - 1) {
        const Index to = std::countr_zero(near);
        *next = {from, to};
        next += std::popcount(matrix.covering(rows[from] & rows[to]) & all) == 2;
      }
    }
    edges.truncate(next - edges.begin());
    return edges.size() <= search.most_edges;
  }

  template <class Lanes>
  bool in_large_matrix() const {
    const BitMatrix& saturated = search.saturated;
    Probe probe;
    Indices near;
    BitMatrix common;
    std::optional<ColumnIndex> index;
    if (search.needed > 0 && saturated.rows() >= 512 && search.starts.size() >= 64) {
      index.emplace(saturated);
    }
    for (const Index from : search.starts) {
      const std::size_t misses = load_probe(saturated, from, probe) - search.needed;
      const auto note = [&](std::size_t row) {
        if (row != from) near.push_back(row);
        return true;
      };
      near.clear();
      if (index && misses <= ColumnIndex::most_misses) {
        index->for_each_near(from, misses, note);
      } else {
        scan<Lanes>(
            saturated, probe,
            [needed = search.needed](const Word* rows, const auto& words) {
              return Lanes::sharing(rows, words, needed);
            },
            note);
      }
      std::size_t work = saturated.rows() * probe.size();
      if (misses == 1) {
        for (const Index to : near) {
          if (crosses(from, to)) edges.push_back({from, to});
        }
      } else {
        work += add_adjacent<Lanes>(from, probe, near, common);
      }
      if (edges.size() > search.most_edges || work > search.work_left) return false;
      search.work_left -= work;
    }
    return true;
  }

  bool crosses(Index from, Index to) const {
    return search.sides[from] > 0 ? search.sides[to] < 0 : search.sides[to] > 0;
  }

  // Returns the work done.
  template <class Lanes>
  std::size_t add_adjacent(Index from, const Probe& probe, const Indices& near,
                           BitMatrix& common) const {
    common.reset(near.size(), 64 * probe.size());
    for (std::size_t w = 0; w < probe.size(); ++w) {
      const Word* plane = search.saturated.data() + probe[w].plane;
      for (std::size_t i = 0; i < near.size(); ++i)
        common.word(i, w) = plane[near[i]] & probe[w].bits;
    }
    std::size_t work = near.size() * probe.size();
    Probe shared;
    for (std::size_t i = 0; i < near.size(); ++i) {
      if (!crosses(from, near[i])) continue;
      load_probe(common, i, shared);
      if (!is_covered_by_other<Lanes>(common, shared, i)) edges.push_back({from, near[i]});
      work += near.size();
    }
    return work;
  }
};

struct RemoveCoveredRows {
  BitMatrix& matrix;
  Indices& removed;

  template <class Lanes>
  bool run() const {
    Probe probe;
    for (std::size_t row = matrix.rows(); row-- > 0;) {
      if (SmallMatrix<Lanes>::fits(matrix)) {
        const Word others = (~Word{0} >> (64 - matrix.rows())) ^ (Word{1} << row);
        if ((SmallMatrix<Lanes>(matrix).covering(matrix.word(row, 0)) & others) == 0) continue;
      } else {
        load_probe(matrix, row, probe);
        if (!is_covered_by_other<Lanes>(matrix, probe, row)) continue;
      }
      matrix.remove(row);
      removed.push_back(row);
    }
    return true;
  }
};

// Flattening compiles the whole task for the instruction set, not only its innermost loop.
#if defined(__x86_64__)
template <class Task>
[[POLYCERT_AVX2, gnu::flatten]] bool run_avx2(const Task& task) {
  return task.template run<Avx2Lanes>();
}
template <class Task>
[[POLYCERT_AVX512, gnu::flatten]] bool run_avx512(const Task& task) {
  return task.template run<Avx512Lanes>();
}
#endif

template <class Task>
bool run_on([[maybe_unused]] VectorPath path, const Task& task) {
#if defined(__x86_64__)
  if (path == VectorPath::avx512) return run_avx512(task);
  if (path == VectorPath::avx2) return run_avx2(task);
#elif defined(__aarch64__)
  if (path == VectorPath::neon) return task.template run<NeonLanes>();
#endif
  return task.template run<PortableLanes>();
}

}  // namespace

bool find_edges(const EdgeSearch& search, Edges& edges, VectorPath path) {
  assert(search.starts.size() + search.ends.size() <= search.saturated.rows());
  return run_on(path, FindEdges{search, edges});
}

void remove_covered_rows(BitMatrix& matrix, Indices& removed, VectorPath path) {
  run_on(path, RemoveCoveredRows{matrix, removed});
}

}  // namespace polycert::polyhedra
