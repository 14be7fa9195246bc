#include "analyzer/report/html.hpp"

#include "analyzer/report/json.hpp"

namespace polycert {

std::string to_html(const std::vector<Report>& reports) {
  constexpr std::string_view page =
#include "page.inc"
      ;
  constexpr std::string_view gap = "REPORTS";
  // All that comes from the user is data in one JSON block, which nothing can close without a "<".
  std::string html(page.substr(0, page.find(gap)));
  for (const char c : to_json_with_sources(reports)) {
    if (c == '<') {
      html += "\\u003c";
    } else {
      html += c;
    }
  }
  return html.append(page.substr(page.find(gap) + gap.size()));
}

}  // namespace polycert
