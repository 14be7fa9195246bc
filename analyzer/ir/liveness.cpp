#include "analyzer/ir/liveness.hpp"

namespace polycert {

Liveness analyze_liveness(const Graph& graph, const std::vector<Node>& asked) {
  return *analyze_liveness(graph, asked, SIZE_MAX);
}

std::optional<Liveness> analyze_liveness(const Graph& graph, const std::vector<Node>& asked,
                                         std::size_t budget) {
  constexpr Var none = UINT32_MAX;
  const std::vector<Edge>& edges = graph.shape.edges();
  std::vector<std::vector<Node>> read_at(graph.variables.size());
  std::vector<std::vector<EdgeId>> written_on(graph.variables.size());
  std::vector<Var> written(edges.size(), none);
  for (EdgeId id = 0; id < edges.size(); ++id) {
    const Command& command = graph.commands[id];
    for (const Var var : variables_of(command.value)) read_at[var].push_back(edges[id].from);
    if (command.writes()) {
      written[id] = command.target.var();
      written_on[written[id]].push_back(id);
    }
  }
  std::vector<std::vector<EdgeId>> into(graph.shape.size());
  std::vector<std::vector<EdgeId>> from(graph.shape.size());
  for (Node node = 0; node < into.size(); ++node) {
    into[node] = graph.shape.edges_into(node);
    from[node] = graph.shape.edges_from(node);
  }
  std::vector<bool> is_asked(graph.shape.size());
  for (const Node node : asked) is_asked[node] = true;

  Liveness result{std::vector<std::vector<Var>>(edges.size()),
                  std::vector<std::vector<Var>>(graph.shape.size())};
  std::vector<Var> last_live(graph.shape.size(), none);
  std::vector<Node> range;
  for (Var var = 0; var < graph.variables.size(); ++var) {
    range.clear();
    const auto reach = [&](Node node) {
      if (std::exchange(last_live[node], var) != var) range.push_back(node);
    };
    for (const Node node : read_at[var]) reach(node);
    for (std::size_t next = 0; next < range.size();) {
      for (const EdgeId id : into[range[next++]]) {
        if (written[id] != var) reach(edges[id].from);
      }
    }
    if (range.size() > budget) return std::nullopt;
    budget -= range.size();
    for (const Node node : range) {
      if (is_asked[node]) result.live[node].push_back(var);
      for (const EdgeId id : from[node]) {
        if (written[id] != var && last_live[edges[id].to] != var) result.dying[id].push_back(var);
      }
    }
    for (const EdgeId id : written_on[var]) {
      if (last_live[edges[id].to] != var) result.dying[id].push_back(var);
    }
  }
  return result;
}

}  // namespace polycert
