// The simplification behind frechet_simplify: it drops vertices while the result stays within a
// given Fréchet distance of the curve. The method is greedy, after Agarwal, Har-Peled, Mustafa and
// Wang (2005), so it keeps few vertices but not always the fewest.
//
// With a limit on time, the traversal must also pair points whose times differ by at most that. At
// a limit of 0, this is the synchronized Euclidean distance of the literature on trajectories.
#pragma once

#include <vector>

#include "kernel/globe/globe.h"

namespace frechet {

// How far the times of paired points may differ. Along an edge, time passes steadily.
struct TimeLimit {
  double seconds = kInfinity;
  // A time for each vertex, finite and never decreasing. It is read only if `seconds` is finite.
  const double* times = nullptr;
};

// Returns the ascending indices of the vertices to keep, with both ends among them. Their polyline
// is within() the tolerance of the curve, exactly and with ties included, and keeps the limit as
// exactly. It takes O(size log size) time.
template <int Dim>
std::vector<int> simplify_within(const Curve<Dim>& curve, double tolerance,
                                 const TimeLimit& limit = {});

// The same on the globe. Only given vertices are kept, never those that split a long edge, and the
// guarantee is that of decide_in_metres(). The traversal that keeps the limit may need a centimetre
// more, which is the sag of two pieces.
std::vector<int> simplify_within(const GlobeCurve& curve, double metres,
                                 const TimeLimit& limit = {});

}  // namespace frechet
