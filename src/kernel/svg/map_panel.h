// Draws the picture's left panel: a map of the two curves and a leash, to scale. It takes under 100
// kB for curves of any size.
#pragma once

#include <string>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// The unit that labels show. That of plane coordinates is unknown, so they show none.
enum class LengthUnit { kUnknown, kMetres };

// Returns SVG elements. A leash that is too short to see gets an enlarged inset. 3D curves are
// taken to be Earth-centred, and are seen from above.
template <int Dim>
std::string draw_map(const Curve<Dim>& a, const Curve<Dim>& b, const Leash& leash, LengthUnit unit);

}  // namespace frechet
