#include "trusted/cli/arguments.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "trusted/base/source.hpp"
#include "trusted/base/text.hpp"

namespace certcheck {

namespace {

constexpr double kLongestTimeout = 1e9;

// The last value that was given for each option.
using Options = std::map<std::string, std::string>;

bool takes_a_value(const std::string& option) {
  return option == "--format" || option == "--language" || option == "--timeout" ||
         option == "--export-smt2";
}

double seconds_of(const std::string& value) {
  char* end = nullptr;
  const double seconds = std::strtod(value.c_str(), &end);
  const bool is_valid = *end == '\0' && seconds > 0;
  if (!is_valid) refuse_usage("--timeout is a positive number of seconds");
  return std::min(seconds, kLongestTimeout);
}

std::optional<Language> language_of(const std::string& value) {
  if (value == "w") return Language::W;
  if (value == "smt2") return Language::Smtlib;
  if (!value.empty()) refuse_usage("--language is w or smt2");
  return std::nullopt;
}

void apply_options(const Options& options, Arguments& arguments) {
  for (const auto& [name, value] : options) {
    if (name == "--format" && value != "text" && value != "json") refuse_usage("unknown --format");
    if (name == "--language") arguments.language = language_of(value);
    if (name == "--timeout") arguments.seconds = seconds_of(value);
    if (name == "--export-smt2") arguments.export_folder = value;
  }
}

// `verify p.c` writes p.c.w and p.c.cert, while `verify p.c.w` writes p.c.w.cert.
std::string default_certificate(const std::string& source) {
  std::string own = source + ".cert";
  if (!lowercase(source).ends_with(".c.w") || access(own.c_str(), F_OK) == 0) return own;
  return source.substr(0, source.rfind('.')) + ".cert";
}

void apply_files(std::vector<std::string> files, Arguments& arguments) {
  if (files.size() == 1 && files[0] != "-") files.push_back(default_certificate(files[0]));
  if (files.size() != 2) refuse_usage("expected a file and its certificate");
  if (files[0] == "-" && files[1] == "-") refuse_usage("only one file can be standard input");
  arguments.certificate = files[1];
}

}  // namespace

std::string_view help_text() {
  return R"(usage: certcheck FILE [CERT] [options] | --help | --version
Checks a certificate for a .w program or for Horn clauses (.smt2).
CERT defaults to FILE.cert; for p.c.w, to p.c.cert unless p.c.w.cert exists.
Either may be - for standard input.
  --format text|json   the form of the result; default text
  --language w|smt2    the language of FILE; by default its name or its text tells
  --timeout SECONDS    answer UNKNOWN after this long; default 60, inf for never
  --export-smt2 DIR    also write each obligation to DIR, for another solver
Exit status: 0 SAFE, 1 UNSAFE, 2 UNKNOWN, 3 bad input or usage, 4 INVALID.
Examples:
  verify prog.w --emit-cert; certcheck prog.w
  z3 -model problem.smt2 | certcheck problem.smt2 -
  gzip -dc problem.smt2.gz | certcheck - problem.smt2.gz.cert)";
}

void refuse_usage(std::string_view message) {
  throw Refusal{{fmt::format("certcheck: error: {}; see certcheck --help", message)}};
}

void read_arguments(const std::vector<std::string>& words, Arguments& arguments) {
  std::vector<std::string> files;
  Options options;
  bool only_files = false;
  for (size_t next = 0; next < words.size(); ++next) {
    const std::string& word = words[next];
    if (only_files || word == "-" || !word.starts_with('-')) {
      files.push_back(word);
      arguments.source = files[0];
    } else if (word == "--") {
      only_files = true;
    } else if (word == "--help" || word == "-h" || word == "--version") {
      arguments.request = word == "--version" ? Request::Version : Request::Help;
      return;
    } else {
      const std::string name = word.substr(0, word.find('='));
      if (!takes_a_value(name)) refuse_usage("unknown option " + name);
      if (word == name) {
        ++next;
        if (next == words.size()) refuse_usage(name + " needs a value");
        options[name] = words[next];
      } else {
        options[name] = word.substr(name.size() + 1);
      }
      if (name == "--format") {
        arguments.format = options[name] == "json" ? Format::Json : Format::Text;
      }
    }
  }
  apply_files(files, arguments);
  apply_options(options, arguments);
}

}  // namespace certcheck
