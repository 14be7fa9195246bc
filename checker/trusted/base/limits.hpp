// The limits that docs/certificates.md lists. Passing one never gives SAFE or UNSAFE.
#pragma once

#include <cstddef>

namespace certcheck::limits {

// Input past these is refused.
constexpr size_t kSourceMebibytes = 256;
constexpr size_t kCertificateMebibytes = 1024;
constexpr size_t kDigits = 10'000;
constexpr unsigned kProgramNesting = 2'000;
constexpr unsigned kExpressionHeight = 20'000;
constexpr unsigned kTermNesting = 10'000;
constexpr unsigned kTermHeight = 40'000;
constexpr size_t kMacroTerms = 1'000'000;
constexpr size_t kPushedLevels = 999'999'999;

// Past these the answer is UNKNOWN.
constexpr size_t kRunSteps = 10'000'000'000;
constexpr size_t kCallDepth = 1'000'000;
constexpr size_t kExpandedStatements = 2'000'000;
constexpr size_t kDerivationSteps = 10'000'000;
constexpr size_t kIntegerBits = 100'000'000;

}  // namespace certcheck::limits
