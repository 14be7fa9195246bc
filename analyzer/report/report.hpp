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
  struct Step {
    Position at;
    std::string text;
    std::vector<Binding> values;  // Before the step.
    void fields(auto& wire) { wire(at, text, values); }
  };
  std::vector<Binding> inputs;  // The first of them.
  std::uint64_t input_count = 0;
  std::vector<Step> steps;  // The last of them, ending with the one that fails.
  std::uint64_t step_count = 0;
  void fields(auto& wire) { wire(inputs, input_count, steps, step_count); }
};

struct CheckResult {
  Check check;
  Status status = Status::open;
  std::optional<Counterexample> counterexample;
  void fields(auto& wire) { wire(check, status, counterexample); }
};

// One of the certificate's.
struct Invariant {
  std::string name;
  Position at;
  std::string text;
  void fields(auto& wire) { wire(name, at, text); }
};

// A statement and what holds before it. The program's end has no statement and no position.
struct Point {
  Position at;
  std::uint32_t depth = 0;
  std::string statement;
  std::string invariant;
  void fields(auto& wire) { wire(at, depth, statement, invariant); }
};

struct Report {
  std::string path;
  Language language = Language::w;
  std::string source;  // Decoded.
  Verdict verdict = Verdict::unknown;
  std::string stage;  // The one that decided.
  bool is_checked = false;
  std::vector<CheckResult> checks;  // By position.
  std::vector<Invariant> invariants;
  std::vector<Point> points;  // Only where they were asked for.
  std::vector<Message> notes;
  std::vector<Message> errors;   // Bad input, or why the checker rejected the certificate.
  std::string certificate_path;  // Empty if none was written.
  std::vector<Timing> timings;
  double seconds = 0;

  std::size_t count(Status status) const {
    return std::ranges::count(checks, status, &CheckResult::status);
  }
  void fields(auto& wire) {
    wire(path, language, source, verdict, stage, is_checked, checks, invariants, points, notes,
         errors, certificate_path, timings, seconds);
  }
};

}  // namespace polycert
