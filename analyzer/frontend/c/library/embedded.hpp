// The model of the C library, which the build puts into the program.
#pragma once

#include <span>
#include <string_view>

namespace polycert::c {

struct EmbeddedFile {
  std::string_view name;  // Such as `string.c` or `include/string.h`.
  std::string_view text;
};

// In the order of their names.
std::span<const EmbeddedFile> library_files();

}  // namespace polycert::c
