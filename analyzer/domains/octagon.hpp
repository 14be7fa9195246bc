// Integer octagons: upper bounds on ±x and on ±x ± y.
#pragma once

#include <array>
#include <map>

#include "analyzer/domains/var_map.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert {

// Always tightly closed: every bound is met by an integer point. It is sparse, as in Jourdan's
// weak closure: a sum is stored only where it said more than the bounds of its two parts.
class Octagon {
 public:
  // A variable or its negation.
  struct Literal {
    Var var;
    bool negated;

    Literal operator-() const { return {var, !negated}; }
    LinearForm form() const { return LinearForm::variable(var, negated ? -1 : 1); }
    auto operator<=>(const Literal&) const = default;
  };
  // a + b <= limit; a bound on one literal has a = b, and twice the bound for its limit.
  struct Sum {
    Literal a;
    Literal b;
    Integer limit;
  };
  using Bound = std::optional<Integer>;

  bool is_empty() const { return empty_; }
  bool includes(const Octagon& other) const;
  // These three require !is_empty().
  Bound upper(Literal a) const;
  Bound upper(Literal a, Literal b) const;
  bool entails(const Sum& sum) const;
  // What is stored, bounds on one literal first.
  std::vector<Sum> sums() const;
  // The invariant, on the bounds that mention `var`: they are coherent (a + b is stored as b + a
  // too) and, unless they are many, tightly closed. It is local so that its cost is too.
  bool is_well_formed(Var var) const;

  void make_empty();
  void meet(const Sum& sum);
  void join(const Octagon& other);
  void forget(Var var);

 private:
  friend struct OctagonInternals;  // Lets the tests break the invariant.

  using Partners = std::map<Literal, Integer>;
  struct Row {
    Bound upper;
    Partners partners;  // b ↦ the limit of this literal + b, on another variable.
    bool operator==(const Row&) const = default;
  };

  const Row* row(Literal a) const { return rows_[a.negated].find(a.var); }
  void edit(Literal a, const std::function<void(Row&)>& change);
  Bound implied(Literal a, Literal b) const;
  bool is_coherent(Literal a, Literal b, const Integer& limit) const;
  bool is_closed(Literal a, Literal b, const Integer& limit) const;
  Partners bounded_by(Literal a) const;
  void tighten_bound(Literal a, const Integer& limit);
  void tighten_sums(const Partners& from, const Partners& to, const Integer& limit);
  void for_each_difference(const Octagon& other,
                           const std::function<void(Literal, const Row&, const Row&)>& visit) const;

  std::array<VarMap<Row>, 2> rows_;  // By sign.
  bool empty_ = false;
};

}  // namespace polycert
