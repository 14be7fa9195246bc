// Where outputs may go: to a new or empty file, a device or a pipe, or over an earlier output of
// the same kind; never to an input, and never two to one place.
#pragma once

#include "analyzer/cli/options.hpp"

namespace polycert {

// The `.w` program that goes with a C file's certificate.
Output lowered_output(const std::string& input, const Options& options);
// Those that are wanted for this input, each with its path.
std::vector<Output> outputs_of(const std::string& input, const Options& options);

// Why what is at the output's path now must not be replaced, if so.
std::optional<std::string> obstacle_to(const Output& output);
// For each of the call's files, why its outputs cannot be written.
std::vector<std::vector<Message>> refused_outputs(const Options& options);
// For inputs that only the C front end knows of. Throws FileError.
void refuse_outputs_on(const std::string& header, const std::vector<Output>& outputs);

}  // namespace polycert
