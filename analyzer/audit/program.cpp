#include "analyzer/audit/program.hpp"

#include <fmt/format.h>

#include "analyzer/audit/precision_loss.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/program_model.hpp"

namespace polycert::audit {

namespace {

// `verify` gets this share of the time; with an open check it would use all that it is given.
constexpr double share_of_stages = 0.2;

void audit_stages(const ToolResult& result, const Settings& settings, bool has_replay, Log& log) {
  const std::string with = settings.is_alone() ? "With this analysis alone" : "With all its stages";
  if (result.verdict == Verdict::error)
    throw InputError({}, "verify refuses it:" + result.messages);
  if (result.verdict == Verdict::invalid) {
    log.add(Grade::unsound,
            fmt::format("Unsound: certcheck rejects the certificate (stage: {}){}{}", result.stage,
                        has_replay ? ". The steps above are sound, so the fault is in a later "
                                     "stage, the front end or the certificate's writer"
                                   : "",
                        result.messages));
  } else if (result.verdict == Verdict::unknown) {
    log.add(has_replay ? Grade::remark : Grade::undecided,
            with + ", verify answers unknown, and certcheck rejects nothing.");
  } else {
    log.say(fmt::format("{}, verify answers {} (stage: {}), and certcheck agrees.", with,
                        name_of(result.verdict), result.stage));
  }
}

std::string summary_of(const Log& log, bool has_replay) {
  if (log.outcome() == Outcome::unsound) return "the first fault is named above";
  if (log.outcome() == Outcome::undecided) return "no fault was found, but not all was decided";
  if (!has_replay) return "the result is certified";
  return "every step is sound; precision was lost in " +
         counted(log.count(Grade::imprecise), "place");
}

}  // namespace

Analysis analysis_of(const Settings& settings) {
  return {settings.first_stage_name(),
          [settings](const Graph& graph) { return first_stage(graph, settings); }};
}

void audit_analysis(const std::string& source, const Analysis& analysis, const Deadline& deadline,
                    Log& log) {
  const w::Program parsed = w::parse(source);
  const ProgramModel model(parsed);
  model.require_graph();
  const w::Program& program = model.program();
  const Graph& graph = model.graph();
  analysis.forward(graph);  // Refuses bad predicates here, and not in the child.
  log.say("Replaying the forward analysis: " + analysis.name +
          ". It forgets a variable once nothing reads it.");
  log.isolate("the replay", deadline, [&](Log& inner) {
    const GraphSemantics semantics(program, graph);
    const Forward forward = analysis.forward(graph);
    Oracle oracle(deadline);
    const std::optional<FinalStates> replay =
        validate_steps(semantics, forward, oracle, deadline, inner);
    try {
      if (replay) explain_precision_loss(semantics, forward, *replay, oracle, inner);
    } catch (const OutOfTime&) {
      inner.say("The time ran out before every loss of precision was found.");
    }
  });
}

void audit_file(const std::string& source, Language language, const Settings& settings,
                const Toolchain& toolchain, const Deadline& deadline, Log& log) {
  const bool has_replay =
      language == Language::w && !(settings.predicates && settings.domains.empty());
  const double seconds = (has_replay ? share_of_stages : 1) * deadline.seconds_left();
  if (has_replay) {
    audit_analysis(source, analysis_of(settings), deadline.shifted(-seconds), log);
  } else if (language == Language::horn) {
    horn::read(source);
    log.say("Horn clauses have no statements to replay: only the result is checked.");
  } else {
    w::parse(source);
    log.say("Predicate abstraction has no domain to replay: only the result is checked.");
  }
  if (log.outcome() != Outcome::unsound) {
    const bool is_replay_sound = has_replay && log.outcome() == Outcome::clean;
    audit_stages(toolchain.verify(source, language, settings, seconds), settings, is_replay_sound,
                 log);
  }
  log.conclude(summary_of(log, has_replay));
}

}  // namespace polycert::audit
