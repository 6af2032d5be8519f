// Finds where a stretch of a curve reaches a given span, as curve/extent.h defines and measures it.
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
