#include "analyzer/report/sarif.hpp"

#include <fmt/core.h>

#include <map>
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
  explicit FileLog(const Report& report) : report_(report) {
    const auto add = [&](const std::string& source) {
      files_.emplace(&source, File{SourceLines(source), line_hashes(source)});
    };
    add(report.source);
    std::ranges::for_each(report.other_files, add, &OtherFile::source);
  }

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
  struct File {
    SourceLines lines;
    std::vector<std::string> hashes;
  };

  Json location(Position position) const {
    const Place place = report_.place_of(position);
    Json physical = {{"artifactLocation", {{"uri", uri_of(place.path)}}}};
    if (const Position at = place.at; at.line > 0) {
      const Position end = files_.at(&place.source).lines.end_of_token(at);
      physical["region"] = {{"startLine", at.line},
                            {"startColumn", at.column},
                            {"endLine", end.line},
                            {"endColumn", end.column}};
    }
    return {{"physicalLocation", physical}};
  }

  Json location(Position at, const std::string& text) const {
    Json place = location(at);
    place["message"] = message(text);
    return place;
  }

  Json stack(const CheckResult& check) const {
    Json frames = Json::array({{{"location", location(check.shown_at())}}});
    for (const Counterexample::Call& call : check.counterexample->calls) {
      frames.push_back({{"location", location(call.at, "the call of " + call.function)}});
    }
    return {{"frames", frames}};
  }

  Json code_flow(const Counterexample& run) const {
    Json steps = Json::array();
    std::uint64_t order = run.step_count - run.steps.size();
    for (const Counterexample::Step& step : run.steps) {
      Json state = Json::object();
      for (const Binding& binding : step.values) state[binding.name] = {{"text", binding.value}};
      const Json place = location(step.in_header.line > 0 ? step.in_header : step.at, step.text);
      steps.push_back({{"location", place}, {"state", state}, {"executionOrder", ++order}});
    }
    const std::string caption = fmt::format("A failing run: the last {} of {}", run.steps.size(),
                                            counted(run.step_count, "step"));
    return {{"message", message(caption)}, {"threadFlows", Json::array({{{"locations", steps}}})}};
  }

  Json result(std::size_t rule, const char* level, const std::string& text,
              Position position) const {
    Json object = {{"ruleId", sarif_rules[rule].id},
                   {"ruleIndex", rule},
                   {"level", level},
                   {"message", message(text)},
                   {"locations", Json::array({location(position)})}};
    const Place place = report_.place_of(position);
    const Position at = place.at;
    const File& file = files_.at(&place.source);
    if (at.line == 0 || at.line > file.hashes.size()) return object;
    // The column tells apart the results on one line, and does not change with the indentation.
    const std::uint32_t column = at.column - 1 - file.lines.indentation(at.line);
    object["partialFingerprints"] = {
        {"primaryLocationLineHash", file.hashes[at.line - 1]},
        {"primaryLocationStartColumnFingerprint", std::to_string(column)}};
    return object;
  }

  Json result(const CheckResult& check) const {
    std::string text = complaint(check);
    const auto& run = check.counterexample;
    if (run && !run->inputs.empty())
      text += " on the inputs " + listed(run->inputs, inputs_shown, report_);
    Json object =
        result(static_cast<std::size_t>(check.check.kind),
               check.status == Status::failed ? "error" : "warning", text, check.shown_at());
    if (check.in_header.line > 0) {
      object["relatedLocations"] = Json::array({location(check.check.at, call_note)});
    }
    if (run && !run->calls.empty()) object["stacks"] = Json::array({stack(check)});
    if (run && !run->steps.empty()) object["codeFlows"] = Json::array({code_flow(*run)});
    return object;
  }

  const Report& report_;
  std::map<const std::string*, File> files_;  // By the report's sources.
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
    Json properties = {{"verdict", name_of(report.verdict)}, {"summary", summary(report)}};
    if (report.language == Language::c) properties["assumed_functions"] = report.assumed_functions;
    artifacts.push_back({{"location", {{"uri", uri_of(report.path)}}}, {"properties", properties}});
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
