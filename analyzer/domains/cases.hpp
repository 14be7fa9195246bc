// A union of labelled values of one domain: the common part of the disjunctive combinators.
#pragma once

#include <algorithm>
#include <cassert>
#include <map>

#include "analyzer/domains/domain.hpp"

namespace polycert {

// The binary operations go label by label. No case is empty.
template <class Label>
class Cases {
 public:
  Cases(Label label, const State& top) : cases_{{std::move(label), top}} {
    assert(is_well_formed());
  }

  bool is_bottom() const { return cases_.empty(); }
  bool is_well_formed() const {
    return std::ranges::none_of(cases_, [](const auto& one) { return one.second.is_bottom(); });
  }
  bool is_coarsened() const {
    return std::ranges::any_of(cases_, [](const auto& one) { return one.second.is_coarsened(); });
  }
  bool iterates_tests() const { return !is_bottom() && cases_.begin()->second.iterates_tests(); }
  bool includes(const Cases& other) const {
    return std::ranges::all_of(other.cases_, [&](const auto& theirs) {
      const auto ours = cases_.find(theirs.first);
      return ours != cases_.end() && ours->second.includes(theirs.second);
    });
  }

  void make_bottom() { cases_.clear(); }
  void join(const Cases& other) {
    for (const auto& [label, state] : other.cases_) add(label, state);
    assert(is_well_formed());
  }
  void meet(const Cases& other) {
    for (auto& [label, state] : cases_) {
      const auto theirs = other.cases_.find(label);
      theirs == other.cases_.end() ? state.make_bottom() : state.meet(theirs->second);
    }
    prune();
  }
  void widen(const Cases& larger, const Thresholds& thresholds) {
    for (const auto& [label, state] : larger.cases_) {
      const auto [ours, is_new] = cases_.try_emplace(label, state);
      if (!is_new && !ours->second.includes(state)) ours->second.widen(state, thresholds);
    }
    assert(is_well_formed());
  }

  void assign(Var var, const Expr& e) {
    change_each([&](State& state) { state.assign(var, e); });
  }
  void assume(const Expr& e) {
    change_each([&](State& state) { state.assume(e); });
  }
  void constrain(const Facts& facts) {
    change_each([&](State& state) { state.constrain(facts); });
  }
  void forget(std::span<const Var> vars) {
    change_each([&](State& state) { state.forget(vars); });
  }
  void reduce() {
    change_each([](State& state) { state.reduce(); });
  }

  Interval bounds(const LinearForm& form) const {
    Interval range = Interval::empty();
    for (const auto& one : cases_) range = range.join(one.second.bounds(form));
    return range;
  }
  Residue residue(const LinearForm& form) const {
    Residue members = Residue::empty();
    for (const auto& one : cases_) members = members.join(one.second.residue(form));
    return members;
  }
  Facts facts() const {
    assert(!is_bottom());
    State hull = cases_.begin()->second;
    for (const auto& one : cases_) hull.join(one.second);
    return hull.facts();
  }
  Expr formula() const {
    std::vector<Expr> parts;
    for (const State& state : distinct()) parts.push_back(state.formula());
    return any_of(std::move(parts));
  }
  std::string describe(const Vocabulary& vocabulary) const {
    const std::vector<State> states = distinct();
    if (states.size() == 1) return states[0].describe(vocabulary);
    std::string text;
    for (const State& state : states) text += " | (" + state.describe(vocabulary) + ")";
    return text.empty() ? "false" : text.substr(3);
  }

 protected:
  void add(const Label& label, const State& state) {
    if (state.is_bottom()) return;
    const auto [ours, is_new] = cases_.try_emplace(label, state);
    if (!is_new) ours->second.join(state);
  }
  void change_each(const std::function<void(State&)>& change) {
    for (auto& one : cases_) change(one.second);
    prune();
  }
  void prune() {
    std::erase_if(cases_, [](const auto& one) { return one.second.is_bottom(); });
  }
  // The cases, less those that another includes.
  std::vector<State> distinct() const {
    std::vector<State> states;
    for (const auto& one : cases_) {
      const State& next = one.second;
      if (std::ranges::any_of(states, [&](const State& s) { return s.includes(next); })) continue;
      std::erase_if(states, [&](const State& s) { return next.includes(s); });
      states.push_back(next);
    }
    return states;
  }

  std::map<Label, State> cases_;
};

}  // namespace polycert
