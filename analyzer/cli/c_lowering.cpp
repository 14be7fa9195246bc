#include "analyzer/cli/c_lowering.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "analyzer/cli/memory.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert {

namespace {

constexpr const char* helper = "polycert-lower-c";

// A name that no program takes for an option.
std::string name_for_clang(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

std::vector<std::string> helper_command(const std::string& path, const COptions& options) {
  std::vector<std::string> command{sibling_program(helper), name_for_clang(path), "--wire",
                                   "--entry", options.entry};
  if (options.data_model == "ilp32") command.emplace_back("--ilp32");
  for (const std::string& kind : options.omitted_kinds()) {
    command.insert(command.end(), {"--without", kind});
  }
  std::ranges::copy(options.preprocessor_flags(), std::back_inserter(command));
  return command;
}

[[noreturn]] void explain_failure(const ProcessResult& result) {
  if (lacked_memory(result)) throw std::bad_alloc();
  if (result.end == ProcessResult::End::crashed) {
    throw FileError(fmt::format("{} ended on signal {}{}", helper, result.status,
                                has_address_limit() ? "; for memory, " + memory_advice() : ""));
  }
  const std::string cause = result.err.substr(0, result.err.find('\n'));
  if (result.status != could_not_start) throw FileError(cause);
  if (access(sibling_program(helper).c_str(), F_OK) == 0) {
    throw FileError(fmt::format("{} is there but cannot start: {}", helper, cause));
  }
  throw FileError(
      fmt::format("C needs {} beside verify: install libclang 19 (Debian's libclang-19-dev and "
                  "libclang-common-19-dev), then build Polycert again",
                  helper));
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

}  // namespace

std::optional<c::Translation> lower_c(Report& report, const Options& options,
                                      const Deadline& deadline) {
  const MemoryFile source(report.source);
  std::vector<std::string> command = helper_command(report.path, options.c);
  command.insert(command.end(), {"--text", source.path()});
  const ProcessResult result = run_program(command, deadline);
  if (result.end == ProcessResult::End::timed_out) {
    report.notes.push_back({{}, "the time ran out while the C was being lowered"});
    return std::nullopt;
  }
  if (result.end != ProcessResult::End::exited || result.status != 0) explain_failure(result);
  auto translation = Wire::decode<c::Translation>(result.out);
  if (!translation.refusal) return translation;
  // libclang survives a failed allocation, and tells of it only on standard error.
  if (lacked_memory(result)) throw std::bad_alloc();
  refuse(*translation.refusal, options, report);
}

}  // namespace polycert
