// Draws the SVG picture of frechet_svg: two curves beside their free-space diagram, with the
// certificate of the decision. It takes under 1 MB for curves of any size.
#pragma once

#include <string>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"
#include "kernel/svg/map_panel.h"

namespace frechet {

// The figures that the picture prints. They are in the user's terms, which on the globe are not the
// kernel's: metres and not chords, and given vertices and not pieces.
struct Caption {
  double threshold;
  double distance;
  LengthUnit unit;
  std::array<int, 2> vertices;
};

// Returns a whole SVG document, with the diagram at `threshold` and the leash marked in both
// panels. 3D curves are taken to be Earth-centred, and are seen from above. Throws
// CertificateTooLarge.
template <int Dim>
std::string draw(const Curve<Dim>& a, const Curve<Dim>& b, double threshold, const Leash& leash,
                 const Caption& caption);

}  // namespace frechet
