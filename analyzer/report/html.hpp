// Reports as one web page that needs no network.
#pragma once

#include "analyzer/report/report.hpp"

namespace polycert {

std::string to_html(const std::vector<Report>& reports);

}  // namespace polycert
