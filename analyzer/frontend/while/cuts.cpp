#include "analyzer/frontend/while/cuts.hpp"

#include "analyzer/ir/liveness.hpp"

namespace polycert::w {

namespace {

using Kind = Statement::Kind;

// Long code is cut after this many branches, or at the end of a call after this many statements.
// That keeps the obligations small, unless so many variables are live there that the certificate
// would grow quadratically.
constexpr int branches_between_cuts = 16;
constexpr int statements_between_cuts = 600;
constexpr std::size_t most_live_at_optional_cut = 32;

// The node after the statement, if a cut there can be named after it.
std::optional<Node> optional_cut_after(const Program& program, Node node) {
  const std::vector<Statement>& statements = program.statements;
  if (node + 1 == statements.size()) return std::nullopt;
  const Statement& next = statements[node + 1];
  if (next.kind == Kind::while_do) return std::nullopt;
  if (statements[node].kind != Kind::fi) return node;
  return next.is_label() ? std::nullopt : std::optional(node + 1);
}

// By statement: how many gotos and statements before it lead there.
std::vector<int> ways_in(const Program& program) {
  std::vector<int> ways(program.statements.size() + 1);
  for (Node node = 0; node < program.statements.size(); ++node) {
    const Statement& s = program.statements[node];
    if (s.is_goto()) ++ways[s.target];
    if (s.kind != Kind::jump) ++ways[node + 1];
  }
  return ways;
}

std::string bare_name(const Program& program, const Statement& statement) {
  switch (statement.kind) {
    case Kind::while_do: return "loop_" + std::to_string(statement.ordinal);
    case Kind::fi: return "join_" + std::to_string(program.statements[statement.target].ordinal);
    case Kind::after: return "after_" + std::to_string(statement.ordinal);
    case Kind::entry: return "entry";
    default: break;
  }
  const std::string label = program.text_of(statement);
  return "label_" + label.substr(0, label.find_first_of(" :"));
}

}  // namespace

std::vector<bool> targets_of_backward_jumps(const Program& program) {
  std::vector<bool> is_target(program.statements.size() + 1);
  for (Node node = 0; node < program.statements.size(); ++node) {
    const Statement& s = program.statements[node];
    if (s.is_goto() && s.target < node) is_target[s.target] = true;
  }
  return is_target;
}

bool place_cuts(const Program& program, Graph& graph, std::size_t budget) {
  const std::vector<bool> is_jumped_back_to = targets_of_backward_jumps(program);
  const std::vector<int> ways = ways_in(program);
  std::vector<bool> is_optional(program.statements.size());
  std::vector<Node> nodes{graph.start.node};
  int branches = 0;
  int length = 0;
  for (Node node = 0; node < program.statements.size(); ++node) {
    const Statement& s = program.statements[node];
    const bool joins = s.kind == Kind::fi || (s.is_label() && ways[node] > 1);
    branches += joins ? 1 : 0;
    ++length;
    const bool is_due = branches >= branches_between_cuts ||
                        (s.kind == Kind::after && length >= statements_between_cuts);
    std::optional<Node> place;
    if (s.kind == Kind::while_do || is_jumped_back_to[node]) {
      place = node;
    } else if (is_due && (s.kind == Kind::after || (joins && s.kind != Kind::exit))) {
      place = optional_cut_after(program, node);
      if (place) is_optional[*place] = true;
    }
    if (!place) continue;
    graph.cuts.push_back({place_name(program, s), *place});
    nodes.push_back(*place);
    branches = 0;
    length = 0;
  }
  std::optional<Liveness> liveness = analyze_liveness(graph, nodes, budget);
  if (!liveness) return false;
  graph.start.live = std::move(liveness->live[graph.start.node]);
  for (Cut& cut : graph.cuts) cut.live = std::move(liveness->live[cut.node]);
  std::erase_if(graph.cuts, [&](const Cut& cut) {
    return is_optional[cut.node] && cut.live.size() > most_live_at_optional_cut;
  });
  return true;
}

std::string place_name(const Program& program, const Statement& statement) {
  std::string calls;
  for (std::uint32_t chain = statement.chain; chain != 0; chain = program.chains[chain].outer) {
    calls.insert(0, "@" + std::to_string(program.chains[chain].call));
  }
  return bare_name(program, statement) + calls;
}

}  // namespace polycert::w
