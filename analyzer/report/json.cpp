#include "analyzer/report/json.hpp"

#include <nlohmann/json.hpp>

namespace polycert {

namespace {

using Json = nlohmann::ordered_json;

Json placed(Json object, Position at) {
  if (at.line > 0) {
    object["line"] = at.line;
    object["column"] = at.column;
  }
  return object;
}

template <class T>
Json encode(const std::vector<T>& list);

Json encode(const Message& message) { return placed({{"message", message.text}}, message.at); }

Json encode(const Binding& input) {
  return placed({{"name", input.name}, {"value", input.value}}, input.at);
}

Json encode(const Counterexample::Step& step) {
  Json values = Json::object();
  for (const Binding& binding : step.values) values[binding.name] = binding.value;
  return placed({{"text", step.text}, {"values", values}}, step.at);
}

Json encode(const CheckResult& result) {
  Json object = placed({{"kind", name_of(result.check.kind)}}, result.check.at);
  object["status"] = name_of(result.status);
  if (const auto& run = result.counterexample) {
    object["counterexample"] = {{"inputs", encode(run->inputs)},
                                {"input_count", run->input_count},
                                {"steps", encode(run->steps)},
                                {"step_count", run->step_count}};
  }
  return object;
}

Json encode(const Invariant& invariant) {
  return placed({{"name", invariant.name}, {"invariant", invariant.text}}, invariant.at);
}

Json encode(const Point& point) {
  return placed({{"statement", point.statement}, {"invariant", point.invariant}}, point.at);
}

Json encode(const Timing& timing) { return {{"stage", timing.stage}, {"seconds", timing.seconds}}; }

template <class T>
Json encode(const std::vector<T>& list) {
  Json array = Json::array();
  for (const T& element : list) array.push_back(encode(element));
  return array;
}

}  // namespace

std::string to_json(const Report& report) {
  Json object = {{"file", report.path},
                 {"verdict", name_of(report.verdict)},
                 {"stage", report.stage},
                 {"checked", report.is_checked},
                 {"checks", encode(report.checks)},
                 {"invariants", encode(report.invariants)},
                 {"notes", encode(report.notes)},
                 {"errors", encode(report.errors)},
                 {"timings", encode(report.timings)},
                 {"seconds", report.seconds}};
  if (!report.points.empty()) object["points"] = encode(report.points);
  if (!report.certificate_path.empty()) object["certificate"] = report.certificate_path;
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace polycert
