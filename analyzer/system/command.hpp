// Command lines as a shell writes them. No shell is ever run.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace polycert {

// Nothing if a quote is left open.
std::optional<std::vector<std::string>> split_command(const std::string& command);

// Quoted, where a shell needs that to read one word.
std::string shell_word(const std::string& word);

// A name without a slash is looked up on PATH.
bool is_runnable(const std::string& program);

}  // namespace polycert
