// Reading the options for C. A compiler's own, such as -std=c99, have a form that CLI11 lacks.
#pragma once

#include "analyzer/cli/options.hpp"

namespace CLI {
class App;
}

namespace polycert {

void add_c_options(CLI::App& app, Options& options);

// The arguments without the compiler's flags, which go to `flags`. Throws BadFlag.
std::vector<char*> without_compiler_flags(const CLI::App& app, std::span<char*> arguments,
                                          CompilerFlags& flags);

// Once the files are known. Makes one file of a project. Throws CLI::ValidationError.
void settle_c_options(const CLI::App& app, Options& options);

}  // namespace polycert
