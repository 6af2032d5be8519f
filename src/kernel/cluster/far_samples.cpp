// Walks the samples in order, and stops once too much of the weight behind them is unshared.
#include "kernel/cluster/far_samples.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"

namespace frechet {
namespace {

// However long the segments, they get at most this many samples beyond their vertices.
constexpr int kMostInnerSamples = 512;
// A shared path spans at least this share of min_span. The room below kSpanTolerance covers the
// rounding of span_end() and of a box's diagonal.
constexpr double kLeastSpan = 0.98;
static_assert(kLeastSpan < kSpanTolerance);

// The stretch of a line since its latest far sample, or since its start.
template <int Dim>
struct Run {
  Box<Dim> box;
  // The original weighs at least this much before the run.
  double weight_before;
  bool starts_line;
};

// Tells which of a series of points are near a curve. Most are near the same segment as the one
// before, or the next, and need no search. Rounding can only make a far point count as near.
template <int Dim>
class Follower {
 public:
  Follower(const Curve<Dim>& curve, double distance) : curve_(curve), radius_(distance) {}

  bool is_near(const Point<Dim>& point) {
    if (segment_ >= 0 &&
        (is_near_segment(point) || (++segment_ < curve_.last() && is_near_segment(point)))) {
      return true;
    }
    segment_ = Predicates<Dim>::points_within(curve_.front(), point, radius_)
                   ? 0
                   : scans<Dim>.first_contact(curve_, 0, curve_.last(), point, radius_);
    return segment_ >= 0;
  }

 private:
  bool is_near_segment(const Point<Dim>& point) const {
    const Point<Dim>& start = curve_[segment_];
    const Point<Dim>& end = curve_[segment_ + 1];
    const Point<Dim> nearest = interpolate(start, end, nearest_fraction(point, start, end));
    return squared_distance(point, nearest) <= radius_.surely_within;
  }

  const Curve<Dim>& curve_;
  Radius radius_;
  // A segment that is near the latest point, or -1 if there is none.
  int segment_ = -1;
};

}  // namespace

template <int Dim>
bool may_be_covered(const Summary<Dim>& measured, const Curve<Dim>& other, double other_error,
                    double distance, double fraction) {
  distance = std::min(distance, kMaxDistance);
  // This covers the tolerance of the search for shared paths, and the placing of a sample. The
  // other's original may be larger than its curve by its error.
  const double rounding =
      (measured.box.magnitude() + other.box().magnitude() + other_error + distance) *
          kSharingFilterMargin +
      kSharingFilterUnderflow;
  Follower<Dim> follower(other, distance + measured.error + other_error + rounding);
  const double span = std::max(kLeastSpan * Sharing::by_default(distance, true).min_span -
                                   2 * (measured.error + 2 * rounding),
                               0.0);
  const double total = measured.weights.back().before;
  const double too_much = (1 - fraction + kCoverageFilterMargin) * total;
  const double spacing = std::max({distance, total / kMostInnerSamples, kLeastSquarableLength});

  // The most that the shared paths in the finished runs can weigh.
  double shared = 0;
  Run<Dim> run{};
  for (int segment = 0; segment < measured.segments(); ++segment) {
    if (measured.is_bridge(segment)) continue;
    const Point<Dim>& from = measured.vertices[segment];
    const auto [before, deviation] = measured.weights[segment];
    const double after = measured.weights[segment + 1].before;
    if (segment == 0 || measured.is_bridge(segment - 1))
      run = {Box<Dim>::around(from), before, /*starts_line=*/true};
    const bool is_last = segment + 1 == measured.segments() || measured.is_bridge(segment + 1);
    const int samples = 1 + static_cast<int>((after - before) / spacing);
    for (int k = 1; k <= samples; ++k) {
      const double along = static_cast<double>(k) / samples;
      const Point<Dim> sample = interpolate(from, measured.vertices[segment + 1], along);
      const bool ends_line = is_last && k == samples;
      run.box.extend(Box<Dim>::around(sample));
      if (!ends_line && follower.is_near(sample)) continue;

      // A line may be shared for being whole, and a path may run through a ring's first vertex.
      const bool needs_no_span =
          measured.may_have_rings ? run.starts_line || ends_line : run.starts_line && ends_line;
      const double weight = before + along * (after - before);
      if (needs_no_span || squared_span(run.box, run.box) >= span * span)
        shared += std::min(weight + deviation, after) - run.weight_before;
      run = {Box<Dim>::around(sample), std::max(weight - deviation, before), /*starts_line=*/false};
      if (run.weight_before - shared > too_much) return false;
    }
    poll_interrupt(8 * samples);
  }
  return true;
}

template bool may_be_covered(const Summary<2>&, const Curve<2>&, double, double, double);
template bool may_be_covered(const Summary<3>&, const Curve<3>&, double, double, double);

}  // namespace frechet
