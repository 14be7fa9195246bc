#include "analyzer/report/c_report.hpp"

#include <fmt/core.h>

#include <set>

#include "analyzer/report/c_formulas.hpp"
#include "analyzer/report/c_harness_library.hpp"
#include "analyzer/report/c_places.hpp"
#include "analyzer/report/c_values.hpp"
#include "analyzer/report/unreachable.hpp"

namespace polycert {

namespace {

using Role = c::Origin::Role;
using InputKind = c::Input::Kind;

constexpr std::size_t most_doubts = 5;

void add_once(const Message& message, std::vector<Message>& messages) {
  const auto is_same = [&](const Message& m) {
    return m.at == message.at && m.text == message.text;
  };
  if (std::ranges::none_of(messages, is_same)) messages.push_back(message);
}

std::string doubt_of(const c::Origin& origin) {
  return origin.doubt.empty() ? "this operation" : origin.doubt;
}

// Those that the line names come first, since few are shown.
std::vector<Binding> by_interest(std::vector<Binding> values, const std::string& line) {
  const std::vector<std::string> pieces = pieces_of(line);
  std::stable_partition(values.begin(), values.end(), [&](const Binding& value) {
    return std::ranges::count(pieces, value.name.substr(0, value.name.find_first_of(".['-"))) > 0;
  });
  return values;
}

class Rewriter {
 public:
  Rewriter(const c::Translation& translation, const CRuns& runs, CPlaces& places)
      : translation_(translation), runs_(runs), places_(places), formulas_(translation) {}

  void rewrite(Report& report) {
    std::vector<const c::Origin*> open_guesses;
    for (const CheckResult& result : report.checks) {
      const c::Origin& origin = origin_of(translation_, result.check.at);
      if (result.status == Status::proved || origin.role == Role::probe) continue;
      if (!is_from_c(translation_, result.check)) open_guesses.push_back(&origin);
    }
    const std::vector<CheckResult> lowered = std::move(report.checks);
    report.checks = checks(lowered, open_guesses.empty());
    report.unreachable.clear();
    if (open_guesses.empty()) {
      for (const c::Location& site : unreachable_in_c(lowered, translation_)) {
        report.unreachable.push_back(places_.position_of(site));
      }
    }
    report.points = points(report.points, report.invariants);
    rewrite_invariants(report.invariants);
    for (Message& error : report.errors) error.at = places_.site_of(error.at);
    report.notes = notes(report.notes);
    if (report.verdict == Verdict::unknown) warn_of(open_guesses, report.warnings);
  }

 private:
  // One place in the C may have many checks; it has the worst status among them. A run that fails a
  // guess goes on in the C, so nothing is proved unless every guess is.
  std::vector<CheckResult> checks(const std::vector<CheckResult>& lowered, bool covers_all_runs) {
    std::map<std::tuple<c::Location, CheckKind, Position>, CheckResult> merged;
    for (const CheckResult& result : lowered) {
      if (!is_from_c(translation_, result.check)) continue;
      const c::Origin& origin = origin_of(translation_, result.check.at);
      const CheckResult fresh{.check = {places_.position_of(origin.site), origin.kind},
                              .status = Status::proved,
                              .in_header = places_.in_header(origin)};
      CheckResult& kept =
          merged.try_emplace({origin.site, origin.kind, fresh.in_header}, fresh).first->second;
      if (worse(kept.status, result.status) == kept.status) continue;
      kept.status = result.status;
      const auto run = std::ranges::find_if(
          runs_, [&](const CRun& r) { return r.failed == result.check && r.counts(); });
      if (result.status == Status::failed && run != runs_.end()) {
        kept.counterexample = counterexample(*run);
      }
    }
    std::vector<CheckResult> results;
    results.reserve(merged.size());
    for (auto& [key, result] : merged) {
      result.is_conditional = !covers_all_runs && result.status == Status::proved;
      if (result.is_conditional) result.status = Status::open;
      results.push_back(std::move(result));
    }
    return results;
  }

