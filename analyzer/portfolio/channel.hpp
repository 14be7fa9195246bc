// A stage's way to tell the others what it has found, and to learn what they have.
#pragma once

#include "analyzer/portfolio/conclusion.hpp"

namespace polycert {

class ParentLink;

class Channel {
 public:
  Channel(const ParentLink& parent, Conclusion known, const Deadline& deadline)
      : parent_(parent), known_(std::move(known)), deadline_(deadline) {}

  // The end of the whole run. Looking at it, or at a part of it, is also where the stage is
  // suspended when its slice is used up; `within` counts only the stage's own work.
  const Deadline& deadline() const { return deadline_; }

  // What was known when the stage started or last polled, with its own findings.
  const Conclusion& known() const { return known_; }
  // Takes in what other stages have found since, and gives known().
  const Conclusion& poll();
  void publish(const Finding& finding);

 private:
  const ParentLink& parent_;
  Conclusion known_;
  Deadline deadline_;
};

}  // namespace polycert
