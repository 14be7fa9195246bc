#include "analyzer/cli/destinations.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <map>

#include "analyzer/cli/inputs.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

namespace fs = std::filesystem;

// The same for every name of a file, even of one that is yet to be made. Streams that share a
// terminal or a pipe stay distinct, since neither can overwrite the other.
std::string identity_of(const std::string& path, std::optional<int> descriptor = {}) {
  struct stat status {};
  const int failure = descriptor ? fstat(*descriptor, &status) : stat(path.c_str(), &status);
  if (failure != 0 || !S_ISREG(status.st_mode)) return link_target(path);
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

std::string identity_of_input(const std::string& path) {
  return identity_of(path == "-" ? "/dev/stdin" : path);
}

std::string identity_of(const Output& output) {
  return identity_of(output.path == "-" ? "/dev/stdout" : output.path, output.descriptor);
}

bool is_regular(const std::string& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::string overwrites_input(const Output& output, const std::string& input) {
  return fmt::format("the {} would overwrite the input {}", output.kind,
                     input == "-" ? output.path : input);
}

// The places that a call reads and writes.
class Plan {
 public:
  explicit Plan(const Options& options) {
    const auto add = [&](const std::string& file) {
      inputs_.emplace(identity_of_input(file), file);
    };
    std::ranges::for_each(options.files, add);
    std::ranges::for_each(options.project.units, add, &CUnit::path);
    std::ranges::for_each(options.project.databases, add);
  }

  // Takes the place for this output, or says why it cannot.
  std::optional<std::string> reserve(const Output& output, const std::string& input) {
    const std::string place = identity_of(output);
    if (const auto read = inputs_.find(place); read != inputs_.end()) {
      return overwrites_input(output, read->second);
    }
    // Replacing the file that a stream was redirected to would lose what the stream gets.
    if (!output.descriptor && is_regular(output.path) &&
        (place == standard_output_ || place == standard_error_)) {
      return fmt::format("{} cannot take both {} and report", output.path, output.kind);
    }
    // A file that is named twice writes the same thing twice.
    const Writer writer{output.kind, identity_of_input(input)};
    const Writer& first = writers_.emplace(place, writer).first->second;
    if (first.input != writer.input) {
      return fmt::format("{} cannot take both this file's {} and another's {}", output.path,
                         writer.kind, first.kind);
    }
    if (first.kind != writer.kind) {
      return fmt::format("{} cannot take both {} and {}", output.path, first.kind, writer.kind);
    }
    return obstacle_to(output);
  }

 private:
  struct Writer {
    std::string kind;
    std::string input;
  };
  std::map<std::string, std::string> inputs_;
  std::map<std::string, Writer> writers_;
  const std::string standard_output_ = identity_of("/dev/stdout");
  const std::string standard_error_ = identity_of("/dev/stderr");
};

}  // namespace

Output lowered_output(const std::string& input, const Options& options) {
  Output output{"lowered program", ".w", is_written_lowering, options.certificate.is_wanted};
  output.path = output.path_for(input);
  if (!is_stream(input)) return output;
  const std::string& certificate = options.certificate.path;
  std::error_code ignored;
  const bool is_file = !is_stream(certificate) && !fs::is_other(certificate, ignored);
  output.path = is_file ? certificate + ".w" : "stdin.w";
  return output;
}

std::vector<Output> outputs_of(const std::string& input, const Options& options) {
  std::vector<Output> outputs;
  for (const Output* output : options.outputs()) outputs.push_back(*output);
  if (options.language_of(input) == Language::c) outputs.push_back(lowered_output(input, options));
  std::erase_if(outputs, [](const Output& output) { return !output.is_wanted; });
  for (Output& output : outputs) output.path = output.path_for(input);
  return outputs;
}

std::optional<std::string> obstacle_to(const Output& output) {
  if (output.descriptor) return std::nullopt;
  std::error_code ignored;
  const fs::file_status status = fs::status(output.path, ignored);
  if (fs::is_directory(status) || fs::is_socket(status)) {
    return fmt::format("cannot write the {} to {}, which is a {}", output.kind, output.path,
                       fs::is_socket(status) ? "socket" : "folder");
  }
  if (!fs::is_regular_file(status)) return std::nullopt;
  try {
    const std::string bytes = read_bytes(output.path, limits::file_bytes);
    // Version control or an editor may have changed the line ends or the encoding.
    if (bytes.empty() || output.is_earlier(decode_source(bytes))) return std::nullopt;
  } catch (const std::runtime_error& error) {
    return fmt::format("the {} would overwrite {}, whose contents are unknown: {}", output.kind,
                       output.path, error.what());
  }
  return fmt::format(
      "the {0} would overwrite {1}, which holds no {0} that Polycert wrote; move or remove it",
      output.kind, output.path);
}

std::vector<std::vector<Message>> refused_outputs(const Options& options) {
  std::vector<std::vector<Message>> refusals(options.files.size());
  if (std::ranges::none_of(options.outputs(), &Output::is_wanted)) return refusals;
  Plan plan(options);
  for (std::size_t i = 0; i < options.files.size(); ++i) {
    for (const Output& output : outputs_of(options.files[i], options)) {
      if (const auto why = plan.reserve(output, options.files[i]))
        refusals[i].push_back({{}, *why});
    }
  }
  return refusals;
}

void refuse_outputs_on(const std::string& header, const std::vector<Output>& outputs) {
  for (const Output& output : outputs) {
    if (is_regular(header) && identity_of(output) == identity_of(header)) {
      throw FileError(overwrites_input(output, header));
    }
  }
}

}  // namespace polycert
