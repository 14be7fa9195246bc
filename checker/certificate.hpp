// The commands of a certificate.
#pragma once

#include "report.hpp"
#include "smtlib.hpp"

namespace certcheck {

// Gives the certificate's definitions. One whose name is not among `known` is left out, and makes
// the certificate invalid. If the certificate holds a failing run instead, `read_run` reads that
// command's arguments and closing parenthesis, and nothing is given.
auto read_certificate(Task& task, bool is_horn, const auto& known, auto read_run) {
  const Source& source = task.certificate;
  SmtReader reader(source, task.terms, true);
  const string_view run = is_horn ? "derivation" : "counterexample";
  vector<Definition> definitions;
  std::unordered_set<string_view> names;
  source.require(!reader.peek().kind.starts_with("un"), {}, "the solver gave no model to check");
  // Short of `unsat` and `unknown`, solvers print `sat`, and put a model between parentheses.
  const bool is_model = is_horn && reader.accept("sat");
  const size_t start = reader.peek().at.offset;
  bool has_run = false;
  for (bool wrapped = false; wrapped || !reader.peek().kind.empty();) {
    if (wrapped && reader.accept(")")) {
      // With both -model and (get-model), Z3 prints the same text twice.
      const string_view rest = string_view(source.text).substr(reader.peek().at.offset);
      if (is_model && rest == source.text.substr(start, reader.peek().at.offset - start)) break;
      wrapped = false;
      continue;
    }
    reader.expect("(");
    const auto [command, text, at] = reader.peek();
    if (is_horn && !wrapped && (command == "(" || command == ")" || reader.accept("model"))) {
      wrapped = true;
    } else if (reader.accept("set-info")) {
      const bool readable = reader.accept(":certificate-version") && reader.accept("1");
      source.require(readable && reader.accept(")"), at, "expected certificate version 1");
    } else if (!has_run && reader.accept("define-fun")) {
      const Definition read = reader.definition();
      const auto& [kind, name, name_at] = read.name;
      source.require(names.insert(name).second, name_at, "'{}' is defined twice", name);
      if (known.contains(name)) {
        source.require(read.body->sort == Bool, name_at, "'{}' must have the sort Bool", name);
        definitions.push_back(read);
      } else {
        task.report.note(source.locate(name_at, format("the source has no '{}'", abridged(name))));
        task.report->conclude(Invalid, "a definition names no place or predicate");
      }
    } else {
      source.require(command == run || command == "define-fun", at, "'{}' is not allowed", text);
      source.require(!has_run && !is_model && names.empty(), at, "a {} must stand alone", run);
      has_run = reader.accept(run);
      read_run(reader);
    }
  }
  return has_run ? std::nullopt : std::optional(std::move(definitions));
}

}  // namespace certcheck
