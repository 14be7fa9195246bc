// Thrown for C that does not compile, or that the front end cannot follow.
#pragma once

#include "analyzer/frontend/c/translation.hpp"

namespace polycert::c {

struct Refusal {
  Message message;
};

}  // namespace polycert::c
