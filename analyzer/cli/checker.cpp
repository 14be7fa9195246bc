#include "analyzer/cli/checker.hpp"

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "analyzer/cli/memory.hpp"
#include "analyzer/system/process.hpp"

namespace polycert {

namespace {

// For the checker to notice its own deadline and say what it has proved.
constexpr double seconds_of_grace = 0.2;

template <class Enum, std::size_t count>
Enum answered(const std::array<const char*, count>& names, const std::string& name) {
  const std::optional<Enum> value = named<Enum>(names, name);
  if (!value) throw std::runtime_error("certcheck answered '" + name + "'");
  return *value;
}

CheckerAnswer no_answer(const std::string& why) { return {Verdict::unknown, {}, {{{}, why}}}; }

}  // namespace

CheckerAnswer ask_checker(std::string_view source, Language language, std::string_view certificate,
                          const Deadline& deadline) {
  const MemoryFile source_file(source);
  const MemoryFile certificate_file(certificate);
  const std::string program = sibling_program("certcheck");
  const ProcessResult result =
      run_program({program, source_file.path(), certificate_file.path(), "--language",
                   language == Language::horn ? "smt2" : "w", "--format", "json", "--timeout",
                   std::to_string(std::max(deadline.seconds_left(), 0.01))},
                  deadline.shifted(seconds_of_grace));
  if (result.end == ProcessResult::End::timed_out) return no_answer("certcheck ran out of time");
  const auto json = nlohmann::json::parse(result.out, nullptr, false);
  if (!json.is_object() && lacked_memory(result)) {
    return no_answer("certcheck ran out of memory; " + memory_advice());
  }
  if (result.end == ProcessResult::End::exited && result.status == could_not_start) {
    const std::string cause = result.err.substr(0, result.err.find('\n'));
    const bool is_there = access(program.c_str(), F_OK) == 0;
    throw FileError(is_there ? "certcheck is there but cannot start: " + cause
                             : cause + "; install it beside verify, or pass --no-check");
  }
  if (!json.is_object()) return no_answer("certcheck gave no answer: " + result.err);
  CheckerAnswer answer{answered<Verdict>(verdict_names, json.at("verdict"))};
  for (const auto& check : json.at("checks")) {
    answer.checks.push_back({{{check.at("line"), check.at("column")},
                              answered<CheckKind>(check_kind_names, check.at("kind"))},
                             answered<Status>(status_names, check.at("status"))});
  }
  for (const auto& text : json.value("messages", nlohmann::json::array())) {
    std::string message = text;
    // The paths of files in memory mean nothing to the user.
    for (const auto& [file, name] :
         {std::pair{&source_file, "source:"}, {&certificate_file, "certificate:"}}) {
      const std::string path = file->path() + ":";
      if (message.starts_with(path)) message.replace(0, path.size(), name);
    }
    answer.messages.push_back({{}, "certcheck: " + message});
  }
  // Where it runs out of time or memory, only its summary says so.
  if (answer.verdict == Verdict::unknown && answer.messages.empty()) {
    const std::string advice = has_address_limit() ? "; for memory, " + memory_advice() : "";
    answer.messages.push_back({{}, "certcheck: " + json.value("summary", "no answer") + advice});
  }
  return answer;
}

}  // namespace polycert
