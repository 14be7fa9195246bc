// The command line of `verify audit`.
#pragma once

#include <variant>

#include "analyzer/portfolio/settings.hpp"

namespace polycert {

struct AuditOptions {
  enum class Kind : std::uint8_t { domains, rules, program, random };
  Kind kind = Kind::domains;
  std::string file;
  Settings settings;
  std::optional<double> timeout;
  std::optional<std::string> integer_model;
  std::string only;
  std::optional<std::string> solver;
  std::optional<std::uint64_t> count;
  std::uint64_t seed = 1;
  std::uint64_t first = 0;
  std::size_t jobs = 1;
  std::string folder = ".";
  bool derives = false;
  bool is_thorough = false;
  bool is_horn = false;
};

// The options, or the exit status once help or an error has been printed. argv[0] is "audit".
std::variant<AuditOptions, int> read_audit_options(int argc, char** argv);

}  // namespace polycert
