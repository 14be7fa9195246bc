// The command line.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace certcheck {

enum class Request { Check, Help, Version };
enum class Format { Text, Json };
enum class Language { W, Smtlib };

struct Arguments {
  Request request = Request::Check;
  std::string source;
  std::string certificate;
  Format format = Format::Text;
  std::optional<Language> language;
  double seconds = 60;
  std::string export_folder;  // Empty for no export.
};

std::string_view help_text();

[[noreturn]] void refuse_usage(std::string_view message);

// Fills in `arguments` as it goes, so that a refusal can still be printed in the format asked for.
void read_arguments(const std::vector<std::string>& words, Arguments& arguments);

}  // namespace certcheck
