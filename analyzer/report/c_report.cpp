#include "analyzer/report/c_report.hpp"

#include <fmt/core.h>

#include <set>

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/unreachable.hpp"

namespace polycert {

namespace {

using Role = c::Origin::Role;
using InputKind = c::Input::Kind;

constexpr std::size_t longest_line = 200;

bool is_name_character(char c) {
  return c == '_' || std::isalnum(c & 0xFF) != 0 || (c & 0x80) != 0;
}

// Names, numbers and single other characters.
std::vector<std::string> pieces_of(const std::string& text) {
  std::vector<std::string> pieces;
  for (const char c : text) {
    if (pieces.empty() || !is_name_character(c) || !is_name_character(pieces.back().back())) {
      pieces.emplace_back();
    }
    pieces.back() += c;
  }
  return pieces;
}

// The whole, unless it is a conjunction.
std::vector<std::string> conjuncts_in(const std::string& formula) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < formula.size(); ++i) {
    depth += formula[i] == '(' ? 1 : formula[i] == ')' ? -1 : 0;
    if (depth == 0 && (formula[i] == '|' || formula[i] == ':')) return {formula};
    if (depth > 0 || formula.compare(i, 3, " & ") != 0) continue;
    parts.push_back(formula.substr(start, i - start));
    start = i + 3;
  }
  parts.push_back(formula.substr(start));
  return parts;
}

class Rewriter {
 public:
  Rewriter(const c::Translation& translation, const std::string& source)
      : translation_(translation), source_(source) {
    for (const c::Variable& variable : translation.variables) {
      variables_.emplace(variable.name, &variable);
      declared_.emplace(variable.function, variable.c_name);
    }
  }

  // Inlining gives one place in the C many checks; it has the worst status among them.
  std::vector<CheckResult> checks(const std::vector<CheckResult>& lowered,
                                  const CRuns& runs) const {
    const auto is_from_c = [&](const CheckResult& result) {
      return origin_of(translation_, result.check.at).role == Role::check;
    };
    const bool is_explained = std::ranges::any_of(
        lowered, [&](const CheckResult& r) { return is_from_c(r) && r.status != Status::proved; });
    std::map<Check, CheckResult> merged;
    for (const CheckResult& result : lowered) {
      if (origin_of(translation_, result.check.at).role == Role::probe) continue;
      // The others, such as a division by 2, cannot fail: they show only if nothing else is open.
      if (!is_from_c(result) && (result.status == Status::proved || is_explained)) continue;
      const c::Origin& origin = origin_of(translation_, result.check.at);
      const Check check{origin.at, is_from_c(result) ? origin.kind : result.check.kind};
      CheckResult& kept =
          merged.try_emplace(check, CheckResult{check, Status::proved}).first->second;
      if (worse(kept.status, result.status) == kept.status) continue;
      kept.status = result.status;
      const auto run = std::ranges::find(runs, result.check, &CRun::failed);
      if (result.counterexample && run != runs.end()) {
        kept.counterexample = counterexample(*result.counterexample, *run);
      }
    }
    std::vector<CheckResult> results;
    results.reserve(merged.size());
    for (auto& [check, result] : merged) results.push_back(std::move(result));
    return results;
  }

  std::string formula(const std::string& text, const c::Origin& origin) const {
    std::vector<std::string> pieces = pieces_of(text);
    rename(pieces, origin);
    std::string renamed;
    for (const std::string& piece : pieces) renamed += piece;
    return renamed;
  }

  // One point for each visit to a line of the C. A loop's line shows the loop's invariant.
  std::vector<Point> points(const std::vector<Point>& lowered) const {
    std::vector<Point> points;
    for (const Point& point : lowered) {
      if (point.at.line == 0) {
        points.push_back({.invariant = formula(without_temporaries(point.invariant), {})});
        continue;
      }
      const std::string& statement = point.statement;
      if (statement == "fi" || statement == "od" || statement == "else" ||
          statement.ends_with(':')) {
        continue;
      }
      const c::Origin& origin = origin_of(translation_, point.at);
      if (!points.empty() && points.back().at.line == origin.at.line) {
        if (!statement.starts_with("while ")) continue;
        points.pop_back();
      }
      points.push_back({origin.at, point.depth, line(origin.at),
                        formula(without_temporaries(point.invariant), origin)});
    }
    return points;
  }

 private:
  const c::Variable* find(const std::string& name) const {
    const auto found = variables_.find(name);
    return found == variables_.end() ? nullptr : found->second;
  }

  std::string line(Position at) const {
    const std::string_view text = line_of(source_, at.line);
    return std::string(
        text.substr(std::min(text.find_first_not_of(" \t"), text.size()), longest_line));
  }

  std::string without_temporaries(const std::string& formula) const {
    const auto is_temporary = [&](const std::string& name) {
      return find(name) != nullptr && find(name)->is_temporary;
    };
    std::string kept;
    for (const std::string& part : conjuncts_in(formula)) {
      if (std::ranges::none_of(pieces_of(part), is_temporary)) {
        kept += (kept.empty() ? "" : " & ") + part;
      }
    }
    return kept.empty() && !formula.empty() ? "true" : kept;
  }

