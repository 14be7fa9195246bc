#include "analyzer/logic/z3_api.hpp"

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace polycert {

void* find_in_z3(const char* name) {
  // The library stays loaded, and opening it again only looks it up.
  void* library = dlopen(POLYCERT_Z3_LIBRARY, RTLD_LAZY);
  void* function = library ? dlsym(library, name) : nullptr;
  if (!function) throw std::runtime_error(std::string("cannot load Z3: ") + dlerror());
  return function;
}

}  // namespace polycert
