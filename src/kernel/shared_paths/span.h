// The *span* of a stretch of a curve is its diameter: the greatest distance between two of its
// points. Unlike length, it does not grow while a receiver stands still and jitters.
//
// It is approximated by the greatest width in 16 fixed directions, which is cheap to keep up to
// date as the stretch grows.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// Goes along the curve from `from` towards `to`, forward or backward. Returns the first location at
// which the stretch behind is `span` wide, or nothing if it never is. The true span is then at most
// 0.5% more. 3D curves are taken to be Earth-centred, which adds 0.3% at a span of 1,000 km. The
// time is linear in the vertices passed.
template <int Dim>
std::optional<Location> span_end(const Curve<Dim>& curve, const Location& from, const Location& to,
                                 double span);

}  // namespace frechet
