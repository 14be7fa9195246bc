#include "certificate.hpp"

#include <unordered_set>

namespace certcheck {

std::optional<vector<Definition>> read_certificate(
    Task& task, bool is_horn, const std::function<void(SmtReader&)>& read_run) {
  SmtReader reader(task.certificate, task.terms, true);
  const string_view run = is_horn ? "derivation" : "counterexample";
  vector<Definition> definitions;
  std::unordered_set<string_view> names;
  // Solvers print `sat`, and put a model between parentheses.
  const bool is_model = is_horn && reader.accept("sat");
  bool has_run = false, wrapped = false;
  while (wrapped || reader.peek().kind != SmtReader::Kind::End) {
    if (wrapped && reader.accept(")")) {
      wrapped = false;
      continue;
    }
    reader.expect("(");
    const auto [kind, command, at] = reader.peek();
    if (is_horn && !wrapped && (command == "(" || command == ")" || reader.accept("model"))) {
      wrapped = true;
    } else if (reader.accept("set-info")) {
      const bool readable = !reader.accept(":certificate-version") || reader.accept("1");
      reader.require(readable, reader.peek().at, "this checker reads certificate version 1 only");
      reader.skip_list();
    } else if (!has_run && reader.accept("define-fun")) {
      const Definition& read = definitions.emplace_back(reader.definition());
      reader.require(names.insert(read.name).second, read.at, "'{}' is defined twice", read.name);
    } else {
      reader.require(command == run || command == "define-fun", at,
                     "a certificate cannot hold the command '{}'", command);
      reader.require(!has_run && !is_model && names.empty(), at, "a {} must stand alone", run);
      reader.expect(run);
      read_run(reader);
      has_run = true;
    }
  }
  return has_run ? std::nullopt : std::optional(std::move(definitions));
}

}  // namespace certcheck
