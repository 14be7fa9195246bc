#include "analyzer/frontend/c/report/sources.hpp"

#include <filesystem>

#include "analyzer/frontend/c/report/columns.hpp"

namespace polycert::c {
namespace {

std::string key_of(const std::filesystem::path& path) { return path.lexically_normal().string(); }

}  // namespace

void Sources::add(File file, bool is_unit) {
  if (!numbers_.try_emplace(key_of(file.path), files_.size()).second && !is_unit) return;
  std::vector<std::size_t>& starts = line_starts_.emplace_back(1, 0);
  for (std::size_t i = 0; i < file.bytes.size(); ++i) {
    const bool is_lone_return = file.bytes[i] == '\r' && file.bytes[i + 1] != '\n';
    if (file.bytes[i] == '\n' || is_lone_return) starts.push_back(i + 1);
  }
  files_.push_back(std::move(file));
  if (is_unit) ++units_;
}

std::optional<Location> Sources::locate(const llvm::DILocation* location) const {
  if (location == nullptr) return std::nullopt;
  return locate(location->getFile(), location->getLine(), location->getColumn());
}

std::optional<Location> Sources::locate(const llvm::DISubprogram* function) const {
  if (function == nullptr) return std::nullopt;
  return locate(function->getFile(), function->getLine(), 1);
}

std::optional<Location> Sources::locate(const llvm::DIFile* file, unsigned line,
                                        unsigned column) const {
  const auto [number, is_new] = cache_.try_emplace(file);
  if (is_new && file != nullptr) {
    const auto found = numbers_.find(
        key_of(std::filesystem::path(file->getDirectory().str()) / file->getFilename().str()));
    if (found != numbers_.end()) number->second = found->second;
  }
  if (!number->second || line == 0 || line > line_starts_[*number->second].size())
    return std::nullopt;
  const std::string_view text = files_[*number->second].bytes;
  const std::size_t start = line_starts_[*number->second][line - 1];
  return Location{*number->second, {line, column_in_code_points(text.substr(start), column)}};
}

Message Sources::message(const Location& location, std::string text) const {
  return {files_[location.file].path, location.at, std::move(text)};
}

}  // namespace polycert::c
