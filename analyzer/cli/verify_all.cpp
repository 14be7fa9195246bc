#include "analyzer/cli/verify_all.hpp"

#include <map>

#include "analyzer/cli/destinations.hpp"
#include "analyzer/cli/memory.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/cli/printer.hpp"
#include "analyzer/cli/verify_file.hpp"
#include "analyzer/frontend/while/line_ends.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert {

namespace {

// More than a worker gives its own children, and less than the second to which a timeout holds.
constexpr double seconds_of_grace = 0.8;

std::string why_unfinished(const IsolatedResult& result) {
  switch (result.end) {
    case IsolatedResult::End::timed_out: return "ran out of time; see --timeout";
    case IsolatedResult::End::out_of_memory: return "ran out of memory; " + memory_advice();
    default: return "crashed: " + result.diagnostics.substr(0, result.diagnostics.find('\n'));
  }
}

Report report_of(const IsolatedResult& result, const std::string& path, const Options& options) {
  if (!result.messages.empty()) return Wire::decode<Report>(result.messages.back());
  Report report = blank_report(path, options);
  report.notes.push_back({{}, why_unfinished(result)});
  report.seconds = result.seconds;
  return report;
}

// One refused output stops the whole call. A program that reads the reports gets one for each file.
int refuse(const std::vector<std::vector<Message>>& refusals, const Options& options) {
  Printer printer(options);
  for (std::size_t i = 0; i < refusals.size(); ++i) {
    if (refusals[i].empty() && options.format == Format::text) continue;
    Report report = blank_report(options.files[i], options);
    report.verdict = Verdict::error;
    report.errors = refusals[i];
    if (report.errors.empty()) {
      report.errors.push_back({{}, "not verified, since another file's output is refused"});
    }
    printer.print(std::move(report));
  }
  return options.format == Format::text ? static_cast<int>(Verdict::error) : printer.finish();
}

}  // namespace

int verify_all(const Options& options) {
  const std::vector<std::vector<Message>> refusals = refused_outputs(options);
  if (!std::ranges::all_of(refusals, &std::vector<Message>::empty))
    return refuse(refusals, options);
  limit_memory_of_children(options.memory_limit);
  Printer printer(options);
  std::map<std::size_t, Report> waiting;
  std::size_t printed = 0;
  const auto work = [&](std::size_t task, const Send& send) {
    Report report = verify_file(options.files[task], options);
    if (report.language == Language::w) {
      report.warnings = w::hidden_code_warnings(report.source);
      report.source = w::with_plain_line_ends(report.source);
    }
    const bool quotes_source = options.format == Format::html || options.format == Format::sarif;
    if (!quotes_source && report.errors.empty()) report.drop_sources();
    send(Wire::encode(report));
  };
  const auto done = [&](std::size_t task, const IsolatedResult& result) {
    Report report = report_of(result, options.files[task], options);
    note_stale_outputs(options, report);
    waiting.emplace(task, std::move(report));
    for (; waiting.contains(printed); ++printed) {
      printer.print(std::move(waiting.extract(printed).mapped()));
    }
  };
  run_pool({options.files.size(), options.jobs, options.timeout + seconds_of_grace, work, done,
            [&] { printer.show_progress(printed + waiting.size()); }});
  return printer.finish();
}

}  // namespace polycert
