// Grows an extent along the curve, a batch of vertices at a time, until it is wide enough.
#include "kernel/shared_paths/span.h"

#include "kernel/base/vector_clones.h"
#include "kernel/curve/extent.h"
#include "kernel/curve/stretch.h"
#include "kernel/shared_paths/way.h"

namespace frechet {
namespace {

// Adds points to the extent and returns true, unless they would make it `span` wide.
FRECHET_VECTOR_CLONES bool extend_below(Extent& extent, const Point<2>* points, int count,
                                        double span) {
  Extent wider = extent;
  for (int vertex = 0; vertex < count; ++vertex) wider.add(points[vertex]);
  int64_t wide = 0;
#pragma GCC unroll 1
  for (int k = 0; k < Extent::kDirections; ++k)
    wide += wider.high[k] - wider.low[k] >= span ? 1 : 0;
  if (wide == 0) extent = wider;
  return wide == 0;
}

// The share of the way from one point to another at which the extent becomes `span` wide.
double share_until(const Extent& extent, const Point<2>& from, const Point<2>& to, double span) {
  double share = 1;
  for (int k = 0; k < Extent::kDirections; ++k) {
    const double start = Extent::height_of(from, k);
    const double climb = Extent::height_of(to, k) - start;
    const double goal = climb > 0 ? extent.low[k] + span : extent.high[k] - span;
    if (climb != 0) share = std::min(share, (goal - start) / climb);
  }
  return std::max(share, 0.0);
}

}  // namespace

template <int Dim>
std::optional<Location> span_end(const Curve<Dim>& curve, const Location& from, const Location& to,
                                 double span) {
  constexpr int kBatch = 8;
  if (span <= 0) return from;
  const Way way(from, to);
  const int last = way.last();
  const Chart<Dim> chart(point_at(curve, from));
  Extent extent;
  for (int first = 1; first <= last; first += kBatch) {
    std::array<Point<2>, kBatch> points;
    const int count = std::min(kBatch, last - first + 1);
    for (int k = 0; k < count; ++k) points[k] = chart(point_at(curve, way[first + k]));
    poll_interrupt(2 * kBatch);
    if (extend_below(extent, points.data(), count, span)) continue;
    int k = 0;
    while (extend_below(extent, &points[k], 1, span)) ++k;
    const Location at = way[first + k - 1];
    const Location next = way[first + k];
    const double share = share_until(extent, chart(point_at(curve, at)), points[k], span);
    const int segment = std::min(at.vertex, next.vertex);
    const double start = at.vertex - segment + at.fraction;
    const double end = next.vertex - segment + next.fraction;
    return share >= 1 ? next : Location::on_segment(segment, start + share * (end - start));
  }
  return std::nullopt;
}

template std::optional<Location> span_end(const Curve<2>&, const Location&, const Location&,
                                          double);
template std::optional<Location> span_end(const Curve<3>&, const Location&, const Location&,
                                          double);

}  // namespace frechet
