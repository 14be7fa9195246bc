#include "analyzer/cli/c_file.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "analyzer/cli/inputs.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/cli/verify_program.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/c_harness.hpp"
#include "analyzer/report/c_report.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert {

namespace {

constexpr const char* helper = "polycert-lower-c";

// A name that no program takes for an option.
std::string name_for_clang(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

std::vector<std::string> preprocessor_flags(const COptions& options) {
  std::vector<std::string> flags;
  flags.reserve(options.include_folders.size() + options.definitions.size());
  for (const std::string& folder : options.include_folders) flags.push_back("-I" + folder);
  for (const std::string& definition : options.definitions) flags.push_back("-D" + definition);
  return flags;
}

std::vector<std::string> helper_command(const std::string& path, const COptions& options) {
  std::vector<std::string> command{sibling_program(helper), name_for_clang(path), "--wire",
                                   "--entry", options.entry};
  if (options.data_model == "ilp32") command.emplace_back("--ilp32");
  for (const char* kind : check_kind_names) {
    if (options.checks.empty() || std::ranges::count(options.checks, kind) > 0) continue;
    command.insert(command.end(), {"--without", kind});
  }
  std::ranges::copy(preprocessor_flags(options), std::back_inserter(command));
  return command;
}

// Nothing if the time runs out.
std::optional<c::Translation> translate(const Report& report, const COptions& options,
                                        const Deadline& deadline) {
  const MemoryFile source(report.source);
  std::vector<std::string> command = helper_command(report.path, options);
  command.insert(command.end(), {"--text", source.path()});
  const ProcessResult result = run_program(command, deadline);
  if (result.end == ProcessResult::End::timed_out) return std::nullopt;
  if (result.end == ProcessResult::End::out_of_memory) throw std::bad_alloc();
  if (result.end == ProcessResult::End::crashed) {
    throw FileError(fmt::format("{} ended on signal {}", helper, result.status));
  }
  if (result.status == could_not_start) {
    throw FileError(
        fmt::format("C needs {} beside verify: install libclang 19 (Debian's libclang-19-dev and "
                    "libclang-common-19-dev), then build Polycert again",
                    helper));
  }
  if (result.status != 0) throw FileError(result.err.substr(0, result.err.find('\n')));
  return Wire::decode<c::Translation>(result.out);
}

// An error in a header is shown there, except in a table or to programs, which go by the C file.
[[noreturn]] void refuse(const c::Message& refusal, const Options& options, Report& report) {
  if (refusal.file == name_for_clang(report.path)) throw InputError(refusal.at, refusal.text);
  if (options.format != Format::text || options.is_batch) {
    throw FileError(fmt::format("{}:{}:{}: {}", refusal.file, refusal.at.line, refusal.at.column,
                                refusal.text));
  }
  report.path = refusal.file;
  report.source = decode_source(read_bytes(refusal.file, limits::file_bytes));
  throw InputError(refusal.at, refusal.text);
}

// `verify --emit-harness *.c` is easily typed, since the other --emit flags take no file.
bool holds_other_code(const std::string& path) {
  std::error_code error;
  if (language_by_name(path) != Language::c || !std::filesystem::is_regular_file(path, error))
    return false;
  std::string text;
  std::getline(std::ifstream(path), text, '\0');
  return text.find('{') != std::string::npos && !is_harness(text);
}

void write_harness(const c::Translation& translation, const CRuns& runs, const Options& options,
                   Report& report) {
  const Output& output = options.harness;
  if (report.verdict != Verdict::unsafe) {
    report.notes.push_back({{}, "no harness is written, since there is no counterexample"});
    return;
  }
  if (holds_other_code(output.path)) {
    report.emissions.push_back(
        {output.kind, output.path, "the harness would overwrite the C code in " + output.path});
    return;
  }
  const CRun& run = *std::ranges::find(runs, nullptr, &CRun::rests_on);
  std::vector<std::string> flags = preprocessor_flags(options.c);
  if (options.c.data_model == "ilp32") flags.emplace_back("-m32");
  const Harness harness = harness_of(translation, run, std::move(flags), report.path, output.path);
  emit(output, harness.text, report);
  report.notes.push_back({{}, "build the harness with: " + harness.command});
  for (const std::string& limit : harness.limits) report.notes.push_back({{}, limit});
}

}  // namespace

std::string program_of_c(Report& report, const Deadline& deadline) {
  const std::optional<c::Translation> translation = translate(report, {}, deadline);
  if (!translation) throw OutOfTime();
  if (translation->refusal) refuse(*translation->refusal, {}, report);
  return translation->text;
}

std::optional<std::string> verify_c(Report& report, const Options& options,
                                    const Deadline& deadline) {
  const Stopwatch lowering;
  const std::optional<c::Translation> translation = translate(report, options.c, deadline);
  if (!translation) {
    report.notes.push_back({{}, "the time ran out while the C was being lowered"});
    return std::nullopt;
  }
  if (translation->refusal) refuse(*translation->refusal, options, report);

  Report lowered{report.path, Language::w, translation->text};
  lowered.timings.push_back({"lowering", lowering.seconds()});
  // They would speak of statements and variables that the lowering made up.
  Options without_notes = options;
  without_notes.settings.takes_notes = false;
  CRuns runs;
  std::optional<std::string> certificate;
  try {
    certificate = verify_program(
        lowered, without_notes, deadline,
        [&](const w::Program& program, const std::vector<Integer>& inputs) {
          return !runs.emplace_back(replay(*translation, program, inputs)).is_doubtful();
        });
  } catch (const InputError& error) {
    throw InputError(position_in_c(*translation, error.at), error.what());
  }
  report = in_terms_of_c(std::move(lowered), std::move(report.source), *translation, runs);
  if (options.certificate.is_wanted) {
    // Standard input has no name to put it beside.
    const std::string path = report.path != "-"                ? ""
                             : options.certificate.path == "-" ? "stdin.w"
                                                               : options.certificate.path + ".w";
    emit({"lowered program", ".w", true, path}, translation->text, report);
  }
  if (options.harness.is_wanted) write_harness(*translation, runs, options, report);
  return certificate;
}

}  // namespace polycert
