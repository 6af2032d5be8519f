// Tests one closed query curve against the keys of the index (key.h). A ring may start anywhere, so
// a key's start and end say nothing, and only its box is used. The key's sketch, a simplified copy
// of the row, is then closed and compared as in query.h, by the triangle inequality.
//
// An open row is compared as if an edge closed it, but its key was made without that edge. On the
// plane this does no harm. The edge stays in the row's box, and two segments are no farther apart
// than their ends are, so the sketch's error covers it too. In 3D, which is the globe, the edge
// bulges, and the bulge is added to every error.
#pragma once

#include "kernel/base/margins.h"
#include "kernel/index/query.h"

namespace frechet {

// Bounds the Fréchet distance from an edge on the globe to its chord c, in metres. The edge is the
// lesser arc of an ellipse whose radius of curvature is at least R, and so stays within c^2 / 4R.
// Twice that, and a millimetre, leave room for all rounding.
inline double bulge_of_edge(double chord) {
  constexpr double kLeastCurvatureRadius = 6.3e6;
  return chord * chord / (2 * kLeastCurvatureRadius) + kBulgeMargin;
}

template <int Dim>
class RingQuery {
 public:
  // Borrows the ring. Rows that are polygons match in either direction, even if `directed`.
  RingQuery(
      const Curve<Dim>& ring, bool directed,
      std::shared_ptr<SimplifiedQuery<Dim>> simplified = std::make_shared<SimplifiedQuery<Dim>>())
      : ring_(ring), directed_(directed), simplified_(std::move(simplified)) {}

  // kYes proves that the row matches at the distance `inner`. kNo proves that nothing beneath the
  // key matches at `outer`. The two bracket the user's distance, in the kernel's units.
  Candidacy test(const IndexKey<Dim>& key, double inner, double outer);

 private:
  const Curve<Dim>& ring_;
  bool directed_;
  std::shared_ptr<SimplifiedQuery<Dim>> simplified_;
  // The ring is simplified only once enough sketches have been tested for that to pay.
  int sketches_tested_ = 0;
};

extern template class RingQuery<2>;
extern template class RingQuery<3>;

}  // namespace frechet
