// Integer octagons under incremental tight closure: Bagnara, Hill and Zaffanella, "An Improved
// Tight Closure Algorithm for Integer Octagonal Constraints" (2008). A bound on a sum is stored
// only if the bounds of its two parts do not imply it, as in Jourdan, "Sparsity Preserving
// Algorithms for Octagons" (2016).
#include "analyzer/domains/octagon.hpp"

#include <algorithm>
#include <cassert>
#include <set>

namespace polycert {

namespace {

using Bound = Octagon::Bound;

// Checking closure is quadratic in the number of sums stored for a literal.
constexpr std::size_t most_checked_partners = 8;

bool is_tighter(const Bound& a, const Bound& b) { return a && (!b || *a < *b); }
Bound looser(const Bound& a, const Bound& b) { return is_tighter(a, b) ? b : a; }

}  // namespace

void Octagon::edit(Literal a, const std::function<void(Row&)>& change) {
  Row changed = rows_[a.negated][a.var];
  change(changed);
  rows_[a.negated].set(a.var, std::move(changed));
}

void Octagon::for_each_difference(
    const Octagon& other, const std::function<void(Literal, const Row&, const Row&)>& visit) const {
  for (const bool negated : {false, true}) {
    rows_[negated].for_each_difference(other.rows_[negated],
                                       [&](Var var, const Row& a, const Row& b) {
                                         visit({var, negated}, a, b);
                                       });
  }
}

Bound Octagon::upper(Literal a) const {
  const Row* found = row(a);
  return found ? found->upper : Bound();
}

Bound Octagon::implied(Literal a, Literal b) const {
  if (a == -b) return 0;
  const Bound first = upper(a);
  const Bound second = upper(b);
  return first && second ? Bound(*first + *second) : Bound();
}

Bound Octagon::upper(Literal a, Literal b) const {
  Bound limit = implied(a, b);
  if (const Row* found = row(a)) {
    const auto stored = found->partners.find(b);
    if (stored != found->partners.end() && is_tighter(stored->second, limit))
      limit = stored->second;
  }
  return limit;
}

bool Octagon::entails(const Sum& sum) const {
  assert(!empty_);
  return !is_tighter(sum.limit, upper(sum.a, sum.b));
}

bool Octagon::includes(const Octagon& other) const {
  if (empty_ || other.empty_) return other.empty_;
  bool all = true;
  for_each_difference(other, [&](Literal a, const Row& ours, const Row& theirs) {
    all = all && !is_tighter(ours.upper, theirs.upper);
    for (const auto& [b, limit] : ours.partners) all = all && other.entails({a, b, limit});
  });
  return all;
}

std::vector<Octagon::Sum> Octagon::sums() const {
  std::vector<Sum> singles;
  std::vector<Sum> pairs;
  for_each_difference({}, [&](Literal a, const Row& ours, const Row&) {
    if (ours.upper) singles.push_back({a, a, *ours.upper * 2});
    for (const auto& [b, limit] : ours.partners) {
      if (a < b && is_tighter(limit, implied(a, b))) pairs.push_back({a, b, limit});
    }
  });
  singles.insert(singles.end(), pairs.begin(), pairs.end());
  return singles;
}

bool Octagon::is_coherent(Literal a, Literal b, const Integer& limit) const {
  const Row* mirror = row(b);
  return a.var != b.var && mirror && mirror->partners.contains(a) &&
         mirror->partners.at(a) == limit;
}

// Whether no path that starts with a + b <= limit gives a tighter bound than the one at hand.
bool Octagon::is_closed(Literal a, Literal b, const Integer& limit) const {
  const Row* next = row(-b);
  if (!next) return true;
  if (next->upper && is_tighter(limit + *next->upper, upper(a))) return false;
  return std::ranges::all_of(next->partners, [&](const auto& partner) {
    return entails({a, partner.first, limit + partner.second});
  });
}

bool Octagon::is_well_formed(Var var) const {
  if (empty_) return rows_[0].empty() && rows_[1].empty();
  const Bound above = upper({var, false});
  const Bound below = upper({var, true});
  if (above && below && *above + *below < 0) return false;
  for (const Literal a : {Literal{var, false}, Literal{var, true}}) {
    const Row* found = row(a);
    if (!found) continue;
    const bool is_small = found->partners.size() <= most_checked_partners;
    for (const auto& [b, limit] : found->partners) {
      if (!is_coherent(a, b, limit) || (is_small && !is_closed(a, b, limit))) return false;
    }
  }
  return true;
}

void Octagon::make_empty() {
  rows_ = {};
  empty_ = true;
}

// Each literal that is at most `a` plus a constant, with that constant.
Octagon::Partners Octagon::bounded_by(Literal a) const {
  const Row* found = row(-a);
  Partners partners = found ? found->partners : Partners();
  partners[a] = 0;
  return partners;
}

void Octagon::tighten_bound(Literal a, const Integer& limit) {
  if (empty_ || !is_tighter(limit, upper(a))) return;
  if (is_tighter(upper(-a), -limit)) return make_empty();
  edit(a, [&](Row& changed) { changed.upper = limit; });
}

void Octagon::tighten_sums(const Partners& from, const Partners& to, const Integer& limit) {
  for (const auto& entry : from) {
    const Literal a = entry.first;
    edit(a, [&](Row& changed) {
      for (const auto& [b, b_slack] : to) {
        const Integer total = entry.second + limit + b_slack;
        if (a.var == b.var || !is_tighter(total, implied(a, b))) continue;
        Integer& stored = changed.partners.try_emplace(b, total).first->second;
        stored = std::min(stored, total);
      }
    });
  }
}

// A shortest path takes the new edge once, or twice on its way to a bound on one literal. Rounding
// those bounds down makes the closure tight (Bagnara, Hill and Zaffanella).
void Octagon::meet(const Sum& sum) {
  const auto& [a, b, limit] = sum;
  if (empty_ || entails(sum)) return;
  if (is_tighter(upper(-a, -b), -limit)) return make_empty();
  const Partners below_a = bounded_by(a);
  if (a == b) {
    for (const auto& [other, slack] : below_a) tighten_bound(other, slack + floor_div(limit, 2));
    assert(is_well_formed(a.var));
    return;
  }
  const Partners below_b = bounded_by(b);
  const Bound least_a = upper(-a);
  const Bound least_b = upper(-b);
  for (const auto& [other, slack] : below_a) {
    if (least_b) tighten_bound(other, slack + limit + *least_b);
    if (const auto twice = below_b.find(other); twice != below_b.end()) {
      tighten_bound(other, floor_div(slack + limit + twice->second, 2));
    }
  }
  for (const auto& [other, slack] : below_b) {
    if (least_a) tighten_bound(other, slack + limit + *least_a);
  }
  if (empty_) return;
  tighten_sums(below_a, below_b, limit);
  tighten_sums(below_b, below_a, limit);
  assert(entails(sum) && is_well_formed(a.var) && is_well_formed(b.var));
}

void Octagon::join(const Octagon& other) {
  if (empty_) *this = other;
  if (other.empty_) return;
  const Octagon old = *this;
  std::map<Literal, std::set<Literal>> pairs;
  const auto consider = [&](Literal a, Literal b) {
    if (a.var == b.var) return;
    pairs[a].insert(b);
    pairs[b].insert(a);
  };
  // Bounds that move in opposite directions relate their literals.
  std::array<std::vector<Literal>, 2> moving;
  old.for_each_difference(other, [&](Literal a, const Row& ours, const Row& theirs) {
    edit(a, [&](Row& changed) { changed.upper = looser(ours.upper, theirs.upper); });
    if (ours.upper && theirs.upper && ours.upper != theirs.upper) {
      moving[*ours.upper < *theirs.upper].push_back(a);
    }
    for (const auto& partner : ours.partners) consider(a, partner.first);
    for (const auto& partner : theirs.partners) consider(a, partner.first);
  });
  for (const Literal a : moving[0]) {
    for (const Literal b : moving[1]) consider(a, b);
  }
  for (const auto& entry : pairs) {
    const Literal a = entry.first;
    edit(a, [&](Row& changed) {
      for (const Literal b : entry.second) {
        const Bound limit = looser(old.upper(a, b), other.upper(a, b));
        changed.partners.erase(b);
        if (is_tighter(limit, implied(a, b))) changed.partners.emplace(b, *limit);
      }
    });
  }
  assert(std::ranges::all_of(pairs,
                             [&](const auto& entry) { return is_well_formed(entry.first.var); }));
}

void Octagon::forget(Var var) {
  for (const bool negated : {false, true}) {
    const Row old = rows_[negated][var];
    for (const auto& partner : old.partners) {
      edit(partner.first, [&](Row& changed) { changed.partners.erase({var, negated}); });
    }
    rows_[negated].set(var, {});
  }
}

}  // namespace polycert
