// The comment lines at the top of a lowered program, which say what it was made from.
#pragma once

#include <optional>
#include <string_view>

#include "analyzer/cli/c_options.hpp"

namespace polycert {

constexpr std::string_view record_opening = "// Polycert lowering version: ";

// Its paths are absolute, or relative to the first source's folder.
struct Record {
  struct File {
    std::string path;
    std::string sha256;
    CompilerFlags flags;  // A source's own.
  };
  unsigned version = 0;
  COptions options;
  std::vector<File> sources;
  std::vector<File> headers;
};

// The record, then the program.
std::string with_record(const Record& record, std::string_view program);
// Nothing unless the text opens with a record that is understood in full.
std::optional<Record> read_record(std::string_view text);
// Whether a text that opens with a record has the hash that the record gives for it.
bool is_unedited(std::string_view text);

// The kinds of check that a `.w` program says were left out of it.
std::vector<std::string> omitted_kinds_in(std::string_view text);

// In hexadecimal.
std::string sha256_of(std::string_view bytes);

}  // namespace polycert
