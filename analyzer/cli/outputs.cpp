#include "analyzer/cli/outputs.hpp"

#include "analyzer/system/files.hpp"

namespace polycert {

void emit(const Output& output, std::string_view bytes, Report& report) {
  Emission emission{output.kind, output.path.empty() ? report.path + output.suffix : output.path};
  try {
    if (emission.path == "-" || emission.path == "/dev/stdout") {
      write_standard_output(bytes);
    } else {
      write_atomically(emission.path, bytes);
    }
  } catch (const FileError& error) {
    emission.failure = error.what();
  }
  report.emissions.push_back(std::move(emission));
}

}  // namespace polycert
