#include "analyzer/report/json.hpp"

#include "analyzer/report/json_value.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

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
  if (result.status != Status::proved) object["message"] = complaint(result);
  if (const auto& run = result.counterexample) {
    object["counterexample"] = {{"inputs", encode(run->inputs)},
                                {"input_count", run->input_count},
                                {"steps", encode(run->steps)},
                                {"step_count", run->step_count}};
  }
  return object;
}

Json encode(const Plot::Row& row) { return Json::array({row.a, row.b, row.c, row.modulus}); }

Json encode(const Plot::View& view) {
  Json pieces = Json::array();
  for (const auto& rows : view.pieces) pieces.push_back(encode(rows));
  return {{"x", view.x}, {"y", view.y}, {"pieces", pieces}};
}

Json encode(const Plot::Sample& sample) {
  return {{"visit", sample.visit}, {"values", sample.values}};
}

Json encode(const Invariant& invariant) {
  Json object = placed({{"name", invariant.name}, {"invariant", invariant.text}}, invariant.at);
  if (const auto& plot = invariant.plot) {
    object["plot"] = {{"variables", plot->variables},
                      {"views", encode(plot->views)},
                      {"samples", encode(plot->samples)}};
  }
  return object;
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

Json encode(const Report& report) {
  if (report.precondition) {
    return {{"file", report.path},
            {"precondition", *report.precondition},
            {"points", encode(report.points)},
            {"notes", encode(report.notes)},
            {"warnings", encode(report.warnings)}};
  }
  Json object = {{"file", report.path},
                 {"verdict", name_of(report.verdict)},
                 {"summary", summary(report)},
                 {"stage", report.stage},
                 {"checked", report.is_checked},
                 {"checks", encode(report.checks)},
                 {"omitted_kinds", report.omitted_kinds},
                 {"invariants", encode(report.invariants)},
                 {"warnings", encode(report.warnings)},
                 {"notes", encode(report.notes)},
                 {"errors", encode(report.errors)},
                 {"timings", encode(report.timings)},
                 {"seconds", report.seconds}};
  for (const Position at : report.unreachable) {
    object["warnings"].push_back(encode(Message{at, unreachable_warning}));
  }
  if (!report.model.empty()) object["model"] = report.model;
  if (!report.points.empty()) object["points"] = encode(report.points);
  for (const Emission& emission : report.emissions) {
    if (emission.failure.empty()) {
      object[emission.kind] = emission.path;
    } else {
      object["errors"].push_back(encode(Message{{}, emission.failure}));
    }
  }
  return object;
}

}  // namespace

std::string to_json(const Report& report) { return written(encode(report)) + "\n"; }

std::string to_json_with_sources(const std::vector<Report>& reports) {
  Json array = Json::array();
  for (const Report& report : reports) {
    array.push_back(encode(report));
    array.back()["source"] = printable_lines(report.source);
  }
  return written(array);
}

}  // namespace polycert