  // One point for each line of the C, in their order. A loop's line shows the loop's invariant.
  std::vector<Point> points(const std::vector<Point>& lowered,
                            const std::vector<Invariant>& invariants) {
    std::set<Position> cuts;
    for (const Invariant& invariant : invariants) cuts.insert(invariant.at);
    const auto text_of = [&](const Point& point, const std::string& running) {
      return formulas_.renamed(formulas_.without_temporaries(point.invariant), running);
    };
    std::map<std::uint32_t, Point> by_line;
    std::map<std::uint32_t, std::string_view> owners;  // The library's loops lie on them too.
    bool is_after_cut = false;
    for (const Point& point : lowered) {
      if (point.at.line == 0) {
        by_line[UINT32_MAX] = {.invariant = text_of(point, "")};
        continue;
      }
      const std::string& statement = point.statement;
      const c::Origin& origin = origin_of(translation_, point.at);
      const bool is_loop =
          std::exchange(is_after_cut, statement.ends_with(':') && cuts.contains(point.at));
      if (statement == "fi" || statement == "od" || statement == "else" ||
          statement.ends_with(':') || statement.starts_with("procedure ") ||
          origin.site.at.line == 0 || origin.function.empty() || origin.written != origin.site) {
        continue;
      }
      const Position at = places_.position_of(origin.site);
      const auto [known, is_new] = by_line.try_emplace(at.line);
      if (!is_new && !(is_loop && owners[at.line] == origin.function)) continue;
      owners[at.line] = origin.function;
      known->second = {at, places_.indentation_at(origin.site) / 2, places_.line_at(origin.site),
                       text_of(point, origin.function)};
    }
    std::vector<Point> points;
    points.reserve(by_line.size());
    for (auto& [line, point] : by_line) points.push_back(std::move(point));
    return points;
  }

  void rewrite_invariants(std::vector<Invariant>& invariants) {
    for (Invariant& invariant : invariants) {
      const std::string& running = origin_of(translation_, invariant.at).function;
      invariant.at = places_.site_of(invariant.at);
      invariant.text = formulas_.renamed(invariant.text, running);
      if (!invariant.plot) continue;
      for (std::string& name : invariant.plot->variables) name = formulas_.renamed(name, running);
    }
  }

  // The function or scalar parameter whose type the input has, if there is one.
  const c::Symbol* symbol_of(const c::Input& input) const {
    const auto find_in = [&](const std::vector<c::Symbol>& symbols) {
      const auto found = std::ranges::find(symbols, input.name, &c::Symbol::name);
      return found == symbols.end() ? nullptr : &*found;
    };
    if (input.kind == InputKind::call) return find_in(translation_.undefined);
    if (input.kind != InputKind::parameter || input.address) return nullptr;
    return running_entry_ != nullptr ? find_in(running_entry_->parameters) : nullptr;
  }

  Binding input(const CRun::Taken& taken) {
    const c::Input& input = *taken.input;
    Binding shown{taken.name(), taken.value.str(), places_.position_of(taken.origin->site)};
    if (input.kind == InputKind::call || input.kind == InputKind::library) shown.name += "()";
    const c::Symbol* symbol = symbol_of(input);
    if (const std::uint32_t bits = symbol != nullptr ? symbol->float_bits : taken.float_bits) {
      shown.value = floating_text(taken.value, bits);
    } else if (symbol != nullptr && symbol->type == "void *" && taken.value.is_zero()) {
      shown.value = "NULL";
    } else if (input.kind == InputKind::library && is_allocator(input.name)) {
      shown.value = taken.value.is_zero() ? "a new object" : "NULL";
    } else if (input.kind == InputKind::entry) {
      const auto& entries = translation_.entry_points;
      const bool is_call = taken.value > 0 && taken.value <= std::ssize(entries);
      running_entry_ = is_call ? &entries[taken.value.small() - 1] : nullptr;
      shown = {"entry", is_call ? running_entry_->function.name : "none"};
    }
    return shown;
  }

