// Merging blocks into their product, and splitting a block into its independent parts. Neither
// needs a conversion: both descriptions of a product can be read off those of its factors. This is
// the Cartesian factoring of Halbwachs, Merchat and Gonnord, "Some Ways to Reduce the Space
// Dimension in Polyhedra Computations" (2006).
#include <cassert>

#include "analyzer/polyhedra/block.hpp"
#include "analyzer/polyhedra/disjoint_sets.hpp"

namespace polycert::polyhedra {

namespace {

// The inequality "column 0 >= 0", or rows.rows() if it is not there.
std::size_t find_positivity(const Matrix& rows) {
  std::size_t i = 0;
  while (i < rows.rows() && (rows.cell(i, 0) != 1 || !rows[i].is_constant())) ++i;
  return i;
}

void append_nontrivial(System& target, const System& source, std::span<const Index> places) {
  source.for_each([&](Row row, bool is_linear) {
    if (!row.is_constant()) target.part(is_linear).append_scattered(row, places);
  });
}

bool product_fits(std::span<const Block* const> factors, const Limits& limits) {
  std::size_t vertices = 1;
  for (const Block* factor : factors) {
    if (!factor->cone(limits)) return false;
    if (factors.size() == 1) break;
    if (__builtin_mul_overflow(vertices, factor->vertices(limits), &vertices)) return false;
  }
  return vertices <= limits.rows;
}

}  // namespace

Block::Block(std::span<const Var> vars, std::span<const Block* const> factors, const Limits& limits)
    : Block(vars) {
  if (factors.empty()) {
    cone_.make_universe();
    assert(is_well_formed());
    return;
  }
  if (!product_fits(factors, limits)) {
    for (const Block* factor : factors) {
      append_nontrivial(cone_.constraints, factor->constraints(), columns_of(factor->vars(), vars));
    }
    drop_generators();
    assert(is_well_formed());
    return;
  }
  // The largest factor goes first, and keeps its saturation if the others are affine spaces.
  const Block* largest = *std::ranges::max_element(
      factors, {}, [](const Block* factor) { return factor->cone_.generators.conic.rows(); });
  Buffer<bool, 64> covered(columns(), false);
  const auto cover = [&](const Block& factor) {
    Indices places = columns_of(factor.vars(), vars);
    for (const Index column : places) covered[column] = true;
    return places;
  };
  const Indices places = cover(*largest);
  cone_.constraints.append_scattered(largest->constraints(), places);
  cone_.generators.append_scattered(largest->cone_.generators, places);
  cone_.saturated = largest->cone_.saturated;
  cone_.saturated_side = largest->cone_.saturated_side;
  for (const Block* factor : factors) {
    if (factor != largest) multiply(*factor, cover(*factor));
  }
  for (std::size_t column = 1; column < columns(); ++column) {
    if (!covered[column]) cone_.generators.linear.append_unit(column);
  }
  assert(is_well_formed());
}

// Each vertex of the product pairs two vertices; rays and lines carry over. Positivity is a facet
// of the product just when it is one of both factors.
void Block::multiply(const Block& factor, std::span<const Index> places) {
  assert(factor.state_ == State::converted);
  const System& generators = factor.cone_.generators;
  if (generators.conic.rows() > 1) cone_.saturated_side.reset();
  Matrix& inequalities = cone_.constraints.conic;
  if (find_positivity(factor.constraints().conic) == factor.constraints().conic.rows()) {
    const std::size_t positivity = find_positivity(inequalities);
    if (positivity < inequalities.rows()) inequalities.remove(positivity);
  }
  append_nontrivial(cone_.constraints, factor.constraints(), places);

  Matrix& rays = cone_.generators.conic;
  const std::size_t old_rays = rays.rows();
  Matrix offsets(columns());
  Values divisors;
  generators.for_each([&](Row row, bool is_linear) {
    if (row[0] == 0) return cone_.generators.part(is_linear).append_scattered(row, places);
    offsets.append_scattered(row, places);
    offsets.set(offsets.rows() - 1, 0, {0});
    divisors.cells.push_back(divisors.arena.store(row.at(0)));
  });
  for (std::size_t i = 0; i < old_rays; ++i) {
    if (rays.cell(i, 0) == 0) continue;
    for (std::size_t k = offsets.rows(); k-- > 0;) {
      rays.combine(k == 0 ? i : rays.rows(), divisors.at(k), rays[i], rays[i].at(0), offsets[k]);
    }
  }
}

// Reduced constraints are unique, so the parts are the connected components of their columns.
class Block::Splitter {
 public:
  Splitter(const Block& whole, DisjointSets& components)
      : whole_(whole), cone_(whole.cone_), part_of_(whole.columns(), none) {
    Indices part_of_root(whole.columns(), none);
    cone_.constraints.for_each([&](Row row, bool) {
      if (!row.is_constant()) part_of_root[components.find(row.first_variable())] = 0;
    });
    Index count = 0;
    for (Index column = 1; column < whole.columns(); ++column) {
      if (part_of_root[column] != none) part_of_root[column] = count++;
      part_of_[column] = part_of_root[components.find(column)];
    }
    places_.resize(count);
    for (Places& places : places_) places.push_back(0);
    for (Index column = 1; column < whole.columns(); ++column) {
      if (part_of_[column] != none) places_[part_of_[column]].push_back(column);
    }
  }

