// Small changes to text, most of them for showing input safely in a message.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace certcheck {

// Of ASCII letters only.
std::string lowercase(std::string_view text);

// Replaces control characters, direction marks and stray bytes, one for one.
std::string printable(std::string_view text);

// Without indentation, and cut short if it is long.
std::string abridged(std::string_view text);

std::string joined(const std::vector<std::string>& items, std::string_view separator);

}  // namespace certcheck
