#include "analyzer/cli/verify_all.hpp"

#include <map>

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
    case IsolatedResult::End::out_of_memory: return "ran out of memory; see --memory-limit";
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

}  // namespace

int verify_all(const Options& options) {
  limit_memory_of_children(options.memory_limit);
  Printer printer(options);
  std::map<std::size_t, Report> waiting;
  std::size_t printed = 0;
  const auto work = [&](std::size_t task, const Send& send) {
    Report report = verify_file(options.files[task], options);
    if (options.format != Format::html && report.errors.empty()) report.source.clear();
    if (report.language == Language::w) report.source = w::with_plain_line_ends(report.source);
    send(Wire::encode(report));
  };
  const auto done = [&](std::size_t task, const IsolatedResult& result) {
    waiting.emplace(task, report_of(result, options.files[task], options));
    for (; waiting.contains(printed); ++printed) {
      printer.print(std::move(waiting.extract(printed).mapped()));
    }
  };
  run_pool({options.files.size(), options.jobs, options.timeout + seconds_of_grace, work, done,
            [&] { printer.show_progress(printed + waiting.size()); }});
  return printer.finish();
}

}  // namespace polycert
