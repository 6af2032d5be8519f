// Numbers the locations on the way from one location of a curve to another, forward or backward.
#pragma once

#include "kernel/base/location.h"

namespace frechet {

// The locations are `from`, the vertices between, and `to`. They are numbered from 0, like the
// vertices of an Excerpt (curve/stretch.h), but nothing is copied.
class Way {
 public:
  Way(const Location& from, const Location& to)
      : from_(from),
        to_(to),
        forward_(from < to),
        last_((forward_ ? Stretch{from, to} : Stretch{to, from}).inner_vertices() + 1) {}

  int last() const { return last_; }
  Location operator[](int k) const {
    if (k == 0) return from_;
    if (k == last_) return to_;
    return {forward_ ? from_.vertex + k : from_.ceiling() - k, 0};
  }

 private:
  Location from_;
  Location to_;
  bool forward_;
  int last_;
};

}  // namespace frechet
