// The combinatorial half of a conversion: what can be read from which rays saturate which
// inequalities, with no arithmetic. Runs on the chosen vector path.
#pragma once

#include "analyzer/polyhedra/bit_matrix.hpp"
#include "analyzer/polyhedra/row.hpp"
#include "analyzer/polyhedra/vector_path.hpp"

namespace polycert::polyhedra {

struct Edge {
  Index from;
  Index to;
};
using Edges = Buffer<Edge, 256>;

// The search for the edges of a cone that cross a hyperplane.
struct EdgeSearch {
  const BitMatrix& saturated;     // A row for each extreme ray.
  const Cell* sides;              // For each ray, a number with the sign of its side.
  std::span<const Index> starts;  // All the rays of one side.
  std::span<const Index> ends;    // All those of the other.
  std::size_t needed;             // The cone's dimension, without its lines, less 2.
  std::size_t most_edges;
  std::size_t& work_left;
};

// Returns false as soon as the edges or the work exceed their limits.
bool find_edges(const EdgeSearch& search, Edges& edges, VectorPath path);

// Removes each row that lies within another, and of equal rows all but one. Lists them in the
// order of removal.
void remove_covered_rows(BitMatrix& matrix, Indices& removed, VectorPath path);

}  // namespace polycert::polyhedra
