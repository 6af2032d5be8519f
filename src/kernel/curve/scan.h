// One point against a run of a curve's segments: the inner loops of the kernel.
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

  // Whether there is any free interval. Exact.
  bool (*touches)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                  const Radius& radius);

  // The first or the last segment that meets the disc, or -1. The end of the run that it starts
  // from must lie outside. Exact. Allows from == to.
  int (*first_contact)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                       const Radius& radius);
  int (*last_contact)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                      const Radius& radius);

  // How far one can go from one end of the run, which is not itself tested, over vertices with a
  // computed squared distance of at most `limit`. Allows from == to.
  int (*run_forward)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                     double limit);
  int (*run_backward)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                      double limit);

  // The nearest segment with a squared distance under `limit`. Settles for one at `enough`.
  Nearest (*nearest)(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                     double limit, double enough);
};

// All three run the same IEEE operations in the same order, so their results are identical.
enum class InstructionSet { kPortable, kAvx2, kAvx512 };

// The best one that the CPU has is selected when the library loads. Returns false if it lacks this.
bool select_instruction_set(InstructionSet set);

template <int Dim>
inline Scans<Dim> scans;

}  // namespace frechet
