#include "analyzer/transforms/cells.hpp"

#include <algorithm>
#include <map>

#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

// Each copy of a premise multiplies the cases of a clause.
constexpr std::size_t most_instances = 2;
// Reads of one array are compared in pairs.
constexpr std::size_t most_compared_reads = 24;

bool same_index(const Expr& a, const Expr& b) {
  if (a.id() == b.id()) return true;
  const std::optional<LinearForm> form = linear_form_of(a);
  return form && form == linear_form_of(b);
}

// The arguments, with each array's cells appended as selects.
std::vector<Expr> with_cells(const std::vector<Expr>& arguments, CellChoice choice,
                             const Expr& summary_index) {
  std::vector<Expr> result = arguments;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].sort() != Sort::array) continue;
    result[i] = Expr::number(0);
    if (choice.has_summary) {
      if (result.size() == arguments.size()) result.push_back(summary_index);
      result.push_back(Expr::make(Op::select, {arguments[i], summary_index}));
    }
    for (std::size_t cell = 0; cell < choice.first; ++cell) {
      result.push_back(Expr::make(Op::select, {arguments[i], Expr::number(cell)}));
    }
  }
  return result;
}

// Turns selects into fresh variables that are equal where their indices are.
class Reads {
 public:
  explicit Reads(Clause& clause) : clause_(clause) {}

  void eliminate() {
    rewrite(clause_, [&](const Expr& e) { return e.op() == Op::select ? read(e[0], e[1]) : e; });
    clause_.constraint = clause_.constraint && all_of(std::move(agreements_));
    std::ranges::replace(clause_.variables, ExprType(Sort::array), ExprType(Sort::integer));
  }

 private:
  struct Read {
    Expr array;  // Held, so that its id stays its own.
    Expr index;
    Expr value;
  };

  Expr read(const Expr& array, const Expr& index) {
    const bool is_base = array.op() == Op::variable;
    std::vector<Read>& reads = is_base ? of_variable_[array.var()] : of_term_[array.id()];
    for (const Read& known : reads) {
      if (same_index(known.index, index)) return known.value;
    }
    Expr value;
    if (array.op() == Op::ite) {
      value = ite(array[0], read(array[1], index), read(array[2], index));
    } else if (array.op() == Op::constant_array) {
      value = array[0];
    } else if (array.op() == Op::store) {
      value = same_index(array[1], index)
                  ? array[2]
                  : ite(equal(array[1], index), array[2], read(array[0], index));
    } else {
      value = clause_.fresh(Sort::integer);
      for (std::size_t i = 0; i < std::min(reads.size(), most_compared_reads); ++i) {
        agreements_.push_back(!equal(reads[i].index, index) || equal(reads[i].value, value));
      }
    }
    reads.push_back({array, index, value});
    return value;
  }

  Clause& clause_;
  std::map<Var, std::vector<Read>> of_variable_;
  std::map<const void*, std::vector<Read>> of_term_;
  std::vector<Expr> agreements_;
};

// The indices at which the clause needs to know what holds of every cell.
std::vector<Expr> instances_for(const Clause& clause, const Expr& summary_index) {
  std::vector<Expr> indices;
  std::vector<Expr> roots{clause.constraint};
  if (clause.head)
    roots.insert(roots.end(), clause.head->arguments.begin(), clause.head->arguments.end());
  for (const Expr& root : roots) {
    for_each_node(root, [&](const Expr& e) {
      const auto is_same = [&](const Expr& index) { return same_index(index, e[1]); };
      if (e.op() == Op::select && std::ranges::none_of(indices, is_same)) indices.push_back(e[1]);
    });
  }
  if (indices.size() > most_instances)
    indices.erase(indices.begin(), indices.end() - most_instances);
  if (clause.head || indices.empty()) indices.insert(indices.begin(), summary_index);
  return indices;
}

Clause without_arrays(Clause clause, const std::vector<Predicate>& predicates, CellChoice choice) {
  const Expr summary_index = clause.fresh(Sort::integer);
  const std::vector<Expr> indices = instances_for(clause, summary_index);
  for (const Atom& premise : std::exchange(clause.premises, {})) {
    for (const Expr& index : indices) {
      clause.premises.push_back({premise.predicate, with_cells(premise.arguments, choice, index)});
      if (!choice.has_summary || !has_array(predicates[premise.predicate].parameters)) break;
    }
  }
  if (clause.head)
    clause.head->arguments = with_cells(clause.head->arguments, choice, summary_index);
  Reads(clause).eliminate();
  return clause;
}

}  // namespace

Cells::Cells(const ClauseSystem& original, CellChoice choice) {
  for (const Predicate& predicate : original.predicates) {
    const std::vector<Expr> parameters = variables_with(predicate.parameters);
    meanings_.push_back(with_cells(parameters, choice, Expr::variable(bound_variables)));
    std::vector<ExprType>& sorts =
        system_.predicates.emplace_back(Predicate{predicate.name}).parameters;
    for (const Expr& meaning : meanings_.back()) sorts.push_back(meaning.type());
  }
  for (const Clause& clause : original.clauses) {
    system_.clauses.push_back(
        has_array(clause.variables) ? without_arrays(clause, original.predicates, choice) : clause);
  }
}

Interpretation Cells::restore(Interpretation invariants) const {
  for (PredicateId predicate = 0; predicate < invariants.size(); ++predicate) {
    std::vector<Expr> conjuncts =
        conjuncts_of(substitute(invariants[predicate], meanings_[predicate]));
    for (Expr& conjunct : conjuncts) {
      if (!std::ranges::binary_search(variables_of(conjunct), bound_variables)) continue;
      conjunct = Expr::make(Op::forall, {Expr::variable(bound_variables), conjunct});
    }
    invariants[predicate] = all_of(std::move(conjuncts));
  }
  return invariants;
}

bool has_array_parameters(const ClauseSystem& system) {
  return std::ranges::any_of(system.predicates, has_array, &Predicate::parameters);
}

}  // namespace polycert
