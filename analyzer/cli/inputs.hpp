// From the names on the command line to source text. Failures throw FileError or InputError.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

// A folder stands for the sources below it, in order of name, except hidden ones and those that
// `verify` wrote. One that has none stays, to be refused when it is read.
std::vector<std::string> files_named_by(const std::vector<std::string>& paths);

// Standard input or another open descriptor, beside which no file can lie.
bool is_stream(const std::string& path);

// Unpacked, if it was packed by gzip.
std::string read_input(const std::string& path);
// And decoded.
std::string read_source(const std::string& path);

std::optional<Language> language_by_name(const std::string& path);
// For a stream, whose name tells nothing.
Language language_by_text(const std::string& path, std::string_view source);

}  // namespace polycert