  Counterexample counterexample(const CRun& run) {
    Counterexample result{.step_count = run.step_count};
    running_entry_ = translation_.entry_points.empty() ? nullptr : translation_.entry_points.data();
    for (const CRun::Taken& taken : run.inputs) {
      const InputKind kind = taken.input->kind;
      if (kind == InputKind::order || kind == InputKind::approximation) continue;
      if (++result.input_count <= Counterexample::most_inputs)
        result.inputs.push_back(input(taken));
    }
    for (const auto& [origin, values] : run.steps) {
      const Position in_header = places_.in_header(*origin);
      const std::string line = places_.line_at(in_header.line > 0 ? origin->written : origin->site);
      result.steps.push_back(
          {places_.position_of(origin->site), line, by_interest(values, line), in_header});
    }
    for (const auto& [origin, callee] : run.calls) {
      result.calls.push_back({callee, places_.position_of(origin->written)});
    }
    return result;
  }

  void add_notes_on(const CRun& run, std::vector<Message>& notes) {
    const Position failed = places_.site_of(run.failed.at);
    if (run.fails_guess) {
      add_once({failed, "a run comes here that the lowering cannot follow: " +
                            doubt_of(origin_of(translation_, run.failed.at))},
               notes);
    } else if (const c::Origin* source = run.rests_on) {
      const bool is_near = source->site.file == origin_of(translation_, run.failed.at).site.file;
      add_once(
          {failed, fmt::format("a run fails here, but it rests on {} at {}{}, which is taken "
                               "to be arbitrary",
                               source->input.value().name,
                               is_near ? "line " : translation_.files[source->site.file].path + ":",
                               source->site.at.line)},
          notes);
    }
    for (const CRun::Taken& taken : run.inputs) {
      if (!run.counts() || taken.input->kind != InputKind::order || taken.value == 0) continue;
      add_once({places_.position_of(taken.origin->site),
                "the failing run does not evaluate these operands in the usual order"},
               notes);
    }
  }

  std::vector<Message> notes(const std::vector<Message>& lowered) {
    std::vector<Message> notes{
        {{}, "the lowering from C to .w is trusted: certcheck checks the .w program, not the C"}};
    for (const c::Message& note : translation_.notes) notes.push_back(places_.message(note));
    if (!translation_.assumed_functions.empty()) {
      notes.push_back({{},
                       "the assumed functions have no body, and are taken to return any value and "
                       "to write only what their arguments reach"});
    }
    for (const Message& note : lowered) add_once({places_.site_of(note.at), note.text}, notes);
    for (const CRun& run : runs_) add_notes_on(run, notes);
    return notes;
  }

  void warn_of(const std::vector<const c::Origin*>& open_guesses, std::vector<Message>& warnings) {
    for (const c::Origin* origin : open_guesses) {
      if (warnings.size() == most_doubts) break;
      add_once(
          {places_.position_of(origin->site),
           "it is not proved that the lowering can follow every run here: " + doubt_of(*origin)},
          warnings);
    }
  }

  const c::Translation& translation_;
  const CRuns& runs_;
  CPlaces& places_;
  const CFormulas formulas_;
  const c::EntryPoint* running_entry_ = nullptr;  // While a run's inputs are shown.
};

}  // namespace

void refuse_in_c(const c::Translation& translation, const InputError& error) {
  const bool has_place = error.at.line > 0 && error.at.line <= translation.origins.size();
  const c::Location site = has_place ? origin_of(translation, error.at).site : c::Location();
  if (site.file == 0) throw InputError(site.at, error.what());
  throw InputError({}, fmt::format("{}:{}:{}: {}", translation.files[site.file].path, site.at.line,
                                   site.at.column, error.what()));
}

Report in_terms_of_c(Report lowered, std::string source, const c::Translation& translation,
                     std::size_t unit_count, const CRuns& runs) {
  Report report = std::move(lowered);
  report.language = Language::c;
  report.assumed_functions = translation.assumed_functions;
  CPlaces places(translation, unit_count, std::move(source));
  Rewriter(translation, runs, places).rewrite(report);
  places.move_sources_to(report);
  return report;
}

}  // namespace polycert
