#include "analyzer/report/text.hpp"

#include <fmt/format.h>

#include <span>
#include <utility>

#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/frontend/text/source.hpp"

namespace polycert {

namespace {

constexpr std::size_t steps_shown = 6;
constexpr std::size_t step_column = 48;
constexpr std::size_t values_shown = 10;
constexpr std::size_t calls_shown = 8;
constexpr std::uint32_t excerpt_reach = 80;

constexpr const char* red = "1;31";
constexpr const char* green = "1;32";
constexpr const char* yellow = "1;33";
constexpr const char* cyan = "36";

std::string painted(const std::string& text, const char* style, bool colour) {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : text;
}

bool is_printable(char32_t c) {
  const bool is_control = (c < ' ' && c != '\t') || (c >= 0x7F && c < 0xA0);
  const bool turns_direction = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  const bool breaks_line = c == 0x2028 || c == 0x2029;
  return !is_control && !turns_direction && !breaks_line && c != Cursor::bad_byte;
}

// The line around a position, and a caret under it.
std::string excerpt(const std::string& source, Position at) {
  std::string line;
  std::string caret;
  for (Cursor cursor(line_of(source, at.line)); cursor.peek() != Cursor::end;) {
    const std::uint32_t column = cursor.position().column;
    const std::size_t start = cursor.offset();
    const char space = cursor.peek() == '\t' ? '\t' : ' ';
    cursor.advance();
    if (column > at.column + excerpt_reach) break;
    if (column + excerpt_reach < at.column) continue;
    line += cursor.since(start);
    if (column < at.column) caret += space;
  }
  return printable(line) + "\n" + caret + "^\n";
}

// "line 3" in the first file, and "queue.c:3" in another.
std::string line_name(const Place& place) {
  return fmt::format("{}{}", place.is_in_first ? "line " : printable(place.path) + ":",
                     place.at.line);
}

class Writer {
 public:
  Writer(const Report& report, bool colour)
      : report_(report), colour_(colour), path_(printable(report.path)) {}

  std::string errors() {
    for (const Emission& emission : report_.emissions) {
      if (!emission.failure.empty()) diagnostic({}, "error", red, emission.failure);
    }
    if (report_.verdict != Verdict::error) return std::move(text_);
    for (const Message& error : report_.errors) {
      diagnostic(error.at, "error", red, error.text);
      const Place place = report_.place_of(error.at);
      if (error.at.line > 0) text_ += excerpt(place.source, place.at);
    }
    return std::move(text_);
  }

  std::string result(bool names_file) {
    if (report_.language == Language::horn) {
      const bool is_decided = report_.verdict <= Verdict::unsafe;
      const bool is_sat = (report_.verdict == Verdict::safe) != report_.has_rules;
      text_ += !is_decided ? "unknown\n" : is_sat ? "sat\n" : "unsat\n";
      for (const std::string& line : printable_lines(report_.model)) text_ += line + "\n";
    }
    for (const Point& point : report_.points) annotation(point);
    for (const Message& note : report_.notes) diagnostic(note.at, "note", cyan, note.text);
    for (const Message& warning : report_.warnings) {
      diagnostic(warning.at, "warning", yellow, warning.text);
    }
    if (report_.precondition) return text_ + printable(*report_.precondition) + "\n";
    for (const Message& error : report_.errors) diagnostic(error.at, "error", red, error.text);
    for (const Position at : report_.unreachable) {
      diagnostic(at, "warning", yellow, unreachable_warning);
    }
    for (const CheckResult& check : report_.checks) {
      if (!report_.is_finding(check) || report_.verdict == Verdict::invalid) continue;
      const bool fails = check.status == Status::failed;
      diagnostic(check.shown_at(), fails ? "error" : "warning", fails ? red : yellow,
                 fmt::format("{} [{}]", complaint(check), name_of(check.check.kind)));
      if (check.in_header.line > 0) diagnostic(check.check.at, "note", cyan, call_note);
      if (check.counterexample) run(*check.counterexample);
    }
    for (const Emission& emission : report_.emissions) {
      if (!emission.failure.empty() || emission.path == "-") continue;
      text_ += emission.kind + ": " + printable(emission.path) + "\n";
    }
    text_ += verdict_word(report_.verdict, colour_) + ": " + (names_file ? path_ + ": " : "");
    return text_ + printable(summary(report_)) + "\n";
  }

 private:
  void diagnostic(Position at, const char* label, const char* style, const std::string& message) {
    const Place place = report_.place_of(at);
    text_ += printable(place.path);
    if (at.line > 0) text_ += fmt::format(":{}:{}", place.at.line, place.at.column);
    text_ += fmt::format(": {}: {}\n", painted(label, style, colour_), printable(message));
  }

  void annotation(const Point& point) {
    const std::string indent(2 * point.depth, ' ');
    if (!point.invariant.empty()) {
      text_ += indent + painted("{ " + printable(point.invariant) + " }", cyan, colour_) + "\n";
    }
    if (!point.statement.empty()) text_ += indent + printable(point.statement) + "\n";
  }

  void calls(const std::vector<Counterexample::Call>& chain) {
    for (std::size_t i = 0; i < std::min(chain.size(), calls_shown); ++i) {
      text_ += fmt::format("{}{} (called at {})", i == 0 ? "  in: " : ", in ",
                           printable(chain[i].function), line_name(report_.place_of(chain[i].at)));
    }
    if (!chain.empty()) text_ += chain.size() > calls_shown ? ", ...\n" : "\n";
  }

