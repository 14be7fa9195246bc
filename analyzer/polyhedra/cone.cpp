// Chernikova's algorithm, the incremental double description method. A new constraint either turns
// a line into a ray, or replaces the rays that violate it by combinations of adjacent pairs; adding
// a generator is the dual. It follows Le Verge, "A Note on Chernikova's Algorithm" (1992).
#include "analyzer/polyhedra/cone.hpp"

#include <cassert>
#include <tuple>

#include "analyzer/polyhedra/invariants.hpp"
#include "analyzer/polyhedra/saturation.hpp"

namespace polycert::polyhedra {

namespace {

// The numbers below `count` that pass the test. Branch-free, as the test is unpredictable.
Indices select(std::size_t count, auto test) {
  Indices chosen;
  chosen.resize(count);
  std::size_t size = 0;
  for (std::size_t i = 0; i < count; ++i) {
    chosen[size] = i;
    size += test(i);
  }
  chosen.truncate(size);
  return chosen;
}

// Cuts that come nearer to the origin tend to leave fewer vertices for later ones to remove. Bounds
// on one variable come before them all, since their vertices have the smallest numbers.
void sort_deepest_first(const Matrix& inequalities, Indices& order) {
  std::vector<std::tuple<bool, double, Index>> keys;
  for (const Index i : order) {
    const Row row = inequalities[i];
    double norm = 1;
    std::size_t terms = 0;
    for (std::size_t j = 1; j < row.size; ++j) {
      norm += static_cast<double>(magnitude(row[j]));
      terms += row[j] != 0;
    }
    keys.emplace_back(terms > 1, static_cast<double>(row[0]) / norm, i);
  }
  std::ranges::sort(keys);
  std::ranges::transform(keys, order.begin(), [](const auto& key) { return std::get<Index>(key); });
}

// The names are those for adding constraints. Adding generators is the same with the sides swapped.
class Conversion {
 public:
  Conversion(Cone& cone, Side side, const Limits& limits)
      : cone_(cone),
        side_(side),
        source_(cone.system(side)),
        lines_(cone.system(opposite(side)).linear),
        rays_(cone.system(opposite(side)).conic),
        limits_(limits),
        work_left_(limits.work()) {}

  // Returns false, having changed nothing, if the row would take the cone past the limits.
  bool add(Row row, bool is_equality) {
    lines_.multiply(row, line_values_);
    rays_.multiply(row, ray_values_);
    const std::size_t line = simplest_cut_line();
    if (line == lines_.rows()) return cut_rays(row, is_equality);
    cut_line(line, is_equality);
    source_.part(is_equality).append(row);
    changed_ = true;
    return true;
  }

  void finish() {
    if (!changed_) return;
    if (rays_were_cut_) {
      minimize_source();
    } else if (side_ == Side::constraints) {
      source_.reduce();
    }
    if (side_ == Side::generators) cone_.constraints.reduce();
    lines_.collect_garbage();
  }

 private:
  BitMatrix& saturation() { return cone_.saturation(opposite(side_)); }

  std::size_t simplest_cut_line() const {
    std::size_t best = lines_.rows();
    Limb least = UINT64_MAX;
    for (std::size_t i = 0; i < lines_.rows(); ++i) {
      const Limb size = magnitude(line_values_[i]);
      if (size != 0 && size < least) {
        best = i;
        least = size;
      }
    }
    return best;
  }

  // Adds a multiple of the line to every other generator, so that it saturates the row. The line
  // becomes a ray if the row is an inequality. No face is lost, so nothing becomes redundant.
  void cut_line(std::size_t line, bool is_equality) {
    if (!is_equality && cone_.saturated_side) {
      BitMatrix& saturated = saturation();
      saturated.append_full_row();
      saturated.append_full_column();
      const Index half_line = rays_.rows();
      saturated.clear_in_last_column({&half_line, 1});
    }
    if (line_values_[line] < 0) lines_.negate(line);
    const Number slope = line_values_.at(line).abs();
    for (std::size_t i = 0; i < lines_.rows(); ++i) {
      if (i == line || line_values_[i] == 0) continue;
      lines_.combine(i, slope, lines_[i], -line_values_.at(i), lines_[line]);
    }
    for (std::size_t i = 0; i < rays_.rows(); ++i) {
      if (ray_values_[i] != 0) rays_.combine(i, slope, rays_[i], -ray_values_.at(i), lines_[line]);
    }
    if (!is_equality) rays_.append(lines_[line]);
    lines_.remove(line);
  }

