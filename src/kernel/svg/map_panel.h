// The picture's left panel: two curves and a leash, to scale. Under 100 kB for curves of any size.
#pragma once

#include <string>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// The unit that labels show. That of plane coordinates is unknown, so they show none.
enum class LengthUnit { kUnknown, kMetres };

// SVG elements. A leash that is too short to see gets an inset. 3D curves are taken to be
// Earth-centred, and are seen from above.
template <int Dim>
std::string draw_map(const Curve<Dim>& a, const Curve<Dim>& b, const Leash& leash, LengthUnit unit);

}  // namespace frechet
