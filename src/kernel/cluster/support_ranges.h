// The key under which clustering files a row when rows are compared by their coverage.
//
// Similar lines may differ in their ends and in their boxes, so landmarks (index/key.h) say little
// about them. Quantiles say more. Project the lines on a direction. Their *support* is the greatest
// value, as in convex geometry, and their *trimmed support* is the least value up to which they
// have the fraction of their weight. Lines that cover that fraction of others must come within the
// distance of the others' trimmed support. So if two are similar, then in every direction their
// ranges from the trimmed support to the support plus the distance overlap.
//
// The ranges in a few fixed directions form a box, and an R-tree finds the boxes that overlap it.
#pragma once

#include "kernel/index/key.h"
#include "kernel/shared_paths/coverage.h"

namespace frechet {

// Returns the ranges in the place of a key's bounds on landmarks, so that a KeyTree can hold them.
// `weights` must be those of `lines`, and give the distance. O(vertices).
template <int Dim>
KeyBounds<Dim> support_ranges(const Lines<Dim>& lines, const Weights<Dim>& weights,
                              double fraction);

// If this is false, no lines beneath one key are similar to any beneath the other.
template <int Dim>
bool ranges_overlap(const KeyBounds<Dim>& a, const KeyBounds<Dim>& b) {
  // The loop counts instead of branching, so that it vectorizes.
  int overlaps = 0;
  for (int k = 0; k < a.kCount; ++k) {
    overlaps += static_cast<int>(a.low[k] <= b.high[k]) & static_cast<int>(b.low[k] <= a.high[k]);
  }
  return overlaps == a.kCount;
}

}  // namespace frechet
