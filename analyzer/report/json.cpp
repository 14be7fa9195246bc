#include "analyzer/report/json.hpp"

#include "analyzer/report/json_value.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

// The parts of one report.
class Parts {
 public:
  explicit Parts(const Report& report) : report_(report) {}

  Json encode(const Message& message) const {
    return placed({{"message", message.text}}, message.at);
  }

  Json encode(const Binding& input) const {
    return placed({{"name", input.name}, {"value", input.value}}, input.at);
  }

  Json encode(const Counterexample::Step& step) const {
    Json values = Json::object();
    for (const Binding& binding : step.values) values[binding.name] = binding.value;
    Json object = placed({{"text", step.text}, {"values", values}}, step.at);
    if (step.in_header.line > 0) object["header"] = placed({}, step.in_header);
    return object;
  }

  Json encode(const Counterexample::Call& call) const {
    return placed({{"function", call.function}}, call.at);
  }

  Json encode(const CheckResult& result) const {
    Json object = placed({{"kind", name_of(result.check.kind)}}, result.check.at);
    object["status"] = name_of(result.status);
    if (report_.language == Language::c) object["file"] = report_.place_of(result.check.at).path;
    if (result.in_header.line > 0) object["header"] = placed({}, result.in_header);
    if (result.status != Status::proved) object["message"] = complaint(result);
    if (const auto& run = result.counterexample) {
      object["counterexample"] = {{"inputs", encode(run->inputs)},
                                  {"input_count", run->input_count},
                                  {"steps", encode(run->steps)},
                                  {"step_count", run->step_count}};
      if (report_.language == Language::c) object["counterexample"]["calls"] = encode(run->calls);
    }
    return object;
  }

  Json encode(const Plot::Row& row) const {
    return Json::array({row.a, row.b, row.c, row.modulus});
  }

  Json encode(const Plot::View& view) const {
    Json pieces = Json::array();
    for (const auto& rows : view.pieces) pieces.push_back(encode(rows));
    return {{"x", view.x}, {"y", view.y}, {"pieces", pieces}};
  }

  Json encode(const Plot::Sample& sample) const {
    return {{"visit", sample.visit}, {"values", sample.values}};
  }

  Json encode(const Invariant& invariant) const {
    Json object = placed({{"name", invariant.name}, {"invariant", invariant.text}}, invariant.at);
    if (const auto& plot = invariant.plot) {
      object["plot"] = {{"variables", plot->variables},
                        {"views", encode(plot->views)},
                        {"samples", encode(plot->samples)}};
    }
    return object;
  }

  Json encode(const Point& point) const {
    return placed({{"statement", point.statement}, {"invariant", point.invariant}}, point.at);
  }

  Json encode(const Timing& timing) const {
    return {{"stage", timing.stage}, {"seconds", timing.seconds}};
  }

  template <class T>
  Json encode(const std::vector<T>& list) const {
    Json array = Json::array();
    for (const T& element : list) array.push_back(encode(element));
    return array;
  }

 private:
  Json placed(Json object, Position at) const {
    if (at.line == 0) return object;
    const Place place = report_.place_of(at);
    object["line"] = place.at.line;
    object["column"] = place.at.column;
    if (!place.is_in_first) object["file"] = place.path;
    return object;
  }

  const Report& report_;
};

Json json_of(const Report& report) {
  const auto encode = [&](const auto& part) { return Parts(report).encode(part); };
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
  if (report.language == Language::c) object["assumed_functions"] = report.assumed_functions;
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

std::string to_json(const Report& report) { return written(json_of(report)) + "\n"; }

std::string to_json_with_sources(const std::vector<Report>& reports) {
  Json array = Json::array();
  for (const Report& report : reports) {
    array.push_back(json_of(report));
    array.back()["source"] = printable_lines(report.source);
    for (const OtherFile& file : report.other_files) {
      array.back()["other_files"].push_back(
          {{"file", file.path}, {"source", printable_lines(file.source)}});
    }
  }
  return written(array);
}

}  // namespace polycert
