// A certificate is judged against a fresh lowering, which is sound whatever was stored. Only where
// an older lowering made it does the stored program stand in, and then every hash must agree.
#include "analyzer/cli/recheck_c.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <filesystem>
#include <map>

#include "analyzer/cli/c_lowering.hpp"
#include "analyzer/cli/destinations.hpp"
#include "analyzer/cli/provenance.hpp"
#include "analyzer/cli/recheck.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/c_report.hpp"
#include "analyzer/report/text.hpp"
#include "analyzer/system/command.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr const char* advice = "make new evidence with --emit-cert";
constexpr unsigned first_version_with_pointers = 3;

// Nothing if it cannot be read.
std::optional<std::string> contents_of(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  try {
    return read_bytes(path == "-" ? "./-" : path, limits::file_bytes);
  } catch (const FileError&) {
    return std::nullopt;
  }
}

// Empty if it is in an encoding that no `.w` program has.
std::string decoded(std::string_view bytes) {
  try {
    return decode_source(bytes);
  } catch (const InputError&) {
    return {};
  }
}

// As on the command line, and the same for options that mean the same.
std::string spelled(const COptions& options) {
  std::vector<std::string> words;
  if (const auto omitted = options.omitted_kinds(); !omitted.empty()) {
    const COptions complement{.checks = omitted};
    words.push_back(fmt::format("--checks {}", fmt::join(complement.omitted_kinds(), ",")));
  }
  if (options.entries != COptions().entries || options.repeats) {
    std::vector<std::string> names(options.entries.size());
    std::ranges::transform(options.entries, names.begin(), shell_word);
    words.push_back(fmt::format("--entry {}", fmt::join(names, ",")));
  }
  if (options.repeats) words.emplace_back("--repeat");
  if (options.allocation_never_fails) words.emplace_back("--malloc-never-fails");
  if (!options.target.empty()) words.push_back("--target=" + options.target);
  if (options.data_model != COptions().data_model) {
    words.push_back("--data-model " + options.data_model);
  }
  for (const std::string& flag : words_of(options.flags)) words.push_back(shell_word(flag));
  return words.empty() ? "no options" : fmt::format("{}", fmt::join(words, " "));
}

COptions actual_options(const Record& record, const std::string& source) {
  COptions options = record.options;
  options.flags = actual_flags(options.flags, source);
  return options;
}

std::vector<CUnit> actual_units(const Record& record, const std::string& source) {
  std::vector<CUnit> units;
  for (const Record::File& file : record.sources) {
    units.push_back({units.empty() ? source : actual_path(file.path, source),
                     actual_flags(file.flags, source)});
  }
  return units;
}

// A lowering that lacked a kind of check could not leave it out.
COptions as_of(unsigned version, COptions options) {
  if (version >= first_version_with_pointers || options.checks.empty()) return options;
  options.checks.insert(options.checks.end(), {"pointer", "conversion"});
  return options;
}

void compare_sources(const Record& stored, const Record& today, const std::string& source,
                     std::vector<std::string>& changes) {
  std::map<std::string, const Record::File*> earlier;
  for (const Record::File& file : std::span(stored.sources).subspan(1)) earlier[file.path] = &file;
  for (const Record::File& file : today.sources) {
    const bool is_first = &file == today.sources.data();
    const std::string path = is_first ? source : actual_path(file.path, source);
    const Record::File* before = is_first ? stored.sources.data() : earlier[file.path];
    if (!is_first) earlier.erase(file.path);
    if (before == nullptr) {
      changes.push_back(path + " is newly linked");
    } else if (before->sha256 != file.sha256) {
      changes.push_back(path + " has changed");
    } else if (before->flags != file.flags) {
      changes.push_back(path + " has other options");
    }
  }
  for (const auto& [path, file] : earlier) {
    changes.push_back(actual_path(path, source) + " is no longer linked");
  }
}

// What is no longer as `stored` says. A header that is read only today may hide an earlier one.
std::vector<std::string> changes_since(const Record& stored, const Record& today,
                                       const c::Translation& fresh, const std::string& source) {
  std::vector<std::string> changes;
  if (spelled(stored.options) != spelled(as_of(stored.version, today.options)) &&
      spelled(stored.options) != spelled(today.options)) {
    changes.push_back("it was made with " + spelled(actual_options(stored, source)));
  }
  compare_sources(stored, today, source, changes);
  for (const Record::File& header : stored.headers) {
    const std::string path = actual_path(header.path, source);
    const std::optional<std::string> bytes = contents_of(path);
    if (bytes && sha256_of(*bytes) == header.sha256) continue;
    changes.push_back(path + (bytes ? " has changed" : " is gone"));
  }
  for (const c::File& header : std::span(fresh.files).subspan(today.sources.size())) {
    // The system's own headers depend on how the front end calls Clang.
    std::error_code ignored;
    const bool is_fixed =
        header.path.starts_with("/usr/") || !std::filesystem::exists(header.path, ignored);
    if (header.is_system && is_fixed) continue;
    const std::string path = recorded_path(header.path, source);
    if (std::ranges::count(stored.headers, path, &Record::File::path) > 0) continue;
    changes.push_back(header.path + " is newly included");
  }
  return changes;
}

