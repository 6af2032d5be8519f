// The span of a part of a curve: the greatest distance between two of its points.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// The first place on the way from one place to another, forward or backward, at which the part
// behind is `span` wide in one of 16 directions. Its true span is then at most 0.5% more. 3D curves
// are taken to be Earth-centred, which adds 0.3% at a span of 1,000 km. O(vertices passed).
template <int Dim>
std::optional<Location> span_end(const Curve<Dim>& curve, const Location& from, const Location& to,
                                 double span);

}  // namespace frechet