  // Where C names clash, those of other functions are qualified, and the rest stay numbered.
  void rename(std::vector<std::string>& names, const c::Origin& origin) const {
    std::map<std::string, std::set<const c::Variable*>> namesakes;
    for (const std::string& name : names) {
      if (const c::Variable* variable = find(name)) namesakes[variable->c_name].insert(variable);
    }
    const std::string running = origin.functions.empty() ? "" : origin.functions.back();
    for (std::string& name : names) {
      const c::Variable* variable = find(name);
      if (variable == nullptr || variable->c_name.empty()) continue;
      const std::set<const c::Variable*>& others = namesakes[variable->c_name];
      if (std::ranges::count(others, variable->function, &c::Variable::function) > 1) continue;
      const bool is_hidden = others.size() > 1 || declared_.contains({running, variable->c_name});
      const bool is_qualified = is_hidden && variable->function != running;
      name = (is_qualified ? variable->function + "::" : "") + variable->c_name;
    }
  }

  // The initialised C variables of the running function, then of its callers, then the globals.
  std::vector<Binding> values(const std::vector<Binding>& lowered, const c::Origin& origin) const {
    std::vector<std::string> owners(origin.functions.rbegin(), origin.functions.rend());
    owners.emplace_back();
    std::vector<std::string> names;
    std::vector<Binding> values;
    for (const std::string& owner : owners) {
      for (const Binding& binding : lowered) {
        const std::size_t end = std::min(binding.name.find_first_of(".["), binding.name.size());
        const c::Variable* variable = find(binding.name.substr(0, end));
        if (variable == nullptr || variable->c_name.empty() || variable->function != owner)
          continue;
        const auto flag = std::ranges::find(lowered, variable->flag, &Binding::name);
        const bool is_unset = flag != lowered.end() && flag->value == "0";
        if (is_unset || (binding.name.ends_with(".len") && binding.value == "0")) continue;
        names.push_back(variable->name);
        values.push_back({binding.name.substr(end), binding.value});
      }
    }
    rename(names, origin);
    for (std::size_t i = 0; i < values.size(); ++i) values[i].name.insert(0, names[i]);
    return values;
  }

  Counterexample counterexample(const Counterexample& lowered, const CRun& run) const {
    Counterexample result{.step_count = run.steps};
    for (const CRun::Taken& taken : run.inputs) {
      const InputKind kind = taken.input().kind;
      if (kind >= InputKind::approximation || ++result.input_count > Counterexample::most_inputs)
        continue;
      result.inputs.push_back({taken.name() + (kind == InputKind::call ? "()" : ""),
                               taken.value.str(), taken.origin->at});
    }
    for (const Counterexample::Step& step : lowered.steps) {
      const c::Origin& origin = origin_of(translation_, step.at);
      if (!result.steps.empty() && result.steps.back().at.line == origin.at.line) {
        // The last step shows the values with which the check fails.
        if (&step != &lowered.steps.back()) continue;
        result.steps.pop_back();
      }
      result.steps.push_back({origin.at, line(origin.at), values(step.values, origin)});
    }
    return result;
  }

  const c::Translation& translation_;
  const std::string& source_;
  std::map<std::string, const c::Variable*> variables_;
  std::set<std::pair<std::string, std::string>> declared_;  // Functions and C names.
};

void add_notes_on(const CRun& run, const c::Translation& translation, std::vector<Message>& notes) {
  const auto add = [&](const Message& note) {
    const auto is_same = [&](const Message& m) { return m.at == note.at && m.text == note.text; };
    if (std::ranges::none_of(notes, is_same)) notes.push_back(note);
  };
  if (run.is_doubtful()) {
    return add({position_in_c(translation, run.failed.at),
                fmt::format("a run fails here, but it rests on {} at line {}, which is taken to be "
                            "arbitrary",
                            run.rests_on->input->name, run.rests_on->at.line)});
  }
  for (const CRun::Taken& taken : run.inputs) {
    if (taken.input().kind == InputKind::order && taken.value != 0) {
      add({taken.origin->at,
           "the failing run does not evaluate these operands in the usual order"});
    }
  }
}

}  // namespace

Position position_in_c(const c::Translation& translation, Position at) {
  if (at.line == 0 || at.line > translation.origins.size()) return {};
  return origin_of(translation, at).at;
}

Report in_terms_of_c(Report lowered, std::string source, const c::Translation& translation,
                     const CRuns& runs) {
  Report report = std::move(lowered);
  report.language = Language::c;
  report.source = std::move(source);
  const Rewriter rewriter(translation, report.source);
  report.unreachable = unreachable_in_c(report.checks, translation, report.source);
  report.checks = rewriter.checks(report.checks, runs);
  report.points = rewriter.points(report.points);
  for (Invariant& invariant : report.invariants) {
    const c::Origin& origin = origin_of(translation, invariant.at);
    invariant.at = origin.at;
    invariant.text = rewriter.formula(invariant.text, origin);
    if (!invariant.plot) continue;
    for (std::string& name : invariant.plot->variables) name = rewriter.formula(name, origin);
  }
  for (Message& error : report.errors) error.at = position_in_c(translation, error.at);

  std::vector<Message> notes{
      {{}, "the lowering from C to .w is trusted: certcheck checks the .w program, not the C"}};
  for (const c::Message& note : translation.notes) notes.push_back({note.at, note.text});
  for (const Message& note : report.notes) {
    notes.push_back({position_in_c(translation, note.at), note.text});
  }
  for (const CRun& run : runs) add_notes_on(run, translation, notes);
  report.notes = std::move(notes);
  return report;
}

}  // namespace polycert
