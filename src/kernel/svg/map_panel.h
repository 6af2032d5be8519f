// The picture's left panel: two curves and a leash, to scale. Under 100 kB for curves of any size.
#pragma once

#include <string>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// SVG elements. A leash that is too short to see gets an inset. 3D curves are taken to be
// Earth-centred, and are seen from above.
template <int Dim>
std::string draw_map(const Curve<Dim>& a, const Curve<Dim>& b, const Leash& leash, bool in_metres);

}  // namespace frechet
