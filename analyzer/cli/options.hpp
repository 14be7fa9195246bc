// The command line.
#pragma once

#include <variant>

#include "analyzer/cli/c_options.hpp"
#include "analyzer/cli/earlier_output.hpp"
#include "analyzer/cli/project.hpp"
#include "analyzer/portfolio/settings.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

enum class Format : std::uint8_t { text, json, sarif, html };

// A file to write beside the input, or at a path of the user's choice.
struct Output {
  const char* kind;
  const char* suffix;
  bool (*is_earlier)(std::string_view text);  // Whether a file is such an output already.
  bool is_wanted = false;
  std::string path;  // "-" is standard output.
  // A copy of the open stream that `path` names, since a worker's own streams lead elsewhere.
  std::optional<int> descriptor;

  std::string path_for(const std::string& input) const {
    return path.empty() ? input + suffix : path;
  }
};

struct Options {
  std::vector<std::string> files;  // Those inside the folders that were named, too.
  bool is_batch = false;           // Several files, or a folder.
  std::optional<Language> language;
  Settings settings;
  COptions c;
  Project project;               // If there is one, `files` holds just its name.
  bool names_c_options = false;  // Even if only with their default values.
  Output certificate{"certificate", ".cert", is_written_certificate};
  Output graph{"graph", ".dot", is_written_graph};
  Output clauses{"clauses", ".horn.smt2", is_written_clauses};
  Output harness{"harness", "", is_written_harness};
  bool rechecks = false;  // Then the certificate is read, and `certificate.is_wanted` is false.
  bool asks_precondition = false;
  bool shows_invariants = false;
  double timeout = 60;
  std::uint64_t memory_limit = std::uint64_t{8} << 30;
  std::size_t jobs = 1;
  std::optional<std::size_t> cores;  // As the user gave it.
  bool uses_checker = true;
  Format format = Format::text;

  std::array<const Output*, 4> outputs() const {
    return {&certificate, &graph, &clauses, &harness};
  }
  // As far as can be told without reading the file.
  Language language_of(const std::string& file) const;
  std::vector<CUnit> units_of(const std::string& file) const {
    return project.units.empty() ? std::vector<CUnit>{{file}} : project.units;
  }
  bool has_c_options() const { return c != COptions() || harness.is_wanted; }
  // Whether anything that is written needs the invariant at every point.
  bool needs_points() const {
    return shows_invariants || format == Format::html || graph.is_wanted;
  }
};

// The options, or the exit status once help or an error has been printed.
std::variant<Options, int> read_options(int argc, char** argv);

}  // namespace polycert
