// The record of a lowering, with paths that are the same in every checkout.
#pragma once

#include "analyzer/cli/record.hpp"
#include "analyzer/frontend/c/translation.hpp"

namespace polycert {

Record record_of(const std::vector<CUnit>& units, const COptions& options,
                 const c::Translation& translation);

// A path as the record of `source` has it, and back.
std::string recorded_path(const std::string& path, const std::string& source);
std::string actual_path(const std::string& recorded, const std::string& source);
CompilerFlags actual_flags(CompilerFlags recorded, const std::string& source);

// Puts the record before the translation's program.
void add_record(const Record& record, c::Translation& translation);

}  // namespace polycert
