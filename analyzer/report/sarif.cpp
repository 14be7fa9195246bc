#include "analyzer/report/sarif.hpp"

#include <fmt/core.h>

#include <set>

#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/report/json_value.hpp"
#include "analyzer/report/line_hashes.hpp"
#include "analyzer/report/sarif_rules.hpp"
#include "analyzer/report/source_lines.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

constexpr const char* help_on_levels =
    " An error has a run that fails, shown as its code flow. A warning is a check that was neither "
    "proved nor refuted, which a longer --timeout may decide.";

std::string uri_of(const std::string& path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const unsigned char c : path) {
    const bool is_plain = std::isalnum(c) != 0 || c == '/' || c == '.' || c == '-' || c == '_';
    uri += is_plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return uri;
}

// In a message, braces make a placeholder and "](" makes a link.
Json message(const std::string& text) {
  std::string plain;
  for (const char c : printable(text)) {
    if (c == '{' || c == '}') plain += c;
    if (c == '(' && plain.ends_with(']')) plain += ' ';
    plain += c;
  }
  return {{"text", plain}};
}

// The parts of the log that speak of one file.
class FileLog {
 public:
  explicit FileLog(const Report& report)
      : report_(report), lines_(report.source), hashes_(line_hashes(report.source)) {}

  void add_results(Json& results) const {
    for (const CheckResult& check : report_.checks) {
      if (report_.is_finding(check)) results.push_back(result(check));
    }
    for (const Position at : report_.unreachable) {
      results.push_back(result(unreachable_rule, "warning", unreachable_warning, at));
    }
  }

  // Whether none of them is an error. A limit that was reached is a warning.
  bool add_notifications(Json& notifications) const {
    bool is_successful = true;
    const auto notify = [&](const Message& said, std::string_view level) {
      is_successful = is_successful && level != "error";
      notifications.push_back({{"level", level},
                               {"message", message(said.text)},
                               {"locations", Json::array({location(said.at)})}});
    };
    for (const Message& note : report_.notes) {
      notify(note, report_.verdict == Verdict::unknown ? "warning" : "note");
    }
    for (const Message& warning : report_.warnings) notify(warning, "warning");
    for (const Message& error : report_.errors) notify(error, "error");
    for (const Emission& emission : report_.emissions) {
      if (!emission.failure.empty()) notify({{}, emission.failure}, "error");
    }
    return is_successful;
  }

 private:
  Json location(Position at) const {
    Json physical = {{"artifactLocation", {{"uri", uri_of(report_.path)}}}};
    if (at.line > 0) {
      const Position end = lines_.end_of_token(at);
      physical["region"] = {{"startLine", at.line},
                            {"startColumn", at.column},
                            {"endLine", end.line},
                            {"endColumn", end.column}};
    }
    return {{"physicalLocation", physical}};
  }

  Json code_flow(const Counterexample& run) const {
    Json steps = Json::array();
    std::uint64_t order = run.step_count - run.steps.size();
    for (const Counterexample::Step& step : run.steps) {
      Json state = Json::object();
      for (const Binding& binding : step.values) state[binding.name] = {{"text", binding.value}};
      Json place = location(step.at);
      place["message"] = message(step.text);
      steps.push_back({{"location", place}, {"state", state}, {"executionOrder", ++order}});
    }
    const std::string caption = fmt::format("A failing run: the last {} of {}", run.steps.size(),
                                            counted(run.step_count, "step"));
    return {{"message", message(caption)}, {"threadFlows", Json::array({{{"locations", steps}}})}};
  }

  Json result(std::size_t rule, const char* level, const std::string& text, Position at) const {
    Json object = {{"ruleId", sarif_rules[rule].id},
                   {"ruleIndex", rule},
                   {"level", level},
                   {"message", message(text)},
                   {"locations", Json::array({location(at)})}};
    if (at.line == 0 || at.line > hashes_.size()) return object;
    // The column tells apart the results on one line, and does not change with the indentation.
    const std::uint32_t column = at.column - 1 - lines_.indentation(at.line);
    object["partialFingerprints"] = {
        {"primaryLocationLineHash", hashes_[at.line - 1]},
        {"primaryLocationStartColumnFingerprint", std::to_string(column)}};
    return object;
  }

  Json result(const CheckResult& check) const {
    std::string text = complaint(check);
    const auto& run = check.counterexample;
    if (run && !run->inputs.empty()) text += " on the inputs " + listed(run->inputs, inputs_shown);
    Json object =
        result(static_cast<std::size_t>(check.check.kind),
               check.status == Status::failed ? "error" : "warning", text, check.check.at);
    if (run && !run->steps.empty()) object["codeFlows"] = Json::array({code_flow(*run)});
    return object;
  }

  const Report& report_;
  const SourceLines lines_;
  const std::vector<std::string> hashes_;
};

Json rules() {
  Json list = Json::array();
  for (const SarifRule& rule : sarif_rules) {
    const std::string more = list.size() == unreachable_rule ? "" : help_on_levels;
    list.push_back({{"id", rule.id},
                    {"shortDescription", message(rule.summary)},
                    {"fullDescription", message(rule.description)},
                    {"help", message(rule.help + more)}});
  }
  return list;
}

}  // namespace

std::string to_sarif(const std::vector<Report>& reports, const std::string& version) {
  std::set<std::string> paths;
  Json artifacts = Json::array();
  Json results = Json::array();
  Json notifications = Json::array();
  bool is_successful = true;
  for (const Report& report : reports) {
    // The schema forbids a repeated artifact, and a file can be named twice.
    if (!paths.insert(report.path).second) continue;
    artifacts.push_back(
        {{"location", {{"uri", uri_of(report.path)}}},
         {"properties", {{"verdict", name_of(report.verdict)}, {"summary", summary(report)}}}});
    const FileLog file(report);
    file.add_results(results);
    is_successful = file.add_notifications(notifications) && is_successful;
  }
  const Json invocation = {{"executionSuccessful", is_successful},
                           {"toolExecutionNotifications", notifications}};
  const Json run = {
      {"tool", {{"driver", {{"name", "Polycert"}, {"version", version}, {"rules", rules()}}}}},
      {"invocations", Json::array({invocation})},
      {"columnKind", "unicodeCodePoints"},
      {"artifacts", artifacts},
      {"results", results}};
  const Json log = {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                    {"version", "2.1.0"},
                    {"runs", Json::array({run})}};
  return written(log, 2) + "\n";
}

}  // namespace polycert
