#include "analyzer/cli/c_file.hpp"

#include "analyzer/cli/c_lowering.hpp"
#include "analyzer/cli/destinations.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/cli/provenance.hpp"
#include "analyzer/cli/verify_program.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/c_harness.hpp"
#include "analyzer/report/c_report.hpp"

namespace polycert {

namespace {

void write_harness(const c::Translation& translation, const CRuns& runs, const Options& options,
                   Report& report) {
  const Output& output = options.harness;
  if (report.verdict != Verdict::unsafe) {
    report.notes.push_back({{}, "no harness is written, since there is no counterexample"});
    return;
  }
  const CRun& run = *std::ranges::find_if(runs, &CRun::counts);
  const c::Options request = request_for(options.units_of(report.path), options.c);
  const Harness harness = harness_of(translation, run, request, output.path);
  emit(output, harness.text, report);
  report.notes.push_back({{}, "build the harness with: " + harness.command});
  for (const std::string& limit : harness.limits) report.notes.push_back({{}, limit});
}

}  // namespace

std::string program_of_c(Report& report, const Deadline& deadline) {
  const std::optional<c::Translation> translation = lower_c(report, report.source, {}, deadline);
  if (!translation) throw OutOfTime();
  return translation->text;
}

void verify_c(Report& report, std::string_view bytes, const Options& options,
              const Deadline& deadline) {
  const Stopwatch lowering;
  std::optional<c::Translation> translation = lower_c(report, bytes, options, deadline);
  if (!translation) return;
  const std::vector<Output> outputs = outputs_of(report.path, options);
  for (const c::File& file : translation->files) refuse_outputs_on(file.path, outputs);
  const std::vector<CUnit> units = options.units_of(report.path);
  if (options.certificate.is_wanted) {
    add_record(record_of(units, options.c, *translation), *translation);
  }

  Report lowered{report.path, Language::w, translation->text};
  lowered.notes = report.notes;
  lowered.timings.push_back({"lowering", lowering.seconds()});
  // They would speak of statements and variables that the lowering made up.
  Options without_notes = options;
  without_notes.settings.takes_notes = false;
  CRuns runs;
  std::optional<std::string> certificate;
  try {
    certificate =
        verify_program(lowered, without_notes, deadline,
                       [&](const w::Program& program, const std::vector<Integer>& inputs) {
                         return runs.emplace_back(replay(*translation, program, inputs)).counts();
                       });
  } catch (const InputError& error) {
    refuse_in_c(*translation, error);
  }
  report =
      in_terms_of_c(std::move(lowered), std::move(report.source), *translation, units.size(), runs);
  report.omitted_kinds = options.c.omitted_kinds();
  if (certificate && options.certificate.is_wanted) {
    emit_together({{lowered_output(report.path, options), translation->text},
                   {options.certificate, *certificate}},
                  report);
  }
  if (options.harness.is_wanted) write_harness(*translation, runs, options, report);
}

}  // namespace polycert
