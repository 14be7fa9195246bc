#include "analyzer/cli/verify_file.hpp"

#include "analyzer/cli/verify_program.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

Language language_of(const std::string& path) {
  const std::string name = lower_case(path);
  if (name.ends_with(".w") || name == "-") return Language::w;
  throw FileError("cannot tell the language: the name must end in .w, .smt2 or .c");
}

void emit(const std::string& certificate, const Options& options, Report& report) {
  if (!options.emits_certificate && options.certificate_file.empty()) return;
  const std::string path =
      options.certificate_file.empty() ? report.path + ".cert" : options.certificate_file;
  write_atomically(path, certificate);
  report.certificate_path = path;
}

}  // namespace

Report verify_file(const std::string& path, const Options& options) {
  const Stopwatch stopwatch;
  const Deadline deadline = Deadline::after(options.timeout);
  Report report{path};
  const auto refuse = [&](Position at, const char* text) {
    report.verdict = Verdict::error;
    report.errors = {{at, text}};
  };
  try {
    report.language = language_of(path);
    report.source = decode_source(read_bytes(path, limits::file_bytes));
    if (const auto certificate = verify_program(report, options, deadline)) {
      emit(*certificate, options, report);
    }
  } catch (const InputError& error) {
    refuse(error.at, error.what());
  } catch (const FileError& error) {
    refuse({}, error.what());
  }
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace polycert
