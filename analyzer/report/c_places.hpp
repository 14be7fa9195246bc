// From places in a translation's files to a report's positions.
#pragma once

#include <map>

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/report/report.hpp"
#include "analyzer/report/source_lines.hpp"

namespace polycert {

// A file joins the report when a position first lies in it.
class CPlaces {
 public:
  CPlaces(const c::Translation& translation, std::size_t unit_count, std::string first_source);

  Position position_of(const c::Location& location);
  // Of a position in the `.w` program; none if it is none.
  Position site_of(Position lowered);
  // Where code is written, if that is in a header.
  Position in_header(const c::Origin& origin);
  Message message(const c::Message& said);
  std::uint32_t indentation_at(const c::Location& location);
  // Without its indentation, and cut short.
  std::string line_at(const c::Location& location);

  void move_sources_to(Report& report);

 private:
  struct File {
    OtherFile shown;
    std::optional<SourceLines> lines;
  };
  File& add(std::uint32_t number, std::string source);
  File& file(std::uint32_t number);

  const c::Translation& translation_;
  const std::size_t unit_count_;
  std::map<std::uint32_t, File> files_;
  std::uint32_t line_count_ = 0;
};

}  // namespace polycert
