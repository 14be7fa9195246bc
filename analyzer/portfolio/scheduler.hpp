// Runs stages side by side on the cores there are, and in turns where there are too few.
//
// Turns go in rounds. In each, a stage works for a slice in proportion to its weight, and is then
// suspended; slices grow from round to round. So a stage that would decide the problem alone in
// time t does so here in a bounded multiple of t, whatever the others do. This is the algorithm
// portfolio of Huberman, Lukose and Hogg, "An economics approach to hard computational problems".
#pragma once

#include "analyzer/portfolio/stage.hpp"

namespace polycert {

struct Slicing {
  double first_slice = 0.005;  // Seconds of work, for a weight of 1.
  double growth = 1.4;
  // Until then one core is used, so that a quick answer does not depend on a race.
  double seconds_alone = 0.05;
  // Whether a timer ends the slices whose work is far slower than it is charged.
  bool is_preemptive = true;
};

// Adds the stages' findings to `conclusion`, until no check is open, no stage has work left, or the
// deadline has passed. A stage that crashes is dropped, with a note. So is the largest, whenever
// they hold more than the memory limit together.
void run_stages(const std::vector<Stage>& stages, const Problem& problem, const Deadline& deadline,
                Conclusion& conclusion, const Slicing& slicing = {});

}  // namespace polycert
