#include "analyzer/engines/notes.hpp"

#include <set>

#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

using Step = Command::Step;

constexpr std::size_t most_notes = 100;

// By node: the checks that are not proved and lie on a path to it, or two of them.
std::vector<std::set<CheckId>> unproved_checks_before(
    const Graph& graph, const std::function<bool(CheckId)>& is_proved) {
  std::vector<std::set<CheckId>> checks(graph.shape.size());
  std::vector<std::pair<Node, CheckId>> pending;
  for (EdgeId id = 0; id < graph.commands.size(); ++id) {
    const Command& command = graph.commands[id];
    if (command.kind != Command::Kind::check || is_proved(command.index)) continue;
    pending.emplace_back(graph.shape.edges()[id].to, command.index);
  }
  while (!pending.empty()) {
    const auto [node, check] = pending.back();
    pending.pop_back();
    if (checks[node].size() == 2 || !checks[node].insert(check).second) continue;
    for (const EdgeId id : graph.shape.edges_from(node)) {
      pending.emplace_back(graph.shape.edges()[id].to, check);
    }
  }
  return checks;
}

std::string description_of(const Check& check) {
  return std::string("the ") + name_of(check.kind) + " check at " + std::to_string(check.at.line) +
         ":" + std::to_string(check.at.column);
}

}  // namespace

NoteTaker::NoteTaker(const w::Program& program, const Graph& graph)
    : program_(program),
      graph_(graph),
      is_unreachable_(graph.shape.size()),
      writes_(program.names.size()) {
  for (const Command& command : graph.commands) {
    if (!command.writes() || command.target.var() >= writes_.size()) continue;
    Writes& writes = writes_[command.target.var()];
    if (writes.unseen++ == 0) writes.first = program.statements[command.statement].at;
    if (command.takes_input() || command.target.sort() != Sort::integer) writes.values = {};
  }
  // These may be read before any assignment. Under `option strict` that run fails at once.
  for (const Var var : graph.start.live) {
    if (var < writes_.size() && !program.is_strict) writes_[var].values = {};
  }
}

// What holds in one expansion of a procedure need not hold in the others.
bool NoteTaker::speaks_for_source(const w::Statement& statement) const {
  if (!program_.is_expansion()) return true;
  return statement.chain == 0 && statement.origin != w::no_statement;
}

void NoteTaker::see(Node node, const State& state) {
  is_unreachable_[node] = state.is_bottom();
  for (const EdgeId id : graph_.shape.edges_from(node)) {
    const Command& command = graph_.commands[id];
    if (!command.writes() || command.target.var() >= writes_.size()) continue;
    Writes& writes = writes_[command.target.var()];
    --writes.unseen;
    if (writes.values.is_empty() || writes.values.is_point()) writes.nodes.push_back(node);
    if (!writes.values.is_empty() && !writes.values.is_point()) continue;
    if (const auto form = linear_form_of(command.value)) {
      writes.values = writes.values.join(state.bounds(*form));
    } else {
      State after = state;
      apply(graph_, command, after);
      writes.values = writes.values.join(after.bounds(LinearForm::variable(command.target.var())));
    }
  }
}

// One note for each stretch.
void NoteTaker::note_unreachable(std::vector<Observation>& notes) const {
  bool is_noted = false;
  for (Node node = 0; node < program_.statements.size(); ++node) {
    const w::Statement& statement = program_.statements[node];
    is_noted = is_noted && is_unreachable_[node];
    if (!is_unreachable_[node] || is_noted || !speaks_for_source(statement) ||
        statement.only_closes_a_block())
      continue;
    notes.push_back({{statement.at, "this statement is unreachable"}, {node}});
    is_noted = true;
  }
}

void NoteTaker::note_conditions(std::vector<Observation>& notes) const {
  for (EdgeId id = 0; id < graph_.commands.size(); ++id) {
    const Command& command = graph_.commands[id];
    const bool is_false_side = command.step == Step::else_branch || command.step == Step::loop_exit;
    if (!is_false_side || command.index != command.statement) continue;
    const w::Statement& statement = program_.statements[command.statement];
    if (!speaks_for_source(statement)) continue;
    // `while true` says what its author means.
    if (program_.terms[statement.value].kind <= w::Term::Kind::truth) continue;
    // The true side's step is two edges earlier, before the edge to where it leads.
    const bool never_true = is_unreachable_[graph_.shape.edges()[id - 2].from];
    const bool never_false = is_unreachable_[graph_.shape.edges()[id].from];
    if (never_true == never_false) continue;
    const std::string truth = never_true ? "false" : "true";
    notes.push_back(
        {{statement.at, "the condition is always " + truth}, {graph_.shape.edges()[id].from}});
  }
}

void NoteTaker::note_constants(std::vector<Observation>& notes) const {
  for (Var var = 0; var < writes_.size(); ++var) {
    const Writes& writes = writes_[var];
    if (writes.unseen > 0 || !writes.values.is_point() || program_.names[var].is_temporary)
      continue;
    const std::string text = "the variable '" + program_.names[var].text +
                             "' is constant: it is always " + writes.values.lower->str();
    notes.push_back({{writes.first, text}, writes.nodes});
  }
}

std::vector<Observation> NoteTaker::observations() const {
  std::vector<Observation> notes;
  note_unreachable(notes);
  note_conditions(notes);
  note_constants(notes);
  const std::size_t count = notes.size();
  notes.resize(std::min(count, most_notes));
  std::ranges::stable_sort(notes, {}, [](const Observation& note) { return note.message.at; });
  if (count > most_notes) {
    notes.push_back({{{}, std::to_string(count - most_notes) + " more such notes are left out"}});
  }
  return notes;
}

std::vector<Message> notes_from(const std::vector<Observation>& observations, const Graph& graph,
                                const std::function<bool(CheckId)>& is_proved) {
  if (observations.empty()) return {};
  const std::vector<std::set<CheckId>> doubts = unproved_checks_before(graph, is_proved);
  std::vector<Message> notes;
  for (const Observation& observation : observations) {
    std::set<CheckId> before;
    for (const Node node : observation.nodes) {
      before.insert(doubts[node].begin(), doubts[node].end());
    }
    Message& note = notes.emplace_back(observation.message);
    if (before.empty()) continue;
    note.text += "; this holds only for runs that pass ";
    note.text += before.size() > 1 ? "the failed or open checks before it"
                                   : description_of(graph.checks[*before.begin()]);
  }
  return notes;
}

}  // namespace polycert
