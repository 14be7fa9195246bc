#include "analyzer/cli/outputs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <list>

#include "analyzer/cli/destinations.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

void write_to_stream(const Output& output, int descriptor, std::string_view bytes) {
  if (Descriptor(dup(descriptor)).write(bytes)) return;
  throw FileError(fmt::format("cannot write {}: {}",
                              output.path == "-" ? "standard output" : output.path,
                              std::strerror(errno)));
}

}  // namespace

void emit(const Output& output, std::string_view bytes, Report& report) {
  emit_together({{output, bytes}}, report);
}

void emit_together(std::vector<Contents> files, Report& report) {
  std::list<Draft> drafts;
  const Output* current = &files.front().output;
  try {
    for (auto& [output, bytes] : files) {
      current = &output;
      output.path = output.path_for(report.path);
      // Something may have come there during the analysis.
      if (const auto obstacle = obstacle_to(output)) throw FileError(*obstacle);
      if (output.descriptor) {
        write_to_stream(output, *output.descriptor, bytes);
      } else {
        drafts.emplace_back(output.path, bytes);
      }
    }
    for (Draft& draft : drafts) draft.commit();
    for (const Contents& file : files) {
      report.emissions.push_back({file.output.kind, file.output.path});
    }
  } catch (const FileError& error) {
    report.emissions.push_back({current->kind, current->path, error.what()});
  }
}

void note_stale_outputs(const Options& options, Report& report) {
  for (const Output* output : {&options.certificate, &options.harness}) {
    if (!output->is_wanted || output->descriptor) continue;
    if (std::ranges::count(report.emissions, output->kind, &Emission::kind) > 0) continue;
    const std::string path = output->path_for(report.path);
    std::error_code error;
    if (std::filesystem::file_size(path, error) == 0 || error) continue;
    report.notes.push_back(
        {{},
         fmt::format("this run wrote no {}: {} is that of an earlier run", output->kind, path)});
  }
}

}  // namespace polycert
