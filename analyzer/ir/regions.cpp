#include "analyzer/ir/regions.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

// A value past these limits gets a variable of its own. That bounds the depth of every later
// traversal, and stops constant folding from squaring a number again and again.
constexpr std::size_t tallest_value = 1'000;
constexpr std::size_t widest_constant_bits = 1 << 12;

struct Value {
  Expr expr;
  std::size_t height = 0;  // An upper bound.
};

// The values of the variables, as a persistent trie: a fork costs nothing, and a merge costs what
// the two sides changed.
class Environment {
 public:
  using Choose = std::function<Value(const Value&, const Value&)>;

  explicit Environment(std::size_t variables) {
    while (variables >> (levels_ * bits) != 0) ++levels_;
  }

  // The variable must have been set.
  const Value& operator[](Var var) const {
    const Trie* trie = root_.get();
    for (unsigned level = levels_; level > 0; --level) trie = trie->below[digit(var, level)].get();
    return *trie->value;
  }
  void set(Var var, Value value) { root_ = with(root_, levels_, var, std::move(value)); }
  // A variable that only one side has is dead.
  void merge(const Environment& other, const Choose& choose) {
    root_ = merged(root_, other.root_, choose);
  }

 private:
  static constexpr unsigned bits = 2;
  struct Trie;
  using Link = std::shared_ptr<const Trie>;
  struct Trie {
    std::array<Link, 1 << bits> below;
    std::optional<Value> value;
  };

  static std::size_t digit(Var var, unsigned level) {
    return var >> ((level - 1) * bits) & ((1 << bits) - 1);
  }
  static Link with(const Link& old, unsigned level, Var var, Value value) {
    if (level == 0) return std::make_shared<Trie>(Trie{{}, std::move(value)});
    auto trie = std::make_shared<Trie>(old ? *old : Trie());
    Link& next = trie->below[digit(var, level)];
    next = with(next, level - 1, var, std::move(value));
    return trie;
  }
  static Link merged(const Link& a, const Link& b, const Choose& choose) {
    if (!a || !b) return nullptr;
    if (a == b) return a;
    auto trie = std::make_shared<Trie>();
    if (a->value) trie->value = choose(*a->value, *b->value);
    for (std::size_t i = 0; i < trie->below.size(); ++i) {
      trie->below[i] = merged(a->below[i], b->below[i], choose);
    }
    return trie;
  }

  unsigned levels_ = 0;
  Link root_;
};

// A path condition is a node in a tree of conditions, so that paths that meet can tell where they
// parted.
struct Path {
  std::size_t parent = 0;
  std::size_t length = 0;
  Value last;
  Expr whole;
};

struct State {
  std::size_t path = 0;
  Environment values;
};

bool are_opposite(const Expr& a, const Expr& b) {
  return (a.op() == Op::negation && a[0].id() == b.id()) ||
         (b.op() == Op::negation && b[0].id() == a.id());
}

// Executes the region after one source symbolically, each node once.
class Encoder {
 public:
  Encoder(const Graph& graph, const std::unordered_map<Node, PredicateId>& cut_at, Queries queries,
          Definitions definitions, Regions& regions)
      : graph_(graph),
        queries_(queries),
        definitions_(definitions),
        cut_at_(cut_at),
        regions_(regions),
        inputs_(regions.inputs.emplace_back()) {}

  void encode(const Cut& source, std::optional<PredicateId> predicate) {
    State state{0, Environment(graph_.variables.size())};
    if (predicate) common_.premises.push_back({*predicate});
    for (const Var var : source.live) {
      const Expr parameter = common_.fresh(graph_.variables[var].sort);
      state.values.set(var, {parameter});
      if (predicate) common_.premises[0].arguments.push_back(parameter);
    }
    assume(state, evaluate(to_expr(graph_.granted(source.live)), state));
    count_edges(source.node);
    leave(source.node, state);
    while (!ready_.empty()) {
      const Node node = ready_.back();
      ready_.pop_back();
      leave(node, merge(std::move(arrived_.extract(node).mapped())));
    }
    for (auto& [node, states] : arrived_) conclude(cut_at_.at(node), merge(std::move(states)));
  }

 private:
  void count_edges(Node source) {
    for (std::vector<Node> pending{source}; !pending.empty();) {
      const Node node = pending.back();
      pending.pop_back();
      for (const EdgeId id : graph_.shape.edges_from(node)) {
        const Node to = graph_.shape.edges()[id].to;
        if (!cut_at_.contains(to) && awaited_[to]++ == 0) pending.push_back(to);
      }
    }
  }

  // Without a state no path reaches the node, but its successors still wait for it.
  void leave(Node node, const std::optional<State>& state) {
    for (const EdgeId id : graph_.shape.edges_from(node)) {
      const Node to = graph_.shape.edges()[id].to;
      std::vector<State>& states = arrived_[to];
      if (state) {
        State next = *state;
        execute(graph_.commands[id], next);
        if (!paths_[next.path].whole.is_false()) states.push_back(std::move(next));
      }
      if (!cut_at_.contains(to) && --awaited_[to] == 0) ready_.push_back(to);
    }
  }

