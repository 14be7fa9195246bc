#include "analyzer/cli/recheck.hpp"

#include <charconv>

#include "analyzer/cli/checker.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/report/program_views.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr std::size_t most_certificate_bytes = std::size_t{1} << 30;  // As in certcheck.

// SMT-LIB's tokens. A string or a quoted symbol is one.
std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (Cursor cursor(text); cursor.peek() != Cursor::end;) {
    const char32_t first = cursor.peek();
    const std::size_t start = cursor.offset();
    const auto skip_until = [&](auto is_end) {
      while (cursor.peek() != Cursor::end && !is_end(cursor.peek())) cursor.advance();
    };
    cursor.advance();
    if (first == ';') {
      skip_until([](char32_t c) { return c == '\n' || c == '\r'; });
    } else if (first == '|' || first == '"') {
      skip_until([&](char32_t c) { return c == first; });
      cursor.advance();
    } else if (first != '(' && first != ')' && !is_space(first)) {
      skip_until([](char32_t c) { return is_space(c) || c == '(' || c == ')' || c == ';'; });
    }
    if (first != ';' && !is_space(first)) tokens.push_back(cursor.since(start));
  }
  return tokens;
}

// Of a counterexample that certcheck has accepted.
std::vector<Integer> inputs_in(std::string_view certificate) {
  std::vector<Integer> inputs;
  int depth = 0;
  bool is_inside = false;
  std::string_view previous;
  for (const std::string_view token : tokens_of(certificate)) {
    if (token == "(") ++depth;
    if (token == ")") --depth;
    if (depth == 1 && previous == "(") is_inside = token == "counterexample";
    const std::string_view digits = token.substr(token.starts_with('-') ? 1 : 0);
    if (is_inside && !digits.empty() && std::ranges::all_of(digits, is_digit)) {
      const Integer value = Integer::parse(std::string(token));
      inputs.push_back(previous == "-" ? -value : value);
    }
    previous = token;
  }
  return inputs;
}

// certcheck's message, at its place in the source, and with the certificate's real name.
Message placed(const Message& message, const std::string& certificate_path) {
  Cursor cursor(message.text);
  const auto rest = [&] { return message.text.substr(cursor.offset()); };
  const auto number = [&] {
    const std::string_view digits = cursor.take_digits();
    std::uint32_t value = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    cursor.take(":");
    return value;
  };
  if (cursor.take("certcheck: certificate:")) return {{}, certificate_path + ":" + rest()};
  if (!cursor.take("certcheck: source:")) return message;
  const Position at{number(), number()};
  cursor.take(" ");
  for (const char* label : {"error: ", "warning: ", "note: "}) cursor.take(label);
  return {at, "certcheck: " + rest()};
}

// Shows the run that certcheck replayed. One that does not count leaves its check open.
void add_run(const w::Program& program, const std::vector<Integer>& inputs, const RunFilter& counts,
             Report& report) {
  const auto failed = std::ranges::find(report.checks, Status::failed, &CheckResult::status);
  if (failed == report.checks.end()) return;
  if (counts && !counts(program, inputs)) {
    failed->status = Status::open;
    report.verdict = Verdict::unknown;
    return;
  }
  failed->counterexample = describe_run(program, inputs);
}

}  // namespace

void recheck(Report& report, const Options& options, const Deadline& deadline,
             const RunFilter& counts) {
  // Errors in the source are reported as they are without --recheck.
  std::optional<w::Program> program;
  if (report.language == Language::horn) {
    report.has_rules = horn::read(report.source).dialect == horn::Dialect::rules;
  } else {
    program = w::parse(report.source);
    report.notes.insert(report.notes.end(), program->warnings.begin(), program->warnings.end());
  }
  const std::string path = options.certificate.path_for(report.path);
  const std::string certificate = read_bytes(path, most_certificate_bytes);
  const Stopwatch stopwatch;
  CheckerAnswer answer = ask_checker(report.source, report.language, certificate, deadline);
  report.timings.push_back({"certcheck", stopwatch.seconds()});
  report.stage = recheck_stage;
  report.is_checked = true;
  report.verdict = answer.verdict;
  report.checks = std::move(answer.checks);

  const bool is_rejected = report.verdict > Verdict::unknown;
  for (const Message& said : answer.messages) {
    const Message message = placed(said, path);
    const auto is_told = [&](const CheckResult& result) {
      return result.check.at == message.at && result.status != Status::proved;
    };
    if (is_rejected) {
      report.errors.push_back(message);
    } else if (std::ranges::none_of(report.checks, is_told)) {
      report.notes.push_back(message);
    }
  }
  if (is_rejected && report.errors.empty()) report.errors = {{{}, "certcheck rejects " + path}};
  if (program && report.verdict == Verdict::unsafe) {
    add_run(*program, inputs_in(decode_source(certificate)), counts, report);
  }
}

}  // namespace polycert
