// Checks a certificate step by step. Points inside a segment are kept as exact expressions with one
// square root, and are compared by squaring (exact/number.h).
#include "kernel/certificate/verifier.h"

#include <optional>

#include "kernel/base/interrupt.h"
#include "kernel/exact/number.h"

namespace frechet {
namespace {

// A vertex, or a point strictly inside the segment that follows it. With L that segment's squared
// length, the point lies at the fraction (along + sign sqrt(radicand)) / L + nudge * epsilon.
struct CurvePoint {
  int vertex = 0;
  bool inside = false;
  Exact along;
  int sign = 0;
  Exact radicand;
  int nudge = 0;

  static CurvePoint at(int vertex) {
    CurvePoint point;
    point.vertex = vertex;
    return point;
  }
  int ceiling() const { return inside ? vertex + 1 : vertex; }
};

int compare_fractions(const CurvePoint& x, const CurvePoint& y) {
  const int order = sign_with_roots(x.along - y.along, x.sign, x.radicand, -y.sign, y.radicand);
  return order != 0 ? order : x.nudge - y.nudge;
}

int compare(const CurvePoint& x, const CurvePoint& y) {
  if (x.vertex != y.vertex) return x.vertex - y.vertex;
  if (x.inside != y.inside) return x.inside ? 1 : -1;
  return x.inside ? compare_fractions(x, y) : 0;
}

using Pair = std::array<CurvePoint, 2>;

template <int Dim>
class Verifier {
 public:
  Verifier(const Curve<Dim>& a, const Curve<Dim>& b, double distance)
      : curves_{&a, &b},
        squared_distance_(Exact(std::min(distance, kMaxDistance)) *
                          Exact(std::min(distance, kMaxDistance))) {}

  bool accepts(const Certificate& certificate) const {
    std::optional<Pair> previous;
    for (const Step& step : certificate.steps) {
      const std::optional<CurvePoint> p = resolve(0, step[0]);
      const std::optional<CurvePoint> q = resolve(1, step[1]);
      if (!p || !q || (p->inside && q->inside)) return false;
      const Pair pair = {*p, *q};
      const bool valid =
          certificate.within
              ? is_free(pair) && (previous ? is_free_step(*previous, pair) : is_first(pair))
          : previous ? is_cut_step(*previous, pair)
                     : (is_last(0, *p) || is_first(*q)) && !is_free(pair);
      if (!valid) return false;
      previous = pair;
    }
    if (!previous) return false;
    const auto& [p, q] = *previous;
    if (certificate.within) return is_last(0, p) && is_last(1, q);
    return (is_first(p) || is_last(1, q)) && !is_free(*previous);
  }

 private:
  // Where the straight line through a segment enters and leaves a vertex's disc. `segment_end` is
  // the fraction 1 in the same form.
  struct Roots {
    CurvePoint entry;
    CurvePoint exit;
    CurvePoint segment_end;
  };

  static bool is_first(const CurvePoint& x) { return x.vertex == 0 && !x.inside; }
  static bool is_first(const Pair& pair) { return is_first(pair[0]) && is_first(pair[1]); }
  bool is_last(int axis, const CurvePoint& x) const {
    return x.vertex == curves_[axis]->size() - 1;
  }

  // Returns the dot product (q - p) . (r - p).
  static Exact dot(const Point<Dim>& p, const Point<Dim>& q, const Point<Dim>& r) {
    poll_interrupt(128);
    Exact sum;
    for (int d = 0; d < Dim; ++d)
      sum = sum + (Exact(q[d]) - Exact(p[d])) * (Exact(r[d]) - Exact(p[d]));
    return sum;
  }

  // The result is absent if the segment has no length, or its straight line misses the disc.
  std::optional<Roots> roots_of(int axis, int segment, int center) const {
    const Point<Dim>& start = (*curves_[axis])[segment];
    const Point<Dim>& end = (*curves_[axis])[segment + 1];
    const Point<Dim>& c = (*curves_[1 - axis])[center];
    const Exact length = dot(start, end, end);
    const Exact along = dot(start, end, c);
    const Exact radicand = along * along - length * (dot(start, c, c) - squared_distance_);
    if (length.sign() == 0 || radicand.sign() < 0) return std::nullopt;
    return Roots{{segment, true, along, -1, radicand, 0},
                 {segment, true, along, 1, radicand, 0},
                 {segment, true, length, 0, Exact(), 0}};
  }

