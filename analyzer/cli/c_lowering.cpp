#include "analyzer/cli/c_lowering.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cassert>
#include <filesystem>
#include <map>

#include "analyzer/cli/inputs.hpp"
#include "analyzer/cli/memory.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert {

namespace {

constexpr const char* helper = "polycert-lower-c";

// A name that no program takes for an option or a response file.
std::string name_for_clang(const std::string& path) {
  return path.starts_with('-') || path.starts_with('@') ? "./" + path : path;
}

struct Machine {
  std::string target;
  bool is_ilp32 = false;
  bool operator==(const Machine&) const = default;
};

// The command line's choice goes before a database's.
Machine machine_of(const CUnit& unit, const COptions& options) {
  Machine machine{options.target, options.data_model == "ilp32"};
  if (machine != Machine()) return machine;
  for (const auto& [kind, value] : unit.flags) {
    if (kind != CompilerFlag::Kind::target) continue;
    if (value == "-m32") {
      machine.is_ilp32 = true;
    } else {
      machine.target = value;
    }
  }
  return machine;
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
  throw FileError(fmt::format(
      "C needs {} beside verify: install Clang 19's libraries (Debian's libclang-19-dev, "
      "libclang-cpp19, llvm-19-dev and libclang-common-19-dev), then build Polycert again",
      helper));
}

// An error in another file is shown there, except in a table or to programs, which go by the first.
[[noreturn]] void refuse(const c::Message& refusal, const Options& options, Report& report) {
  const auto& [file, at, text] = refusal;
  if (file.empty() || file == name_for_clang(report.path)) throw InputError(at, text);
  std::error_code ignored;
  if (options.format != Format::text || options.is_batch || at.line == 0 ||
      !std::filesystem::is_regular_file(file, ignored)) {
    throw FileError(at.line == 0 ? fmt::format("{}: {}", file, text)
                                 : fmt::format("{}:{}:{}: {}", file, at.line, at.column, text));
  }
  report.path = file;
  report.source = decode_source(read_bytes(file, limits::file_bytes));
  throw InputError(at, text);
}

}  // namespace

c::Options request_for(const std::vector<CUnit>& units, const COptions& options) {
  const Machine machine = machine_of(units.front(), options);
  c::Options request{.entries = options.entries,
                     .repeats = options.repeats,
                     .target = machine.target,
                     .is_ilp32 = machine.is_ilp32,
                     .allocation_can_fail = !options.allocation_never_fails};
  for (const std::string& kind : options.omitted_kinds()) {
    if (const auto known = named<CheckKind>(check_kind_names, kind))
      request.left_out.push_back(*known);
  }
  for (const CUnit& unit : units) {
    if (machine_of(unit, options) != machine) {
      throw FileError(
          fmt::format("{} and {} are compiled for different machines; choose with --target",
                      units.front().path, unit.path));
    }
    CompilerFlags flags = unit.flags;
    flags.insert(flags.end(), options.flags.begin(), options.flags.end());
    request.units.push_back({name_for_clang(unit.path), "", words_of(flags)});
  }
  return request;
}

std::optional<c::Translation> lower_c(Report& report, std::string_view bytes,
                                      const Options& options, const Deadline& deadline) {
  const std::vector<CUnit> units = options.units_of(report.path);
  c::Options request = request_for(units, options.c);
  // Clang gets a copy of each unit that it cannot read as it lies.
  std::map<std::size_t, std::string> originals;
  std::vector<MemoryFile> copies;
  for (std::size_t i = 0; i < units.size(); ++i) {
    const std::string& path = units[i].path;
    try {
      std::string original = i == 0 ? std::string(bytes) : read_input(path);
      const std::string text = i == 0 ? report.source : decode_source(original);
      std::error_code ignored;
      const bool is_plain = !is_stream(path) && std::filesystem::is_regular_file(path, ignored) &&
                            std::filesystem::file_size(path, ignored) == original.size();
      if (i > 0 && is_plain && text == original) continue;
      request.units[i].text_path = copies.emplace_back(text).path();
      originals.emplace(i, std::move(original));
    } catch (const InputError& error) {
      refuse({path, error.at, error.what()}, options, report);
    } catch (const FileError& error) {
      refuse({request.units[i].path, {}, error.what()}, options, report);
    }
  }

  const MemoryFile encoded(Wire::encode(request));
  const ProcessResult result =
      run_program({sibling_program(helper), "--request", encoded.path(), "--wire"}, deadline);
  if (result.end == ProcessResult::End::timed_out) {
    report.notes.push_back({{}, "the time ran out while the C was being lowered"});
    return std::nullopt;
  }
  if (result.end != ProcessResult::End::exited || result.status != 0) explain_failure(result);
  auto translation = Wire::decode<c::Translation>(result.out);
  if (translation.refusal) {
    // Clang survives a failed allocation, and tells of it only on standard error.
    if (lacked_memory(result)) throw std::bad_alloc();
    refuse(*translation.refusal, options, report);
  }
  assert(translation.files.size() >= units.size());
  for (c::File& file : translation.files) {
    if (file.path.starts_with("./") && !file.path.starts_with(".//")) file.path.erase(0, 2);
  }
  for (std::size_t i = 0; i < units.size(); ++i) translation.files[i].path = units[i].path;
  for (auto& [i, original] : originals) translation.files[i].bytes = std::move(original);
  return translation;
}

}  // namespace polycert