  void execute(const Command& command, State& state) {
    switch (command.kind) {
      case Command::Kind::assume: return assume(state, evaluate(command.value, state));
      case Command::Kind::check: {
        const Value holds = evaluate(command.value, state);
        const Expr& arrives = paths_[state.path].whole;
        emit(queries_ == Queries::failures ? arrives && !holds.expr : arrives, std::nullopt,
             command.index);
        return assume(state, holds);
      }
      case Command::Kind::havoc: {
        const Expr input = common_.fresh(command.target.sort());
        if (input.sort() == Sort::integer) inputs_[command.index] = input.var();
        if (command.has_definition() && definitions_ == Definitions::kept) {
          // With no height, since that decides which values get a variable.
          assume(state, {equal(input, evaluate(command.value, state).expr)});
        }
        return state.values.set(command.target.var(), {input});
      }
      case Command::Kind::assign: {
        Value value = evaluate(command.value, state);
        // Engines tell from a clause's variables whether it has arrays.
        if (command.value.op() == Op::constant_array) common_.fresh(Sort::array);
        // A derivation holds no arrays, so the cells that are read need variables.
        if (command.takes_input() || is_large(value)) value = named(value, state);
        if (command.takes_input()) inputs_[command.index] = value.expr.var();
        return state.values.set(command.target.var(), std::move(value));
      }
    }
  }

  static Value evaluate(const Expr& e, const State& state) {
    std::size_t tallest = 0;
    std::size_t operators = 0;
    for_each_node(e, [&](const Expr& node) { operators += node.operands().empty() ? 0 : 1; });
    const Expr result = rewrite(e, [&](const Expr& node) {
      if (node.op() != Op::variable) return node;
      const Value& value = state.values[node.var()];
      tallest = std::max(tallest, value.height);
      return value.expr;
    });
    return {result, result.operands().empty() ? 0 : tallest + operators};
  }

  static bool is_large(const Value& value) {
    return value.height > tallest_value || value.expr.value().bits() > widest_constant_bits;
  }

  Value named(const Value& value, State& state) {
    const Expr name = common_.fresh(value.expr.sort());
    assume(state, {equal(name, value.expr), value.height + 1});
    return {name};
  }

  void assume(State& state, const Value& condition) {
    if (condition.expr.is_true()) return;
    const Path& path = paths_[state.path];
    paths_.push_back({state.path, path.length + 1, condition, path.whole && condition.expr});
    state.path = paths_.size() - 1;
  }

  // Longest paths first: they parted last.
  std::optional<State> merge(std::vector<State> states) {
    if (states.empty()) return std::nullopt;
    std::ranges::stable_sort(states, std::greater(),
                             [&](const State& state) { return paths_[state.path].length; });
    for (std::size_t i = 1; i < states.size(); ++i) merge_into(states[0], states[i]);
    return std::move(states[0]);
  }

  void merge_into(State& state, const State& other) {
    std::array<std::size_t, 2> paths{state.path, other.path};
    std::array<std::vector<Expr>, 2> since_parting;
    std::size_t height = 0;
    while (paths[0] != paths[1]) {
      const int side = paths_[paths[0]].length >= paths_[paths[1]].length ? 0 : 1;
      const Path& path = paths_[paths[side]];
      since_parting[side].push_back(path.last.expr);
      height = std::max(height, path.last.height + 2);
      paths[side] = path.parent;
    }
    const Expr mine = all_of({since_parting[0].rbegin(), since_parting[0].rend()});
    const Expr theirs = all_of({since_parting[1].rbegin(), since_parting[1].rend()});
    state.path = paths[0];
    if (!are_opposite(mine, theirs)) assume(state, {mine || theirs, height});
    state.values.merge(other.values, [&](const Value& a, const Value& b) {
      const Value chosen{ite(theirs, b.expr, a.expr), std::max({height, a.height, b.height}) + 1};
      return is_large(chosen) ? named(chosen, state) : chosen;
    });
  }

  void conclude(PredicateId cut, const std::optional<State>& state) {
    if (!state) return;
    Atom head{cut};
    for (const Var var : graph_.cuts[cut].live) head.arguments.push_back(state->values[var].expr);
    emit(paths_[state->path].whole, std::move(head), 0);
  }

  void emit(const Expr& constraint, std::optional<Atom> head, CheckId check) {
    if (constraint.is_false()) return;
    regions_.system.clauses.push_back(
        {common_.variables, common_.premises, constraint, std::move(head), check});
  }

  const Graph& graph_;
  const Queries queries_;
  const Definitions definitions_;
  const std::unordered_map<Node, PredicateId>& cut_at_;
  Regions& regions_;
  std::unordered_map<std::uint32_t, Var>& inputs_;
  Clause common_;  // The variables and the premise.
  std::vector<Path> paths_{1};
  std::unordered_map<Node, std::size_t> awaited_;
  std::map<Node, std::vector<State>> arrived_;
  std::vector<Node> ready_;
};

}  // namespace

Regions regions_of(const Graph& graph, Queries queries, Definitions definitions) {
  Regions regions;
  std::unordered_map<Node, PredicateId> cut_at;
  for (const Cut& cut : graph.cuts) {
    cut_at[cut.node] = regions.system.predicates.size();
    Predicate& predicate = regions.system.predicates.emplace_back(Predicate{cut.name});
    for (const Var var : cut.live) predicate.parameters.push_back(graph.variables[var].sort);
  }
  Encoder(graph, cut_at, queries, definitions, regions).encode(graph.start, std::nullopt);
  for (PredicateId id = 0; id < graph.cuts.size(); ++id) {
    Encoder(graph, cut_at, queries, definitions, regions).encode(graph.cuts[id], id);
  }
  return regions;
}

}  // namespace polycert
