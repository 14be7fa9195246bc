// The command line.
#pragma once

#include <variant>

#include "analyzer/engine/settings.hpp"

namespace polycert {

enum class Format : std::uint8_t { text, json };

struct Options {
  std::vector<std::string> files;
  Settings settings;
  bool emits_certificate = false;
  std::string certificate_file;
  bool shows_invariants = false;
  double timeout = 60;
  bool uses_checker = true;
  Format format = Format::text;
};

// The options, or the exit status once help or an error has been printed.
std::variant<Options, int> read_options(int argc, char** argv);

}  // namespace polycert
