// Telling what `verify` wrote, in this or an earlier version, from a user's own files.
//
// Certificates and clauses carry no signature, so they are known by their exact layout. When a
// writer's layout changes, the old one must stay recognised. The texts have "\n" line ends.
#pragma once

#include <string_view>

namespace polycert {

bool is_written_certificate(std::string_view text);
bool is_written_clauses(std::string_view text);
bool is_written_graph(std::string_view text);
bool is_written_harness(std::string_view text);
bool is_written_lowering(std::string_view text);

}  // namespace polycert
