// The scans compare one point, the `center`, with a run of a curve's segments. They are the inner
// loops of the kernel.
//
// A scan descends the curve's box tree and skips every node that is wholly close or wholly far
// (the paper's HeurClose and HeurFar), so its step adapts from the whole curve down to a segment.
// Runs are given by their first and last vertex, from < to.
#pragma once

#include "kernel/curve/curve.h"
#include "kernel/curve/interval.h"
#include "kernel/exact/predicates.h"

namespace frechet {

struct Nearest {
  double squared_distance;  // up to rounding
  int segment;              // -1 if none was nearer than the limit
};

template <int Dim>
struct Scans {
  // Appends the exact free intervals of `center`, which is vertex `center_index` of its own curve.
  void (*free_intervals)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                         int center_index, const Radius& radius, Intervals& found);

  // Whether any point of the run is in the disc. The answer is exact.
  bool (*touches)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                  const Radius& radius);

  // These return the first or the last segment that meets the disc, or -1. The end of the run from
  // which they search must lie outside the disc. The answers are exact, and `from` may equal `to`.
  int (*first_contact)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                       const Radius& radius);
  int (*last_contact)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                      const Radius& radius);

  // These start at one end of the run, which is not itself tested, and pass vertices while their
  // computed squared distance is at most `limit`. They return the last vertex reached. `from` may
  // equal `to`.
  int (*run_forward)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                     double limit);
  int (*run_backward)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                      double limit);

  // Like run_forward, but once it has passed 3 * kFanout vertices it may stop early. From there on
  // it goes by the boxes alone, which saves a cache miss.
  int (*rough_run_forward)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                           double limit);

  // Finds the nearest segment with a squared distance under `limit`. It stops early at one whose
  // squared distance is at most `enough`.
  Nearest (*nearest)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                     double limit, double enough);
};

// All three run the same IEEE operations in the same order, so their results are identical.
enum class InstructionSet { kPortable, kAvx2, kAvx512 };

// Switches the scans to an instruction set, or returns false if the CPU lacks it. The best one that
// the CPU has is selected when the library loads.
bool select_instruction_set(InstructionSet set);

// The scans of the selected instruction set.
template <int Dim>
inline Scans<Dim> scans;

}  // namespace frechet
