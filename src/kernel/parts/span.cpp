#include "kernel/parts/span.h"

#include "kernel/base/bytes.h"
#include "kernel/parts/stretch.h"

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

// Flattens a curve around an origin, keeping each point's distance from it.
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

Heights heights_of(const Point<2>& point) {
  Heights heights;
  for (int k = 0; k < kDirections; ++k)
    heights[k] = point[0] * kAxes[0][k] + point[1] * kAxes[1][k];
  return heights;
}

}  // namespace

template <int Dim>
std::optional<Location> span_end(const Curve<Dim>& curve, const Location& from, const Location& to,
                                 double span) {
  if (span <= 0) return from;
  const bool forward = from < to;
  const Chart<Dim> chart(point_at(curve, from));
  Heights low{};
  Heights high{};
  for (Location at = from; !(at == to);) {
    const Location next = forward ? std::min(Location{at.vertex + 1, 0}, to)
                                  : std::max(Location{at.ceiling() - 1, 0}, to);
    const Heights heights = heights_of(chart(point_at(curve, next)));
    // In pairs, as compilers do not vectorize a maximum.
    TwoDoubles widest = {0, 0};
    for (int k = 0; k < kDirections; k += 2) {
      const auto height = read_bytes<TwoDoubles>(&heights[k]);
      const TwoDoubles above = height - read_bytes<TwoDoubles>(&low[k]);
      const TwoDoubles below = read_bytes<TwoDoubles>(&high[k]) - height;
      const TwoDoubles width = above > below ? above : below;
      widest = width > widest ? width : widest;
    }
    if (std::max(widest[0], widest[1]) >= span) {
      const Heights before = heights_of(chart(point_at(curve, at)));
      double share = 1;
      for (int k = 0; k < kDirections; ++k) {
        const double goal = heights[k] > before[k] ? low[k] + span : high[k] - span;
        if (heights[k] != before[k])
          share = std::min(share, (goal - before[k]) / (heights[k] - before[k]));
      }
      const int segment = std::min(at.vertex, next.vertex);
      const double start = at.vertex - segment + at.fraction;
      const double end = next.vertex - segment + next.fraction;
      return share >= 1
                 ? next
                 : Location::on_segment(segment, start + std::max(share, 0.0) * (end - start));
    }
    for (int k = 0; k < kDirections; ++k) {
      low[k] = std::min(low[k], heights[k]);
      high[k] = std::max(high[k], heights[k]);
    }
    at = next;
    poll_interrupt(4);
  }
  return std::nullopt;
}

template std::optional<Location> span_end(const Curve<2>&, const Location&, const Location&,
                                          double);
template std::optional<Location> span_end(const Curve<3>&, const Location&, const Location&,
                                          double);

}  // namespace frechet
