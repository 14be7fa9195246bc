// What one run of the checker works on.
#pragma once

#include "trusted/base/source.hpp"
#include "trusted/proof/path.hpp"
#include "trusted/proof/report.hpp"

namespace certcheck {

struct Task {
  const Source& source;
  const Source& certificate;
  Report& report;
  Terms terms = {};
  PathTree paths = {};
};

}  // namespace certcheck
