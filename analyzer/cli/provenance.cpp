#include "analyzer/cli/provenance.hpp"

#include <algorithm>
#include <filesystem>

#include "analyzer/cli/inputs.hpp"

namespace polycert {

namespace {

namespace fs = std::filesystem;

fs::path folder_of(const std::string& source) {
  return is_stream(source) ? fs::path() : fs::path(source).parent_path();
}

fs::path full_path(const fs::path& path) {
  std::error_code ignored;
  return fs::absolute(path.empty() ? "." : path, ignored);
}

// The root holds everything, so it says nothing about a checkout.
bool holds(const fs::path& folder, const fs::path& path) {
  const fs::path relative = path.lexically_relative(folder);
  return folder.has_relative_path() && !relative.empty() && *relative.begin() != "..";
}

// Whether an absolute path moves with the source: it is below the source's folder, the working
// folder, or the top of the source's repository.
bool is_in_checkout(const fs::path& path, const fs::path& folder) {
  if (holds(folder, path)) return true;
  std::error_code ignored;
  const fs::path real = fs::weakly_canonical(path, ignored);
  fs::path top = fs::weakly_canonical(folder, ignored);
  if (holds(top, real) || holds(fs::current_path(ignored), real)) return true;
  while (top.has_relative_path() && !fs::exists(top / ".git", ignored)) top = top.parent_path();
  return holds(top, real);
}

std::string without_final_slash(const fs::path& path) {
  return path.has_filename() || !path.has_relative_path() ? path : path.parent_path();
}

}  // namespace

std::string recorded_path(const std::string& path, const std::string& source) {
  const fs::path folder = full_path(folder_of(source));
  if (fs::path(path).is_absolute() && !is_in_checkout(path, folder)) return path;
  const fs::path full = full_path(path);
  // A link in the checkout keeps its name, unless ".." makes that a different file.
  const fs::path plain = full.lexically_normal().lexically_relative(folder.lexically_normal());
  std::error_code error;
  if (fs::equivalent(folder / plain, full, error)) return without_final_slash(plain);
  const fs::path real = fs::relative(full, folder, error);
  return error ? path : without_final_slash(real);
}

std::string actual_path(const std::string& recorded, const std::string& source) {
  return folder_of(source) / recorded;
}

CompilerFlags actual_flags(CompilerFlags recorded, const std::string& source) {
  for (CompilerFlag& flag : recorded) {
    if (flag.is_path()) flag.value = actual_path(flag.value, source);
  }
  return recorded;
}

Record record_of(const std::vector<CUnit>& units, const COptions& options,
                 const c::Translation& translation) {
  const std::string& source = units.front().path;
  const auto recorded_flags = [&](CompilerFlags flags) {
    for (CompilerFlag& flag : flags) {
      if (flag.is_path()) flag.value = recorded_path(flag.value, source);
    }
    return flags;
  };
  Record record{c::lowering_version, options};
  record.options.flags = recorded_flags(options.flags);
  for (std::size_t i = 0; i < units.size(); ++i) {
    const std::string& path = units[i].path;
    const std::string name =
        i == 0 ? fs::path(path).filename().string() : recorded_path(path, source);
    record.sources.push_back({is_stream(path) ? "-" : name, sha256_of(translation.files[i].bytes),
                              recorded_flags(units[i].flags)});
  }
  for (const c::File& header : std::span(translation.files).subspan(units.size())) {
    // The front end's own headers are in no file, and belong to its version.
    std::error_code ignored;
    if (header.is_system && !fs::exists(header.path, ignored)) continue;
    const bool is_fixed = header.is_system && header.path.starts_with("/usr/");
    record.headers.push_back(
        {is_fixed ? header.path : recorded_path(header.path, source), sha256_of(header.bytes)});
  }
  return record;
}

void add_record(const Record& record, c::Translation& translation) {
  translation.text = with_record(record, translation.text);
  const std::size_t added = std::ranges::count(translation.text, '\n') - translation.origins.size();
  translation.origins.insert(translation.origins.begin(), added, {});
}

}  // namespace polycert
