#include "analyzer/certificate/certificate.hpp"

#include "analyzer/certificate/smtlib.hpp"

namespace polycert {

namespace {

constexpr const char* version = "(set-info :certificate-version 1)\n";
constexpr std::size_t inputs_in_a_line = 20;

void add_parameter(std::string& list, const std::string& symbol, const ExprType& sort) {
  list += (list.empty() ? "(" : " (") + symbol + " " + smtlib_sort(sort) + ")";
}

std::string definition(const std::string& name, const std::string& parameters, const Expr& body,
                       const Names& names, std::size_t indent = 0) {
  const std::string margin(indent, ' ');
  return margin + "(define-fun " + declared_symbol(name) + " (" + parameters + ") Bool\n  " +
         margin + to_smtlib(body, names, indent + 2) + ")\n";
}

std::string definitions(const ClauseSystem& system, const Interpretation& model,
                        std::size_t indent) {
  std::string text;
  for (PredicateId id = 0; id < system.predicates.size(); ++id) {
    const Predicate& predicate = system.predicates[id];
    std::string parameters;
    for (Var position = 0; position < predicate.parameters.size(); ++position) {
      add_parameter(parameters, parameter_name(position), predicate.parameters[position]);
    }
    text += definition(predicate.name, parameters, model[id], parameter_name, indent);
  }
  return text;
}

}  // namespace

std::string invariant_certificate(const Graph& graph, const Interpretation& invariants,
                                  const std::vector<std::string>& captions) {
  std::string text = version;
  for (std::size_t i = 0; i < graph.cuts.size(); ++i) {
    const Cut& cut = graph.cuts[i];
    const Names names = [&](Var position) {
      return declared_symbol(graph.variables[cut.live[position]].name);
    };
    std::string parameters;
    for (const Var position : variables_of(invariants[i])) {
      if (position >= bound_variables) break;
      add_parameter(parameters, names(position), graph.variables[cut.live[position]].sort);
    }
    text += "; " + captions[i] + "\n" + definition(cut.name, parameters, invariants[i], names);
  }
  return text;
}

std::string counterexample_certificate(const std::vector<Integer>& inputs) {
  std::string text = version;
  text += "(counterexample";
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    text += (i > 0 && i % inputs_in_a_line == 0 ? "\n  " : " ") + inputs[i].str();
  }
  return text + ")\n";
}

std::string coverage_certificate(const std::string& kind) { return version + ("(" + kind + ")\n"); }

std::string model_certificate(const ClauseSystem& system, const Interpretation& model) {
  return version + definitions(system, model, 0);
}

std::string model_response(const ClauseSystem& system, const Interpretation& model) {
  return "(\n" + definitions(system, model, 2) + ")\n";
}

std::string derivation_certificate(const ClauseSystem& system,
                                   const std::vector<std::uint32_t>& assert_numbers,
                                   const Derivation& derivation) {
  std::string text = version;
  text += "(derivation";
  for (const Derivation::Step& step : derivation.steps) {
    text.append("\n(step ").append(std::to_string(assert_numbers[step.clause]));
    const std::vector<ExprType>& sorts = system.clauses[step.clause].variables;
    for (Var var = 0; var < sorts.size(); ++var) {
      const Integer& value = step.values[var];
      text += ' ';
      text += sorts[var] != Sort::boolean ? smtlib_number(value)
              : value.is_zero()           ? "false"
                                          : "true";
    }
    text += ')';
  }
  text += ")\n";
  return text;
}

}  // namespace polycert