  void run(const Counterexample& run) {
    if (report_.language != Language::horn) {
      text_ += run.inputs.empty() ? "  inputs: none" : "  inputs: ";
      text_ += listed(run.inputs, inputs_shown, report_);
      text_ +=
          run.input_count > inputs_shown ? fmt::format(" ({} in all)\n", run.input_count) : "\n";
    }
    calls(run.calls);
    const std::size_t shown = std::min(run.steps.size(), steps_shown);
    text_ += shown == run.step_count
                 ? "  steps:\n"
                 : fmt::format("  the last {} of {} steps:\n", shown, run.step_count);
    const auto steps = std::span(run.steps).last(shown);
    std::size_t widest = 0;
    for (const Counterexample::Step& step : steps) widest = std::max(widest, step.text.size());
    const std::string* file = &report_.path;
    for (const Counterexample::Step& step : steps) {
      const Place place = report_.place_of(step.in_header.line > 0 ? step.in_header : step.at);
      if (std::exchange(file, &place.path) != &place.path) {
        text_ += "    in " + printable(place.path) + ":\n";
      }
      const std::size_t width = step.values.empty() ? 0 : std::min(widest, step_column);
      text_ += fmt::format("  {:>5} | {:<{}}", place.at.line, printable(step.text), width);
      if (!step.values.empty()) text_ += "  // ";
      text_ += listed(step.values, values_shown, report_) + "\n";
    }
  }

  const Report& report_;
  const bool colour_;
  const std::string path_;
  std::string text_;
};

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (Cursor cursor(text); cursor.peek() != Cursor::end;) {
    const bool is_kept = is_printable(cursor.peek());
    const std::size_t start = cursor.offset();
    cursor.advance();
    result += is_kept ? cursor.since(start) : "\uFFFD";
  }
  return result;
}

std::vector<std::string> printable_lines(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string_view line = line_of(text, 1);
    lines.push_back(printable(line));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

std::string listed(const std::vector<Binding>& list, std::size_t limit, const Report& report) {
  std::string text;
  for (std::size_t i = 0; i < std::min(list.size(), limit); ++i) {
    text += fmt::format("{}{} = {}", i == 0 ? "" : ", ", printable(list[i].name),
                        printable(list[i].value));
    if (list[i].at.line > 0) text += " (" + line_name(report.place_of(list[i].at)) + ")";
  }
  return list.size() > limit ? text + ", ..." : text;
}

std::string verdict_word(Verdict verdict, bool colour) {
  std::string word = name_of(verdict);
  for (char& c : word) c = static_cast<char>(c - 'a' + 'A');
  if (verdict == Verdict::safe) return painted(word, green, colour);
  return painted(word, verdict == Verdict::unknown ? yellow : red, colour);
}

std::string complaint(const CheckResult& result) {
  const bool fails = result.status == Status::failed;
  if (result.is_conditional) return "proved only for the runs that the lowering can follow";
  switch (result.check.kind) {
    case CheckKind::assertion: return fails ? "the assertion fails" : "the assertion may fail";
    case CheckKind::division:
      return fails ? "the division is undefined" : "the division may be undefined";
    case CheckKind::bounds:
      return fails ? "an index or length is out of bounds"
                   : "an index or length may be out of bounds";
    case CheckKind::overflow: return fails ? "the value overflows" : "the value may overflow";
    case CheckKind::pointer:
      return fails ? "the pointer is not valid for this use"
                   : "the pointer may not be valid for this use";
    case CheckKind::conversion:
      return fails ? "the floating-point value does not fit the integer type"
                   : "the floating-point value may not fit the integer type";
    default:
      return fails ? "the variable is read before it is written"
                   : "the variable may be read before it is written";
  }
}

std::string summary(const Report& report) {
  if (report.verdict == Verdict::error) return report.errors.front().text;
  if (report.verdict == Verdict::invalid && report.stage == recheck_stage) {
    return "the stored certificate does not fit today's source; make a new one with --emit-cert";
  }
  if (report.verdict == Verdict::invalid) {
    return "certcheck rejected our certificate, which is a bug in the analyzer; `verify audit "
           "program " +
           report.path + "` looks for its cause";
  }
  if (report.verdict == Verdict::unknown && report.checks.empty()) return "no result";
  std::string text = fmt::format("{} of {} proved", report.count(Status::proved),
                                 counted(report.checks.size(), "check"));
  for (const Status status : {Status::failed, Status::open}) {
    if (const std::size_t count = report.count(status)) {
      text += fmt::format(", {} {}", count, name_of(status));
    }
  }
  text += fmt::format(" (stage: {}; {})", report.stage,
                      report.is_checked ? "checked by certcheck" : "not checked");
  if (!report.assumed_functions.empty()) {
    text += fmt::format("; assumed functions: {}", fmt::join(report.assumed_functions, ", "));
  }
  if (report.omitted_kinds.empty()) return text;
  return fmt::format("{}; checks left out: {}", text, fmt::join(report.omitted_kinds, ", "));
}

Text to_text(const Report& report, const TextStyle& style) {
  Text text{"", Writer(report, style.colours_err).errors()};
  if (report.verdict != Verdict::error) {
    text.out = Writer(report, style.colours_out).result(style.names_file);
  }
  return text;
}

}  // namespace polycert
