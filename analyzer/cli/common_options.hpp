// What the command lines of `verify` and `verify audit` share.
#pragma once

#include "analyzer/portfolio/settings.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace polycert {

constexpr std::size_t most_jobs = 256;

// Throws CLI::ValidationError unless it is positive. A huge one is cut down to some years.
double checked_timeout(double seconds);

CLI::Option* add_domain_option(CLI::App& app, Settings& settings, const std::string& help);
// Throws CLI::ValidationError if the settings select no stage.
void require_a_stage(const Settings& settings);
void add_analysis_options(CLI::App& app, Settings& settings);

// The exit status, if help or an error has been printed.
std::optional<int> parse_arguments(CLI::App& app, int argc, char** argv);

}  // namespace polycert
