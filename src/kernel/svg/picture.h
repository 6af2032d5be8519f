// A picture of two curves beside their free-space diagram. Under 1 MB for curves of any size.
#pragma once

#include <string>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"
#include "kernel/svg/map_panel.h"

namespace frechet {

// What the picture says in the caller's terms, which on the globe are not the kernel's.
struct Caption {
  double threshold;
  double distance;
  LengthUnit unit;
  std::array<int, 2> vertices;
};

// Marks the leash. 3D curves are taken to be Earth-centred, and are seen from above. Throws
// CertificateTooLarge.
template <int Dim>
std::string draw(const Curve<Dim>& a, const Curve<Dim>& b, double threshold, const Leash& leash,
                 const Caption& caption);

}  // namespace frechet
