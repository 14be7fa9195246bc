// What a harness puts in the place of the C library's functions, and of other tools' input
// functions. Each takes its inputs in the order of the model in frontend/c/library.
#pragma once

#include <string_view>

namespace polycert {

struct StandIn {
  std::string_view name;
  std::string_view result;
  std::string_view parameters;
  std::string_view body;  // It gets each input from POLYCERT_NEXT.
};

// Null if there is none.
const StandIn* stand_in_for(std::string_view function);

// Its one input is 1 if it fails.
bool is_allocator(std::string_view function);

// Definitions that the stand-ins for allocators need, and those for scanf and fscanf.
extern const std::string_view allocation_support;
extern const std::string_view scanning_support;

}  // namespace polycert
