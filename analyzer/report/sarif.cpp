#include "analyzer/report/sarif.hpp"

#include <fmt/core.h>

#include <set>

#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/report/json_value.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

constexpr std::array<const char*, check_kind_names.size()> rule_descriptions{
    "An assertion must hold in every run.", "A division must be defined for its operands.",
    "An index must lie inside its array, and a length must not be negative.",
    "A literal or a result must fit its type.", "A variable must be written before it is read."};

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

Json location(const Report& report, Position at) {
  Json physical = {{"artifactLocation", {{"uri", uri_of(report.path)}}}};
  if (at.line > 0) physical["region"] = {{"startLine", at.line}, {"startColumn", at.column}};
  return {{"physicalLocation", physical}};
}

Json code_flow(const Report& report, const Counterexample& run) {
  Json steps = Json::array();
  std::uint64_t order = run.step_count - run.steps.size();
  for (const Counterexample::Step& step : run.steps) {
    Json state = Json::object();
    for (const Binding& binding : step.values) state[binding.name] = {{"text", binding.value}};
    Json place = location(report, step.at);
    place["message"] = message(step.text);
    steps.push_back({{"location", place}, {"state", state}, {"executionOrder", ++order}});
  }
  const std::string caption = fmt::format("A failing run: the last {} of {}", run.steps.size(),
                                          counted(run.step_count, "step"));
  return {{"message", message(caption)}, {"threadFlows", Json::array({{{"locations", steps}}})}};
}

Json result(const Report& report, const CheckResult& check) {
  std::string text = complaint(check);
  const auto& run = check.counterexample;
  if (run && !run->inputs.empty()) text += " on the inputs " + listed(run->inputs, inputs_shown);
  Json object = {{"ruleId", name_of(check.check.kind)},
                 {"ruleIndex", static_cast<int>(check.check.kind)},
                 {"level", check.status == Status::failed ? "error" : "warning"},
                 {"message", message(text)},
                 {"locations", Json::array({location(report, check.check.at)})}};
  if (run && !run->steps.empty()) object["codeFlows"] = Json::array({code_flow(report, *run)});
  return object;
}

// Whether all of them are mere notes.
bool add_notifications(const Report& report, Json& notifications) {
  bool is_successful = true;
  const auto notify = [&](const Message& said, std::string_view level) {
    is_successful = is_successful && level != "error";
    notifications.push_back({{"level", level},
                             {"message", message(said.text)},
                             {"locations", Json::array({location(report, said.at)})}});
  };
  for (const Message& note : report.notes) {
    notify(note, report.verdict == Verdict::unknown ? "warning" : "note");
  }
  for (const Message& error : report.errors) notify(error, "error");
  for (const Emission& emission : report.emissions) {
    if (!emission.failure.empty()) notify({{}, emission.failure}, "error");
  }
  return is_successful;
}

Json rules() {
  Json list = Json::array();
  for (std::size_t i = 0; i < check_kind_names.size(); ++i) {
    list.push_back(
        {{"id", check_kind_names[i]}, {"shortDescription", message(rule_descriptions[i])}});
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
    if (paths.insert(report.path).second) {
      artifacts.push_back(
          {{"location", {{"uri", uri_of(report.path)}}},
           {"properties", {{"verdict", name_of(report.verdict)}, {"summary", summary(report)}}}});
    }
    for (const CheckResult& check : report.checks) {
      if (check.status != Status::proved) results.push_back(result(report, check));
    }
    is_successful = add_notifications(report, notifications) && is_successful;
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
