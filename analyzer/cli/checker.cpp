#include "analyzer/cli/checker.hpp"

#include <nlohmann/json.hpp>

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
  const ProcessResult result =
      run_program({sibling_program("certcheck"), source_file.path(), certificate_file.path(),
                   "--language", language == Language::horn ? "smt2" : "w", "--format", "json",
                   "--timeout", std::to_string(std::max(deadline.seconds_left(), 0.01))},
                  deadline.shifted(seconds_of_grace));
  if (result.end == ProcessResult::End::timed_out) return no_answer("certcheck ran out of time");
  if (result.end == ProcessResult::End::out_of_memory)
    return no_answer("certcheck ran out of memory");
  if (result.end == ProcessResult::End::exited && result.status == could_not_start) {
    throw FileError(result.err + "; install it beside verify, or pass --no-check");
  }
  const auto json = nlohmann::json::parse(result.out, nullptr, false);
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
  return answer;
}

}  // namespace polycert
