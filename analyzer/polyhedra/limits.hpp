// What a conversion may spend, and which instructions it may use.
#pragma once

#include <cstddef>
#include <cstdint>

#include "analyzer/polyhedra/vector_path.hpp"

namespace polycert::polyhedra {

struct Limits {
  static constexpr std::size_t unlimited = SIZE_MAX;

  std::size_t rows;
  VectorPath path;

  // A conversion within `rows` can still take many steps, so its work is capped too. The unit is
  // about one machine word read, and the count does not depend on the vector path.
  std::size_t work() const {
    return rows > (std::size_t{1} << 24) ? unlimited : 32 * rows * rows + 100'000;
  }
};

}  // namespace polycert::polyhedra
