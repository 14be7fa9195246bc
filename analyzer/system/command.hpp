// Command lines as a shell writes them. No shell is ever run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/system/files.hpp"

namespace polycert {

// Nothing if a quote is left open.
std::optional<std::vector<std::string>> split_command(const std::string& command);

// Quoted, where a shell needs that to read one word.
std::string shell_word(const std::string& word);

// A name without a slash is looked up on PATH.
bool is_runnable(const std::string& program);

// Replaces this process by the command, with `out` as its standard output and no standard input.
// If it cannot, it says why on standard error and gives `could_not_start`.
int execute(const std::vector<std::string>& command, const Descriptor& out);

}  // namespace polycert
