// Test-case reduction: it deletes and replaces pieces of a failing file while the failure stays, in
// the manner of Zeller and Hildebrandt, "Simplifying and Isolating Failure-Inducing Input" (2002).
// The pieces are lines, words and parenthesised spans, so it works on any language.
#pragma once

#include <functional>
#include <string>

#include "analyzer/system/deadline.hpp"

namespace polycert::audit {

using TextTest = std::function<bool(const std::string&)>;

// The shortest text found by the deadline that passes both tests. The first must be quick.
std::string shrink(std::string text, const TextTest& is_well_formed, const TextTest& still_fails,
                   const Deadline& deadline);

}  // namespace polycert::audit
