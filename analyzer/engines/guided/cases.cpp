#include "analyzer/engines/guided/cases.hpp"

#include "analyzer/engines/thresholds.hpp"
#include "analyzer/logic/projection.hpp"

namespace polycert::guided {

namespace {

constexpr std::size_t most_boundaries = 200;

bool is_same(const State& a, const State& b) { return a.includes(b) && b.includes(a); }

// Most images are asked for again and again, of the same values.
class ImageCache {
 public:
  State image(const State& top, const Path& path, std::vector<State> premises) {
    if (!image_ || !std::ranges::equal(premises, premises_, is_same)) {
      image_ = path.image(top, premises);
      premises_ = std::move(premises);
    }
    return *image_;
  }

 private:
  std::vector<State> premises_;
  std::optional<State> image_;
};

}  // namespace

std::vector<State> Cases::premises_of(const Transition& transition) const {
  std::vector<State> values;
  values.reserve(transition.premises.size());
  for (const CaseId id : transition.premises) values.push_back(cases_[id].value);
  return values;
}

CaseId Cases::find_or_add(PredicateId predicate, const Flags& flags, Facts sides,
                          std::size_t history) {
  simplify(sides);
  const auto [at, is_new] = ids_.try_emplace({predicate, flags, sides, history}, cases_.size());
  if (is_new) {
    cases_.push_back({predicate, flags, std::move(sides), history, top_});
    cases_.back().value.make_bottom();
    is_unsettled_.push_back(true);
  }
  return at->second;
}

void Cases::set(Case& target, State value) {
  target.value = std::move(value);
  target.formula = target.value.formula();
}

void Cases::add(Transition transition) {
  State value = cases_[transition.head].value;
  value.join(transition.path.image(top_, premises_of(transition)));
  value.reduce();
  set(cases_[transition.head], std::move(value));
  is_unsettled_[transition.head] = true;
  learn_from(transition);
  transitions_.push_back(std::move(transition));
}

void Cases::learn_from(const Transition& transition) {
  for (std::size_t k = 0; k < transition.premises.size(); ++k) {
    std::set<LinearForm>& known = boundaries_[cases_[transition.premises[k]].predicate];
    for (LinearForm& form : transition.path.guards_on(k)) {
      if (known.size() < most_boundaries) known.insert(std::move(form));
    }
  }
}

std::vector<Cases::Change> Cases::stabilize(const Iteration& iteration, bool is_afresh,
                                            const Deadline& deadline) {
  // Only what lies downstream of a new transition can change. The rest enters as constants.
  std::vector<std::vector<CaseId>> successors(size());
  for (const Transition& transition : transitions_) {
    for (const CaseId premise : transition.premises) successors[premise].push_back(transition.head);
  }
  std::vector<CaseId> pending;
  for (CaseId id = 0; id < size(); ++id) {
    if (is_unsettled_[id]) pending.push_back(id);
  }
  for (std::size_t next = 0; next < pending.size(); ++next) {
    for (const CaseId id : successors[pending[next]]) {
      if (!is_unsettled_[id]) pending.push_back(id);
      is_unsettled_[id] = true;
    }
  }
  const Node start = size();
  std::vector<Edge> edges;
  std::vector<std::size_t> along;
  for (std::size_t i = 0; i < transitions_.size(); ++i) {
    const Transition& transition = transitions_[i];
    if (!is_unsettled_[transition.head]) continue;
    std::set<Node> sources;
    for (const CaseId id : transition.premises) {
      if (is_unsettled_[id]) sources.insert(id);
    }
    if (sources.empty()) sources.insert(start);
    for (const Node source : sources) edges.push_back({source, transition.head});
    along.resize(edges.size(), i);
  }

  std::vector<ImageCache> images(transitions_.size());
  Equations equations{{start + std::size_t{1}, std::move(edges)}, top_, start};
  equations.flow = [&](EdgeId edge, const std::vector<State>& values) {
    const Transition& transition = transitions_[along[edge]];
    std::vector<State> premises;
    for (const CaseId id : transition.premises) {
      premises.push_back(is_unsettled_[id] ? values[id] : cases_[id].value);
      if (premises.back().is_bottom()) return premises.back();
    }
    deadline.enforce();
    return images[along[edge]].image(top_, transition.path, std::move(premises));
  };
  equations.thresholds = [&](Node id) {
    const std::set<LinearForm>& known = boundaries_[cases_[id].predicate];
    return thresholds_around({known.begin(), known.end()});
  };
  equations.refine = [&](Node id, State& value) {
    if (id != start && cases_[id].sides != Facts()) value.constrain(cases_[id].sides);
  };
  if (!is_afresh) equations.seed = [&](Node id) { return cases_[id].value; };

  std::vector<Change> changes;
  solve(equations, iteration, deadline, [&](Node id, const State& value) {
    if (id == start || !is_unsettled_[id]) return;
    const Change change{id, !cases_[id].value.includes(value), !value.includes(cases_[id].value)};
    if (!change.has_grown && !change.has_shrunk) return;
    set(cases_[id], value);
    changes.push_back(change);
  });
  is_unsettled_.assign(size(), false);
  return changes;
}

}  // namespace polycert::guided
