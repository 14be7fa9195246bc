#include "analyzer/cli/outputs.hpp"

#include <sys/stat.h>

#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

bool is_same_file(const std::string& path, const std::string& other) {
  struct stat first {};
  struct stat second {};
  return stat(path.c_str(), &first) == 0 && stat(other.c_str(), &second) == 0 &&
         S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace

void emit(const Output& output, std::string_view bytes, Report& report) {
  Emission emission{output.kind, output.path_for(report.path)};
  try {
    if (emission.path == "-" || emission.path == "/dev/stdout") {
      write_standard_output(bytes);
    } else if (is_same_file(emission.path, report.path == "-" ? "/dev/stdin" : report.path)) {
      emission.failure = "the " + emission.kind + " would overwrite the input " + emission.path;
    } else {
      write_atomically(emission.path, bytes);
    }
  } catch (const FileError& error) {
    emission.failure = error.what();
  }
  report.emissions.push_back(std::move(emission));
}

}  // namespace polycert