// Each of its checks has its kind and C position in a comment, such as "// bounds at 3:11".
c::Translation translation_of_stored(const std::string& text, const c::Translation& fresh) {
  c::Translation translation{
      .text = text, .files = {fresh.files.front()}, .assumed_functions = fresh.assumed_functions};
  for (const std::string& line : printable_lines(text)) {
    c::Origin& origin = translation.origins.emplace_back();
    for (std::size_t kind = 0; kind < check_kind_names.size(); ++kind) {
      const std::string remark = fmt::format("  // {} at ", check_kind_names[kind]);
      const std::size_t start = line.find(remark);
      if (start == std::string::npos) continue;
      Position& at = origin.site.at;
      std::sscanf(&line[start + remark.size()], "%9u:%9u", &at.line, &at.column);
      origin.written = origin.site;
      origin.role = c::Origin::Role::check;
      origin.kind = static_cast<CheckKind>(kind);
    }
  }
  return translation;
}

void judge_against(const c::Translation& translation, bool is_fresh, const Options& options,
                   const Deadline& deadline, Report& report) {
  Report lowered{report.path, Language::w, translation.text};
  lowered.notes = report.notes;
  lowered.timings = report.timings;
  CRuns runs;
  const RunFilter counts = [&](const w::Program& program, const std::vector<Integer>& inputs) {
    return runs.emplace_back(replay(translation, program, inputs)).counts();
  };
  try {
    recheck(lowered, options, deadline, is_fresh ? counts : nullptr);
  } catch (const InputError& error) {
    refuse_in_c(translation, error);
  }
  report = in_terms_of_c(std::move(lowered), std::move(report.source), translation,
                         options.units_of(translation.files[0].path).size(), runs);
  report.omitted_kinds = options.c.omitted_kinds();
}

// The certificate may be right for the program that it was made for, so it is not called invalid.
void withhold_verdict(const std::string& why, Report& report) {
  report.verdict = Verdict::unknown;
  report.checks.clear();
  report.notes.insert(report.notes.end(), report.errors.begin(), report.errors.end());
  report.errors.clear();
  report.notes.push_back({{}, fmt::format("{}; {}", why, advice)});
}

}  // namespace

void recheck_c(Report& report, std::string_view bytes, const Options& given,
               const Deadline& deadline) {
  const std::string path = lowered_output(report.path, given).path;
  const std::optional<std::string> contents = contents_of(path);
  const std::string stored = decoded(contents.value_or(""));
  std::optional<Record> record = read_record(stored);
  if (record && record->version > c::lowering_version) record.reset();
  const auto note = [&](const std::string& text) { report.notes.push_back({{}, text}); };

  // Options on the command line are the whole question: the record adds nothing to them.
  Options options = given;
  if (record && !given.names_c_options) {
    options.c = actual_options(*record, report.path);
    if (options.c != COptions()) note(path + " records the options " + spelled(options.c));
    if (given.project.units.empty()) options.project.units = actual_units(*record, report.path);
    if (given.project.units.empty() && record->sources.size() > 1) {
      note(fmt::format("{} records a program of {} files", path, record->sources.size()));
    }
  }
  const Stopwatch lowering;
  const std::optional<c::Translation> fresh = lower_c(report, bytes, options, deadline);
  if (!fresh) return;
  report.timings.push_back({"lowering", lowering.seconds()});
  report.stage = recheck_stage;

  if (!record) {
    judge_against(*fresh, true, options, deadline, report);
    const std::string lack = path + (contents ? " has no hashes that this version can read"
                                              : " is missing, and with it the hashes");
    if (report.verdict <= Verdict::unsafe) {
      return note(lack + ", but the certificate fits a fresh lowering");
    }
    return withhold_verdict("cannot tell whether the evidence is for today's source: " + lack +
                                ", and a fresh lowering with " + spelled(options.c) +
                                " does not settle it",
                            report);
  }

  const Record today = record_of(options.units_of(report.path), options.c, *fresh);
  std::vector<std::string> changes = changes_since(*record, today, *fresh, report.path);
  if (!is_unedited(stored)) changes.push_back(path + " has been edited");
  const std::string changed = fmt::format("{}", fmt::join(changes, "; "));
  if (record->version == c::lowering_version) {
    judge_against(*fresh, true, options, deadline, report);
    if (changes.empty()) return;
    if (report.verdict <= Verdict::unsafe) {
      return note("the certificate still fits a fresh lowering, although " + changed);
    }
    auto& messages = report.verdict == Verdict::error ? report.errors : report.notes;
    messages.push_back({{}, fmt::format("the evidence is stale: {}; {}", changed, advice)});
  } else if (changes.empty()) {
    note(
        fmt::format("an older lowering (version {}) made the evidence: the hashes agree, so the "
                    "stored {} is checked, and that lowering is trusted",
                    record->version, path));
    judge_against(translation_of_stored(stored, *fresh), false, options, deadline, report);
    if (record->version >= first_version_with_pointers) return;
    note("that lowering had no checks of the kinds pointer and conversion; " + std::string(advice));
  } else {
    withhold_verdict("the evidence is stale, and an older lowering made it: " + changed, report);
  }
}

}  // namespace polycert
