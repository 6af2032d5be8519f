// Measures spans as widths. A point's *height* in a direction is its projection on that direction.
#include "kernel/shared_paths/span.h"

#include "kernel/base/vector_clones.h"
#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

constexpr int kDirections = 16;
using Heights = std::array<double, kDirections>;

// cos(k pi / 16), written out so that no result depends on the C library.
constexpr std::array<double, 9> kCosines = {1,
                                            0.9807852804032304,
                                            0.9238795325112867,
                                            0.8314696123025452,
                                            0.7071067811865476,
                                            0.5555702330196022,
                                            0.3826834323650898,
                                            0.19509032201612828,
                                            0};

constexpr std::array<Heights, 2> kAxes = [] {
  std::array<Heights, 2> axes{};
  for (int k = 0; k < kDirections; ++k) {
    axes[0][k] = k <= 8 ? kCosines[k] : -kCosines[16 - k];
    axes[1][k] = kCosines[k <= 8 ? 8 - k : k - 8];
  }
  return axes;
}();

// Maps points to a plane around an origin, and keeps each one's distance and bearing from it. On
// the globe, that is close to an azimuthal equidistant projection.
template <int Dim>
struct Chart;

template <>
struct Chart<2> {
  explicit Chart(const Point<2>& centre) : origin(centre) {}
  Point<2> operator()(const Point<2>& point) const {
    return {point[0] - origin[0], point[1] - origin[1]};
  }

  Point<2> origin;
};

template <>
struct Chart<3> {
  explicit Chart(const Point<3>& centre) : origin(centre) {
    const double from_axis = std::sqrt(origin[0] * origin[0] + origin[1] * origin[1]);
    const double radius = std::sqrt(squared_distance(origin, Point<3>{}));
    if (from_axis == 0) return;
    east = {-origin[1] / from_axis, origin[0] / from_axis, 0};
    north = {-east[1] * origin[2] / radius, east[0] * origin[2] / radius, from_axis / radius};
  }

  Point<2> operator()(const Point<3>& point) const {
    Point<2> flat = {0, 0};
    for (int d = 0; d < 3; ++d) {
      flat[0] += (point[d] - origin[d]) * east[d];
      flat[1] += (point[d] - origin[d]) * north[d];
    }
    const double squared = squared_distance(flat, Point<2>{});
    const double scale = squared > 0 ? std::sqrt(squared_distance(point, origin) / squared) : 0;
    return {flat[0] * scale, flat[1] * scale};
  }

  Point<3> origin;
  Point<3> east = {1, 0, 0};
  Point<3> north = {0, 1, 0};
};

double height_of(const Point<2>& point, int k) {
  return point[0] * kAxes[0][k] + point[1] * kAxes[1][k];
}

// The least and the greatest height of some points in each direction. The origin is one of them.
struct Extent {
  Heights low{};
  Heights high{};
};

// Adds points to the extent and returns true, unless they would make it `span` wide.
FRECHET_VECTOR_CLONES bool extend_below(Extent& extent, const Point<2>* points, int count,
                                        double span) {
  Extent wider = extent;
  for (int vertex = 0; vertex < count; ++vertex) {
#pragma GCC unroll 1
    for (int k = 0; k < kDirections; ++k) {
      const double height = height_of(points[vertex], k);
      wider.low[k] = wider.low[k] < height ? wider.low[k] : height;
      wider.high[k] = wider.high[k] > height ? wider.high[k] : height;
    }
  }
  int64_t wide = 0;
#pragma GCC unroll 1
  for (int k = 0; k < kDirections; ++k) wide += wider.high[k] - wider.low[k] >= span ? 1 : 0;
  if (wide == 0) extent = wider;
  return wide == 0;
}

// The share of the way from one point to another at which the extent becomes `span` wide.
double share_until(const Extent& extent, const Point<2>& from, const Point<2>& to, double span) {
  double share = 1;
  for (int k = 0; k < kDirections; ++k) {
    const double start = height_of(from, k);
    const double climb = height_of(to, k) - start;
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
  const bool forward = from < to;
  // The locations on the way are `from`, the vertices between, and `to`.
  const int last = (forward ? Stretch{from, to} : Stretch{to, from}).inner_vertices() + 1;
  const auto location = [&](int k) {
    return k == 0      ? from
           : k == last ? to
                       : Location{forward ? from.vertex + k : from.ceiling() - k, 0};
  };
  const Chart<Dim> chart(point_at(curve, from));
  Extent extent;
  for (int first = 1; first <= last; first += kBatch) {
    std::array<Point<2>, kBatch> points;
    const int count = std::min(kBatch, last - first + 1);
    for (int k = 0; k < count; ++k) points[k] = chart(point_at(curve, location(first + k)));
    poll_interrupt(2 * kBatch);
    if (extend_below(extent, points.data(), count, span)) continue;
    int k = 0;
    while (extend_below(extent, &points[k], 1, span)) ++k;
    const Location at = location(first + k - 1);
    const Location next = location(first + k);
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