  // Replaces the rays on the wrong side by the points where edges cross the hyperplane.
  bool cut_rays(Row row, bool is_equality) {
    const std::size_t old_rays = rays_.rows();
    const Cell* values = ray_values_.cells.data();
    const Indices below = select(old_rays, [&](std::size_t i) { return values[i] < 0; });
    if (below.empty() && !is_equality) return true;
    const Indices above = select(old_rays, [&](std::size_t i) { return values[i] > 0; });
    const std::size_t lost = below.size() + (is_equality ? above.size() : 0);
    if (lost == 0) return true;

    BitMatrix& saturated = saturation();
    assert(saturated.rows() == old_rays && saturated.columns() == source_.conic.rows());
    Edges edges;
    const std::size_t dimension = rays_.columns() - lines_.rows() - source_.linear.rows();
    const EdgeSearch search{saturated,
                            values,
                            above.size() < below.size() ? above : below,
                            above.size() < below.size() ? below : above,
                            dimension - 2,
                            limits_.rows - std::min(limits_.rows, old_rays - lost),
                            work_left_};
    if (!find_edges(search, edges, limits_.path) || !charge_arithmetic(edges.size())) return false;

    for (const auto [a, b] : edges) {
      rays_.combine(rays_.rows(), ray_values_.at(b).abs(), rays_[a], ray_values_.at(a).abs(),
                    rays_[b]);
      saturated.append_intersection(a, b);
    }
    if (is_equality) {
      remove_rays(select(old_rays, [&](std::size_t i) { return values[i] != 0; }));
    } else {
      saturated.append_full_column();
      saturated.clear_in_last_column(above);
      remove_rays(below);
    }
    rays_.collect_garbage();
    source_.part(is_equality).append(row);
    changed_ = rays_were_cut_ = true;
    return true;
  }

  void remove_rays(const Indices& sorted) {
    BitMatrix& saturated = saturation();
    for (std::size_t k = sorted.size(); k-- > 0;) {
      rays_.remove(sorted[k]);
      saturated.remove(sorted[k]);
    }
  }

  bool charge_arithmetic(std::size_t new_rays) {
    const std::size_t weight = rays_.is_narrow() ? 1 : 20;
    const std::size_t work = (rays_.rows() + 16 * new_rays) * rays_.columns() * weight;
    if (work > work_left_) return false;
    work_left_ -= work;
    return true;
  }

  // An inequality that every ray saturates is an equality. Of the others, the facets are those
  // with a maximal set of saturating rays.
  void minimize_source() {
    BitMatrix& saturated = cone_.saturation(side_);
    for (std::size_t i = saturated.rows(); i-- > 0;) {
      if (!saturated.is_full(i)) continue;
      source_.linear.append(source_.conic[i]);
      source_.conic.remove(i);
      saturated.remove(i);
    }
    Indices removed;
    remove_covered_rows(saturated, removed, limits_.path);
    for (const Index i : removed) source_.conic.remove(i);
    source_.reduce();
  }

  Cone& cone_;
  Side side_;
  System& source_;
  Matrix& lines_;
  Matrix& rays_;
  const Limits& limits_;
  std::size_t work_left_;
  Values line_values_;
  Values ray_values_;
  bool changed_ = false;
  bool rays_were_cut_ = false;
};

}  // namespace

void Cone::make_universe() {
  assert(constraints.linear.empty() && constraints.conic.empty());
  assert(generators.linear.empty() && generators.conic.empty());
  constraints.conic.append_unit(0);
  generators.conic.append_unit(0);
  for (std::size_t j = 1; j < generators.columns(); ++j) generators.linear.append_unit(j);
  saturated.reset(1, 1);
  saturated_side = Side::generators;
}

bool Cone::has_point() const {
  for (std::size_t i = 0; i < generators.conic.rows(); ++i) {
    if (generators.conic.cell(i, 0) != 0) return true;
  }
  return false;
}

void Cone::orient_saturation(Side side) {
  if (!saturated_side) {
    saturated.reset(generators.conic.rows(), constraints.conic.rows());
    Values values;
    for (std::size_t column = 0; column < constraints.conic.rows(); ++column) {
      generators.conic.multiply(constraints.conic[column], values);
      for (std::size_t i = 0; i < values.size(); ++i) saturated.set(i, column, values[i] == 0);
    }
    saturated_side = Side::generators;
  }
  if (saturated_side != side) saturated.transpose();
  saturated_side = side;
}

bool Cone::add(Side side, const System& rows, const Limits& limits) {
  assert(rows.columns() == constraints.columns() && is_well_formed(rows));
  Conversion conversion(*this, side, limits);
  bool complete = true;
  for (std::size_t i = 0; complete && i < rows.linear.rows(); ++i) {
    complete = conversion.add(rows.linear[i], true);
  }
  Indices order = select(rows.conic.rows(), [](std::size_t) { return true; });
  if (side == Side::constraints && order.size() > 10) sort_deepest_first(rows.conic, order);
  if (side == Side::generators && order.size() > 24) {
    // Rays come first, and then the vertices with the smallest divisors.
    std::ranges::sort(order,
                      [&](Index a, Index b) { return compare(rows.conic[a], rows.conic[b]) < 0; });
  }
  for (const Index i : order) complete = complete && conversion.add(rows.conic[i], false);
  conversion.finish();
  assert(is_well_formed(*this));
  return complete;
}

}  // namespace polycert::polyhedra
