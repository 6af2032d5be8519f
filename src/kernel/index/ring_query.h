// Tests one closed query curve against the keys of the index. A ring may start anywhere, so of the
// landmarks only the box counts. The sketch is then closed and compared as in query.h, by the
// triangle inequality.
//
// The key of an open curve knows nothing of the edge that closes it. On the plane, that edge stays
// in the curve's box, and as close to the sketch's own closing edge as their ends are. In 3D, which
// is the globe, the edge bulges, and the bulge is added to every error.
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
  // key matches at `outer`.
  Candidacy test(const IndexKey<Dim>& key, double inner, double outer);

 private:
  const Curve<Dim>& ring_;
  bool directed_;
  std::shared_ptr<SimplifiedQuery<Dim>> simplified_;
  int sketches_tested_ = 0;
};

extern template class RingQuery<2>;
extern template class RingQuery<3>;

}  // namespace frechet
