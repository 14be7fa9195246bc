// The closed list of compiler options that reach Clang, whether they come from the command line, a
// compilation database or a record. None of them loads code, runs a program or writes a file.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace polycert {

struct CompilerFlag {
  enum class Kind : std::uint8_t {
    include_folder,
    quote_folder,
    system_folder,
    late_folder,
    macro,
    undefinition,
    included_file,    // -include with a path.
    included_header,  // -include with a name that is looked for in the folders.
    standard,
    dialect,  // A switch such as -fwrapv, in full.
    target,   // A triple, or -m32. Only a compilation database gives these.
  };

  Kind kind;
  std::string value;

  bool is_path() const { return kind <= Kind::late_folder || kind == Kind::included_file; }
  bool is_valid() const;
  bool operator==(const CompilerFlag&) const = default;
};
using CompilerFlags = std::vector<CompilerFlag>;

// What a record calls each kind.
constexpr std::array<const char*, 11> compiler_flag_names{
    "include folder", "quote folder",    "system folder", "late folder",
    "macro",          "undefined macro", "included file", "included header",
    "standard",       "dialect",         "machine"};

struct BadFlag : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Removes the flag that `words` begin with, if it is on the list. Relative paths are taken from
// `folder`. Throws BadFlag.
std::optional<CompilerFlag> take_flag(std::span<const std::string>& words,
                                      const std::string& folder);

// One order for all the orders that mean the same.
void normalize(CompilerFlags& flags);

// As for a compiler, but without the target.
std::vector<std::string> words_of(const CompilerFlags& flags);

bool is_triple(const std::string& text);

// `path` as it is seen from `folder`, in the shortest form that names the same file.
std::string path_from(const std::string& folder, const std::string& path);

}  // namespace polycert
