// How the index groups keys. A search visits a page if the query's landmarks come within the
// distance of its bounds, so both choices keep the sum of the bounds' widths small. Volumes would
// vanish whenever rows share one landmark, as trips from one depot do.
#pragma once

#include <vector>

#include "kernel/index/key.h"

namespace frechet {

// The cost of putting `added` beneath `existing`: finite, and not negative.
template <int Dim>
float insertion_penalty(const KeyBounds<Dim>& existing, const KeyBounds<Dim>& added);

// A permutation of two or more keys, whose first `left_count` go to one page.
struct Split {
  std::vector<int> order;
  int left_count;
};
template <int Dim>
Split choose_split(const std::vector<KeyBounds<Dim>>& keys);

// The order of a sorted build: the Z-order curve through the space of landmarks. Negative, zero or
// positive.
template <int Dim>
int compare_keys(const KeyBounds<Dim>& x, const KeyBounds<Dim>& y);

}  // namespace frechet