  // The result is absent if the location names no point of the curve.
  std::optional<CurvePoint> resolve(int axis, const CertifiedLocation& location) const {
    if (location.index < 0 || location.index >= curves_[axis]->size()) return std::nullopt;
    if (location.kind == CertifiedLocation::kVertex) return CurvePoint::at(location.index);
    if (location.index + 1 == curves_[axis]->size() || location.center < 0 ||
        location.center >= curves_[1 - axis]->size()) {
      return std::nullopt;
    }
    const std::optional<Roots> roots = roots_of(axis, location.index, location.center);
    if (!roots) return std::nullopt;
    CurvePoint root = location.is_entry() ? roots->entry : roots->exit;
    if (location.kind == CertifiedLocation::kBeforeEntry ||
        location.kind == CertifiedLocation::kAfterExit)
      root.nudge = root.sign;
    const int from_start = compare_fractions(root, CurvePoint());
    const int from_end = compare_fractions(root, roots->segment_end);
    if (from_start < 0 || from_end > 0) return std::nullopt;
    if (from_start == 0 || from_end == 0)
      return CurvePoint::at(location.index + (from_end == 0 ? 1 : 0));
    return root;
  }

  // Whether a point on one curve is within the distance of a vertex of the other.
  bool is_near(int axis, const CurvePoint& x, int center) const {
    if (!x.inside) {
      const Point<Dim>& c = (*curves_[1 - axis])[center];
      return (dot((*curves_[axis])[x.vertex], c, c) - squared_distance_).sign() <= 0;
    }
    const std::optional<Roots> roots = roots_of(axis, x.vertex, center);
    return roots && compare_fractions(roots->entry, x) <= 0 &&
           compare_fractions(x, roots->exit) <= 0;
  }

  bool is_free(const Pair& pair) const {
    const int axis = pair[0].inside ? 0 : 1;
    return is_near(axis, pair[axis], pair[1 - axis].vertex);
  }

  // Whether a traversal can go straight from one free pair to another. Free space is convex within
  // each cell, so only the grid lines in between need a test.
  bool is_free_step(const Pair& from, const Pair& to) const {
    const std::array<int, 2> order = {compare(from[0], to[0]), compare(from[1], to[1])};
    if (order[0] > 0 || order[1] > 0) return false;
    for (int still = 0; still < 2; ++still) {
      if (order[still] != 0) continue;
      for (int vertex = from[1 - still].vertex + 1; vertex < to[1 - still].ceiling(); ++vertex) {
        if (!is_near(still, from[still], vertex)) return false;
      }
      return true;
    }
    return to[0].ceiling() - from[0].vertex == 1 && to[1].ceiling() - from[1].vertex == 1;
  }

  // A cut may jump to the lower right, or run up or to the left along a wall.
  bool is_cut_step(const Pair& from, const Pair& to) const {
    const std::array<int, 2> order = {compare(from[0], to[0]), compare(from[1], to[1])};
    if (order[0] <= 0 && order[1] >= 0) return true;
    if (order[0] == 0) return is_wall(1, from[1], to[1], from[0]);
    return order[1] == 0 && is_wall(0, to[0], from[0], from[1]);
  }

  // Whether all of one curve from `low` to `high` is beyond the distance of a vertex of the other.
  bool is_wall(int axis, const CurvePoint& low, const CurvePoint& high,
               const CurvePoint& center) const {
    if (center.inside || is_near(axis, low, center.vertex)) return false;
    // Each piece starts outside the disc, so it meets the disc exactly if it contains the entry.
    for (int segment = low.vertex; segment < high.ceiling(); ++segment) {
      const std::optional<Roots> roots = roots_of(axis, segment, center.vertex);
      if (roots &&
          compare_fractions(segment == low.vertex ? low : CurvePoint(), roots->entry) <= 0 &&
          compare_fractions(roots->entry, segment == high.vertex ? high : roots->segment_end) <=
              0) {
        return false;
      }
    }
    return true;
  }

  std::array<const Curve<Dim>*, 2> curves_;
  Exact squared_distance_;
};

}  // namespace

template <int Dim>
bool verify(const Curve<Dim>& a, const Curve<Dim>& b, double distance,
            const Certificate& certificate) {
  return Verifier<Dim>(a, b, distance).accepts(certificate);
}

template bool verify(const Curve<2>&, const Curve<2>&, double, const Certificate&);
template bool verify(const Curve<3>&, const Curve<3>&, double, const Certificate&);

}  // namespace frechet
