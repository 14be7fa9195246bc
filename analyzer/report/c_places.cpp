#include "analyzer/report/c_places.hpp"

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/c_run.hpp"

namespace polycert {

namespace {

constexpr std::size_t longest_line = 200;

std::string decoded(const std::string& bytes) {
  try {
    return decode_source(bytes);
  } catch (const InputError&) {
    return bytes;
  }
}

}  // namespace

CPlaces::CPlaces(const c::Translation& translation, std::size_t unit_count,
                 std::string first_source)
    : translation_(translation), unit_count_(unit_count) {
  add(0, std::move(first_source));
}

CPlaces::File& CPlaces::add(std::uint32_t number, std::string source) {
  File& added = files_[number];
  added.shown = {translation_.files[number].path, std::move(source), line_count_};
  added.lines.emplace(added.shown.source);
  line_count_ += std::ranges::count(added.shown.source, '\n') + 1;
  return added;
}

CPlaces::File& CPlaces::file(std::uint32_t number) {
  const auto known = files_.find(number);
  return known != files_.end() ? known->second
                               : add(number, decoded(translation_.files[number].bytes));
}

Position CPlaces::position_of(const c::Location& location) {
  if (location.at.line == 0) return {};
  return {file(location.file).shown.lines_before + location.at.line, location.at.column};
}

Position CPlaces::site_of(Position lowered) {
  if (lowered.line == 0 || lowered.line > translation_.origins.size()) return {};
  return position_of(origin_of(translation_, lowered).site);
}

Position CPlaces::in_header(const c::Origin& origin) {
  const bool is_in_unit = origin.written.file < unit_count_;
  return is_in_unit ? Position() : position_of(origin.written);
}

Message CPlaces::message(const c::Message& said) {
  const auto& files = translation_.files;
  const std::string path = said.file.starts_with("./") ? said.file.substr(2) : said.file;
  const auto found = std::ranges::find_if(
      files, [&](const c::File& file) { return file.path == said.file || file.path == path; });
  if (found == files.end()) return {{}, said.text};
  return {position_of({static_cast<std::uint32_t>(found - files.begin()), said.at}), said.text};
}

std::uint32_t CPlaces::indentation_at(const c::Location& location) {
  return file(location.file).lines.value().indentation(location.at.line);
}

std::string CPlaces::line_at(const c::Location& location) {
  const SourceLines& lines = file(location.file).lines.value();
  const std::uint32_t line = location.at.line;
  return std::string(
      line_of(lines.from({line, lines.indentation(line) + 1}).substr(0, longest_line), 1));
}

void CPlaces::move_sources_to(Report& report) {
  for (auto& [number, known] : std::exchange(files_, {})) {
    if (number == 0) {
      report.source = std::move(known.shown.source);
    } else {
      report.other_files.push_back(std::move(known.shown));
    }
  }
  std::ranges::sort(report.other_files, {}, &OtherFile::lines_before);
}

}  // namespace polycert
