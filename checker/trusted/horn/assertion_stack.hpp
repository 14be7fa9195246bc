// SMT-LIB's assertion stack: `pop` takes back the assertions, declarations and definitions that
// came after the matching `push`.
#pragma once

#include <cassert>

#include "trusted/horn/clause.hpp"
#include "trusted/smtlib/signature.hpp"

namespace certcheck::horn {

class AssertionStack {
 public:
  smtlib::Signature signature;
  std::vector<Clause> assertions;

  size_t depth() const { return depth_; }

  void push(size_t levels) {
    if (levels == 0) return;
    marks_.push_back({depth_, assertions.size(), signature.sorts.size(), signature.functions.size(),
                      signature.named_terms.size(), signature.repeated_names.size()});
    depth_ += levels;
  }

  void pop(size_t levels) {
    assert(levels <= depth_);
    if (levels == 0) return;
    depth_ -= levels;
    while (marks_.back().depth > depth_) marks_.pop_back();
    // This is the push that opened the lowest of the popped levels. It may have opened others too.
    const Mark mark = marks_.back();
    if (mark.depth == depth_) marks_.pop_back();

    assertions.resize(mark.assertions);
    signature.sorts.shrink_to(mark.sorts);
    signature.functions.shrink_to(mark.functions);
    signature.named_terms.shrink_to(mark.named_terms);
    signature.repeated_names.shrink_to(mark.repeated_names);
  }

 private:
  // The depth, and the size of each table, just before a push.
  struct Mark {
    size_t depth;
    size_t assertions;
    size_t sorts;
    size_t functions;
    size_t named_terms;
    size_t repeated_names;
  };

  std::vector<Mark> marks_;
  size_t depth_ = 0;
};

}  // namespace certcheck::horn