  std::vector<Shared<Block>> run() {
    parts_.reserve(places_.size());
    for (const Places& places : places_) {
      Vars vars;
      for (std::size_t j = 1; j < places.size(); ++j) vars.push_back(whole_.vars_[places[j] - 1]);
      parts_.push_back(Shared<Block>::make(vars));
      parts_.back().edit().state_ = whole_.state_;
      parts_.back().edit().over_budget_size_ = whole_.over_budget_size_;
    }
    if (whole_.state_ == State::converted) {
      split_cone();
    } else {
      cone_.constraints.for_each(
          [&](Row row, bool is_linear) { distribute(row, Side::constraints, is_linear); });
    }
    assert(std::ranges::all_of(parts_, [](const auto& part) { return part->is_well_formed(); }));
    return std::move(parts_);
  }

 private:
  using Places = Buffer<Index, 16>;
  static constexpr Index none = UINT32_MAX;

  Index part_of(Row row) const {
    const std::size_t column = row.first_variable();
    return column < row.size ? part_of_[column] : none;
  }
  Cone& cone_of(Index part) { return parts_[part].edit().cone_; }

  // Gives a row to the one part that it mentions.
  void distribute(Row row, Side side, bool is_linear) {
    const Index part = part_of(row);
    if (part != none)
      cone_of(part).system(side).part(is_linear).append_gathered(row, places_[part]);
  }
  void project_generator(std::size_t i, Index part) {
    Matrix& rays = cone_of(part).generators.conic;
    rays.append_gathered(cone_.generators.conic[i], places_[part]);
    rays.normalize(rays.rows() - 1);
  }

  void split_cone() {
    // Once reduced, each line and each ray lies within one part.
    cone_.generators.reduce();
    for (const Side side : {Side::constraints, Side::generators}) {
      const Matrix& rows = cone_.system(side).linear;
      for (std::size_t i = 0; i < rows.rows(); ++i) distribute(rows[i], side, true);
    }
    const Matrix& inequalities = cone_.constraints.conic;
    Indices bounded;
    for (std::size_t i = 0; i < inequalities.rows(); ++i) {
      owners_.push_back(part_of(inequalities[i]));
      if (owners_.back() != none) bounded.push_back(owners_.back());
    }
    bounded.sort_unique();
    while (cone_.generators.conic.cell(vertex_, 0) == 0) ++vertex_;
    for (Index part = 0; part < parts_.size(); ++part) {
      if (!std::ranges::binary_search(bounded, part)) {
        cone_of(part).constraints.conic.append_unit(0);
        project_generator(vertex_, part);
      } else if (bounded.size() == 1) {
        take_all_faces(part);
      } else {
        take_own_faces(part);
      }
    }
  }

  void take_all_faces(Index part) {
    Cone& cone = cone_of(part);
    for (std::size_t i = 0; i < owners_.size(); ++i) {
      cone.constraints.conic.append_gathered(cone_.constraints.conic[i], places_[part]);
    }
    for (std::size_t i = 0; i < cone_.generators.conic.rows(); ++i) project_generator(i, part);
    cone.saturated = cone_.saturated;
    cone.saturated_side = cone_.saturated_side;
  }

  // The part's vertices are those that agree with one fixed vertex on all other parts. Positivity
  // is a facet unless all rays saturate one of its inequalities.
  void take_own_faces(Index part) {
    const BitMatrix& saturated = cone_.saturation(Side::generators);
    const Matrix& rays = cone_.generators.conic;
    Matrix& inequalities = cone_of(part).constraints.conic;
    Buffer<Word, 8> own(saturated.words(), 0);
    for (std::size_t i = 0; i < owners_.size(); ++i) {
      if (owners_[i] != part) continue;
      own[i / 64] |= Word{1} << (i % 64);
      inequalities.append_gathered(cone_.constraints.conic[i], places_[part]);
    }
    Buffer<Word, 8> by_all_rays = own;
    for (std::size_t i = 0; i < rays.rows(); ++i) {
      Word differs = 0;
      for (std::size_t w = 0; w < own.size(); ++w) {
        differs |= (saturated.word(i, w) ^ saturated.word(vertex_, w)) & ~own[w];
        if (rays.cell(i, 0) == 0) by_all_rays[w] &= saturated.word(i, w);
      }
      if (rays.cell(i, 0) == 0 ? part_of(rays[i]) == part : differs == 0)
        project_generator(i, part);
    }
    if (std::ranges::all_of(by_all_rays, [](Word word) { return word == 0; })) {
      inequalities.append_unit(0);
    }
  }

  const Block& whole_;
  Cone& cone_;
  Indices part_of_;             // By column.
  Indices owners_;              // By inequality.
  std::vector<Places> places_;  // By part: its columns.
  std::vector<Shared<Block>> parts_;
  std::size_t vertex_ = 0;
};

std::optional<std::vector<Shared<Block>>> Block::split() const {
  DisjointSets components(columns());
  const bool is_decomposable = constraints().all_of([&](Row row, bool) {
    const std::size_t first = row.first_variable();
    for (std::size_t j = first + 1; j < row.size; ++j) {
      if (row[j] != 0) components.unite(first, j);
    }
    return first == row.size || components.count() > 2;
  });
  if (!is_decomposable) return std::nullopt;
  return Splitter(*this, components).run();
}

}  // namespace polycert::polyhedra
