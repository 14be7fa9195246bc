// What is said of one file, as plain data. Every output format is written from it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/ir/check.hpp"
#include "analyzer/ir/verdict.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert {

// A variable's value, or an input and the place that took it.
struct Binding {
  std::string name;
  std::string value;
  Position at;
  void fields(auto& wire) { wire(name, value, at); }
};

struct Counterexample {
  static constexpr std::size_t most_steps = 200;
  static constexpr std::size_t most_inputs = 1000;
  static constexpr std::size_t most_calls = 100;

  struct Step {
    Position at;
    std::string text;
    std::vector<Binding> values;  // Before the step.
    Position in_header;           // As for a check.
    void fields(auto& wire) { wire(at, text, values, in_header); }
  };
  struct Call {
    std::string function;
    Position at;
    void fields(auto& wire) { wire(function, at); }
  };
  std::vector<Binding> inputs;  // The first of them.
  std::uint64_t input_count = 0;
  std::vector<Step> steps;  // The last of them, ending with the one that fails.
  std::uint64_t step_count = 0;
  std::vector<Call> calls;  // In C, the innermost of those that are open when it fails, last first.
  void fields(auto& wire) { wire(inputs, input_count, steps, step_count, calls); }
};

struct CheckResult {
  Check check;
  Status status = Status::open;
  std::optional<Counterexample> counterexample;
  bool is_unreachable = false;  // An assertion that no run reaches.
  Position in_header;           // Where it is written, if `check.at` is a call that leads there.
  bool is_conditional = false;  // Open only because the lowering may not cover every run.

  Position shown_at() const { return in_header.line > 0 ? in_header : check.at; }
  void fields(auto& wire) {
    wire(check, status, counterexample, is_unreachable, in_header, is_conditional);
  }
};

// An invariant seen in the plane of each two of its variables, and states that satisfy it.
struct Plot {
  // a·x + b·y + c is at least 0 or, given a modulus, a multiple of it.
  struct Row {
    std::string a, b, c, modulus;
    void fields(auto& wire) { wire(a, b, c, modulus); }
  };
  struct View {
    std::uint32_t x = 0;
    std::uint32_t y = 0;                   // Not less than x.
    std::vector<std::vector<Row>> pieces;  // A union of conjunctions, which covers the invariant.
    void fields(auto& wire) { wire(x, y, pieces); }
  };
  struct Sample {
    std::uint64_t visit = 0;          // How often its run had been here before.
    std::vector<std::string> values;  // By variable; empty where the run has not chosen one.
    void fields(auto& wire) { wire(visit, values); }
  };
  std::vector<std::string> variables;
  std::vector<View> views;
  std::vector<Sample> samples;
  void fields(auto& wire) { wire(variables, views, samples); }
};

// One of the certificate's.
struct Invariant {
  std::string name;
  Position at;
  std::string text;
  std::optional<Plot> plot;  // Only where it was asked for.
  void fields(auto& wire) { wire(name, at, text, plot); }
};

// A statement and what holds before it. The program's end has no statement and no position.
struct Point {
  Position at;
  std::uint32_t depth = 0;
  std::string statement;
  std::string invariant;
  void fields(auto& wire) { wire(at, depth, statement, invariant); }
};

// A file that was to be written.
struct Emission {
  std::string kind;
  std::string path;
  std::string failure;  // Empty if it was written.
  void fields(auto& wire) { wire(kind, path, failure); }
};

// A further file of a C program. In a report's positions, its lines are numbered on from those of
// the files before it.
struct OtherFile {
  std::string path;
  std::string source;
  std::uint32_t lines_before = 0;
  void fields(auto& wire) { wire(path, source, lines_before); }
};

// A report's position, as one in a file.
struct Place {
  const std::string& path;
  const std::string& source;
  Position at;
  bool is_in_first = true;
};

// In place of a stage, where a stored certificate was judged.
constexpr const char* recheck_stage = "recheck";

struct Report {
  std::string path;
  Language language = Language::w;
  std::string source;  // Decoded.
  Verdict verdict = Verdict::unknown;
  std::string stage = "none";  // The one that decided.
  bool is_checked = false;
  std::vector<CheckResult> checks;         // By position.
  std::vector<std::string> omitted_kinds;  // Of check, which the verdict does not cover.
  std::vector<OtherFile> other_files;
  std::vector<std::string> assumed_functions;  // C's functions with no body and no model.
  std::vector<Position> unreachable;           // The assertions to warn of.
  std::vector<Invariant> invariants;
  std::vector<Point> points;                // Only where they were asked for.
  std::optional<std::string> precondition;  // If it was asked for, in place of a verdict.
  bool has_rules = false;                   // Z3's rule/query dialect, where "unsat" means safe.
  std::string model;  // The answer to `(get-model)`, if the file asks and there is one.
  std::vector<Message> notes;
  std::vector<Message> warnings;  // Of text that does not mean what it seems to.
  std::vector<Message> errors;    // Bad input, or why the checker rejected the certificate.
  std::vector<Emission> emissions;
  std::vector<Timing> timings;
  double seconds = 0;

  std::size_t count(Status status) const {
    return std::ranges::count(checks, status, &CheckResult::status);
  }
  // A stored counterexample says nothing of the other checks, so they are no findings.
  bool is_finding(const CheckResult& result) const {
    const bool is_replay = stage == recheck_stage && verdict == Verdict::unsafe;
    return result.status == Status::failed ||
           (result.status == Status::open && !is_replay && !result.is_conditional);
  }
  Place place_of(Position at) const {
    const auto next = std::ranges::lower_bound(other_files, at.line, {}, &OtherFile::lines_before);
    if (next == other_files.begin()) return {path, source, at};
    const OtherFile& file = next[-1];
    return {file.path, file.source, {at.line - file.lines_before, at.column}, false};
  }
  void drop_sources() {
    source.clear();
    for (OtherFile& file : other_files) file.source.clear();
  }
  void fields(auto& wire) {
    wire(path, language, source, verdict, stage, is_checked, checks, omitted_kinds, unreachable,
         invariants, points, precondition, has_rules, model, notes, warnings, errors, emissions,
         timings, seconds, other_files, assumed_functions);
  }
};

}  // namespace polycert
