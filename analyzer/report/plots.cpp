#include "analyzer/report/plots.hpp"

#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/conditions.hpp"
#include "analyzer/report/samples.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert {

namespace {

constexpr std::size_t most_plots = 100;
constexpr std::size_t most_axes = 12;
constexpr std::size_t most_pieces = 48;
constexpr std::size_t most_splits = 5'000;
constexpr double most_seconds = 5;

// The points of a polyhedron that lie on a grid.
struct Piece {
  std::array<State, 2> parts{*make_domain("polyhedra"), *make_domain("grids")};
  bool is_empty() const { return std::ranges::any_of(parts, &State::is_bottom); }
};

// Splits a formula into pieces whose union covers it.
class Splitter {
 public:
  using Pieces = std::vector<Piece>;
  Pieces pieces_of(const Expr& formula) { return split({Piece()}, formula, true); }

 private:
  Pieces split(Pieces pieces, const Expr& e, bool holds) {
    if (++splits_ > most_splits) return pieces;
    if (e.op() == Op::negation) return split(std::move(pieces), e[0], !holds);
    if (e.op() == (holds ? Op::conjunction : Op::disjunction)) {
      for (const Expr& operand : e.operands()) pieces = split(std::move(pieces), operand, holds);
      return pieces;
    }
    if (e.op() == (holds ? Op::disjunction : Op::conjunction)) return either(pieces, e, holds);
    if (e.op() == Op::equal && e.is_comparison() && !holds) {
      return either(pieces, less(e[0], e[1]) || less(e[1], e[0]), true);
    }
    for (Piece& piece : pieces) {
      for (State& part : piece.parts) assume(part, e, holds);
    }
    std::erase_if(pieces, [](const Piece& piece) { return piece.is_empty(); });
    return pieces;
  }

  Pieces either(const Pieces& pieces, const Expr& cases, bool holds) {
    if (cases.is_constant()) return split(pieces, cases, holds);
    Pieces all;
    for (const Expr& operand : cases.operands()) {
      for (Piece& piece : split(pieces, operand, holds)) {
        if (all.size() < most_pieces) {
          all.push_back(std::move(piece));
        } else {
          for (const int i : {0, 1}) all.back().parts[i].join(piece.parts[i]);
        }
      }
    }
    return all;
  }

  std::size_t splits_ = 0;
};

std::vector<Plot::Row> rows_of(Piece piece, const std::vector<Var>& others, Var x, Var y) {
  std::vector<Plot::Row> rows;
  const auto add = [&](const LinearForm& form, const std::string& modulus) {
    rows.push_back({form.coefficient(x).str(), x == y ? "0" : form.coefficient(y).str(),
                    form.constant().str(), modulus});
  };
  for (State& part : piece.parts) {
    part.forget(others);
    const Facts facts = part.facts();
    for (const Constraint& constraint : facts.constraints) {
      add(constraint.form, "");
      if (constraint.is_equality) add(-constraint.form, "");
    }
    for (const Congruence& congruence : facts.congruences) {
      add(congruence.form, congruence.modulus.str());
    }
  }
  return rows;
}

// The integer parameters, those that the invariant mentions first.
std::vector<Var> axes_of(const Expr& invariant, const std::vector<ExprType>& parameters) {
  std::vector<Var> axes;
  for (Var var = 0; var < parameters.size(); ++var) {
    if (parameters[var] == Sort::integer) axes.push_back(var);
  }
  const std::vector<Var> mentioned = variables_of(invariant);
  std::stable_partition(axes.begin(), axes.end(),
                        [&](Var var) { return std::ranges::binary_search(mentioned, var); });
  axes.resize(std::min(axes.size(), most_axes));
  return axes;
}

Plot plot_of(const Expr& invariant, const std::vector<Var>& axes, const Names& names) {
  Plot plot;
  const std::vector<Piece> pieces = Splitter().pieces_of(invariant);
  for (std::uint32_t x = 0; x < axes.size(); ++x) {
    plot.variables.push_back(names(axes[x]));
    for (std::uint32_t y = x; y < axes.size(); ++y) {
      std::vector<Var> others = variables_of(invariant);
      std::erase_if(others, [&](Var var) { return var == axes[x] || var == axes[y]; });
      Plot::View& view = plot.views.emplace_back(Plot::View{x, y});
      for (const Piece& piece : pieces)
        view.pieces.push_back(rows_of(piece, others, axes[x], axes[y]));
    }
  }
  return plot;
}

// `work` sends one optional plot for each invariant. A projection may take any time, and a picture
// is not worth a verdict.
void receive_plots(const std::function<void(const Send&)>& work, const Deadline& deadline,
                   Report& report) {
  constexpr double overtime = 0.5;
  const IsolatedResult result = run_isolated(work, deadline.shifted(overtime).within(most_seconds));
  for (std::size_t i = 0; i < std::min(result.messages.size(), report.invariants.size()); ++i) {
    report.invariants[i].plot = Wire::decode<std::optional<Plot>>(result.messages[i]);
  }
}

}  // namespace

void add_plots(const w::Program& program, const Graph& graph, const Interpretation& invariants,
               const Deadline& deadline, Report& report) {
  const auto work = [&](const Send& send) {
    std::vector<std::vector<Var>> axes;
    std::vector<Watch> watches;
    for (std::size_t i = 0; i < std::min(graph.cuts.size(), most_plots); ++i) {
      const Cut& cut = graph.cuts[i];
      std::vector<ExprType> sorts;
      sorts.reserve(cut.live.size());
      for (const Var var : cut.live) sorts.push_back(graph.variables[var].sort);
      axes.push_back(axes_of(invariants[i], sorts));
      watches.push_back({cut.node});
      for (const Var axis : axes[i]) watches[i].variables.push_back(cut.live[axis]);
    }
    auto samples = sample_states(program, graph, watches);
    for (std::size_t i = 0; i < watches.size(); ++i) {
      const Names names = [&](Var axis) { return graph.variables[graph.cuts[i].live[axis]].name; };
      std::optional<Plot> plot;
      if (!axes[i].empty()) plot = plot_of(invariants[i], axes[i], names);
      if (plot) plot->samples = std::move(samples[i]);
      send(Wire::encode(plot));
    }
  };
  receive_plots(work, deadline, report);
}

void add_plots(const ClauseSystem& system, const Interpretation& invariants, const Names& names,
               const Deadline& deadline, Report& report) {
  const auto work = [&](const Send& send) {
    for (std::size_t i = 0; i < std::min(report.invariants.size(), most_plots); ++i) {
      const std::vector<Var> axes = axes_of(invariants[i], system.predicates[i].parameters);
      std::optional<Plot> plot;
      if (!axes.empty()) plot = plot_of(invariants[i], axes, names);
      send(Wire::encode(plot));
    }
  };
  receive_plots(work, deadline, report);
}

}  // namespace polycert
