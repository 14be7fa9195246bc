// What one command of a compilation database says about the meaning of its file.
#pragma once

#include "analyzer/cli/compiler_flags.hpp"

namespace polycert {

struct CompileCommand {
  bool is_c = false;
  CompilerFlags flags;
  std::vector<std::string> passed_over;  // Options that may matter, and are not on the list.
};

// `words` compile `file` in `folder`. Throws BadFlag for C whose meaning we cannot follow.
CompileCommand read_compile_command(std::span<const std::string> words, const std::string& file,
                                    const std::string& folder);

}  // namespace polycert
