// Compares a ring with a key: first the sides of their boxes, and then the closed sketch.
#include "kernel/index/ring_query.h"

#include "kernel/measure/closed.h"

namespace frechet {
namespace {

// Bounds how far the edge that closes a row strays from its chord. On the plane, it does not.
double closing_bulge(const KeyBounds<2>& /*bounds*/) { return 0; }

double closing_bulge(const KeyBounds<3>& bounds) {
  return bulge_of_edge(std::sqrt(squared_span(bounds.range_of(kStart), bounds.range_of(kEnd))));
}

template <int Dim>
Curve<Dim> closed_sketch(const IndexKey<Dim>& key) {
  std::vector<Point<Dim>> vertices(key.sketch_size() + 1);
  key.decode_sketch(vertices.data());
  vertices.back() = vertices.front();
  return Curve<Dim>(std::move(vertices));
}

}  // namespace

template <int Dim>
Candidacy RingQuery<Dim>::test(const IndexKey<Dim>& key, double inner, double outer) {
  const KeyBounds<Dim>& bounds = key.bounds();
  const double bulge = closing_bulge(bounds);
  // Each side of a match's box is within the distance of the query's. Rounding is monotone, so a
  // computed difference above the distance is truly above it.
  const double reach = widened(outer, bulge);
  for (const Landmark corner : {kLowCorner, kHighCorner}) {
    const Box<Dim> range = bounds.range_of(corner);
    const Point<Dim>& own = corner == kLowCorner ? ring_.box().low : ring_.box().high;
    for (int d = 0; d < Dim; ++d) {
      if (std::max(range.low[d] - own[d], own[d] - range.high[d]) > reach) return Candidacy::kNo;
    }
  }
  if (key.sketch_size() == 0) return Candidacy::kMaybe;

  const Curve<Dim> sketch = closed_sketch(key);
  const Curve<Dim>& query = simplified_->for_next_sketch(ring_, sketches_tested_);
  const double error = widened(next_up(key.sketch_error() + simplified_->error), bulge);
  const bool directed = directed_ && (bounds.row_kinds & kPolygons) == 0;
  if (inner > error && within_closed(sketch, query, narrowed(inner, error), ways_round(directed))) {
    return Candidacy::kYes;
  }
  return within_closed(sketch, query, widened(outer, error), ways_round(directed))
             ? Candidacy::kMaybe
             : Candidacy::kNo;
}

template class RingQuery<2>;
template class RingQuery<3>;

}  // namespace frechet
