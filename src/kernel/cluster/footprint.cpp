// Draws each segment, widened by the distance, row by row of the bitmap, and sums the weight of the
// runs of probes that miss it.
#include "kernel/cluster/footprint.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"

namespace frechet {
namespace {

// A probe may be this share of the distance from the point that it stands for. Every footprint is
// that much wider.
constexpr double kProbeError = 1.0 / 8;
// Probes are at most this many distances apart. With the error of both ends, the stretch between
// two spans 3.75 distances at most, and a shared path must span 4, less 2% for tolerance.
constexpr double kProbeSpacing = 3.5;
constexpr int kMostProbes = 1024;

// A segment that rises by less than this many cells is drawn as its box. Any other has a slope
// under 2^10, so a coordinate that is off by 2^-44 cells moves a crossing by under 2^-33 cells.
constexpr double kLeastRise = 1.0 / 16;
constexpr double kCellMargin = 0x1p-20;

// One row's part of the margin. It covers the tolerance of the search for shared paths, and the
// placing of a probe or of a grid's origin.
template <int Dim>
double rounding_of(const Summary<Dim>& summary, double distance) {
  return (summary.box.magnitude() + distance) * kSharingFilterMargin + kSharingFilterUnderflow;
}

template <int Dim>
std::array<int, 2> widest_axes(const Box<Dim>& box) {
  if constexpr (Dim == 2) {
    return {0, 1};
  } else {
    const Point<Dim> size = difference(box.high, box.low);
    const auto thinnest =
        static_cast<int>(std::min_element(size.begin(), size.end()) - size.begin());
    return {(thinnest + 1) % Dim, (thinnest + 2) % Dim};
  }
}

}  // namespace

template <int Dim>
Footprint<Dim>::Footprint(const Summary<Dim>& summary, double distance)
    : axes_(widest_axes(summary.box)) {
  distance = std::min(distance, kMaxDistance);
  const double reach =
      distance * (1 + kProbeError) + summary.error + rounding_of(summary, distance);
  double width = 0;
  for (int k = 0; k < 2; ++k) {
    origin_[k] = summary.box.low[axes_[k]] - reach;
    width = std::max(width, summary.box.high[axes_[k]] + reach - origin_[k]);
  }
  scale_ = (kSide - kCellMargin) / width;
  // Gaps are drawn too, which only weakens the test.
  for (int segment = 0; segment < summary.segments(); ++segment) {
    draw(on_grid(summary.vertices[segment]), on_grid(summary.vertices[segment + 1]),
         reach * scale_ + kCellMargin);
    poll_interrupt(kSide);
  }
}

// What is within the radius of a segment lies both in its widened box, and in a band along it.
template <int Dim>
void Footprint<Dim>::draw(Point<2> from, Point<2> to, double radius) {
  const auto cell = [](double value) {
    return static_cast<int>(std::clamp(value, 0.0, kSide - 1.0));
  };
  if (from[1] > to[1]) std::swap(from, to);
  const bool is_flat = to[1] - from[1] < kLeastRise;
  const double slope = is_flat ? 0 : (to[0] - from[0]) / (to[1] - from[1]);
  // This is half the width of what the band covers in one row of cells.
  const double half_width =
      is_flat ? kInfinity : radius * std::sqrt(1 + slope * slope) + std::abs(slope) / 2;
  const double left = std::min(from[0], to[0]) - radius;
  const double right = std::max(from[0], to[0]) + radius;
  for (int y = cell(from[1] - radius), top = cell(to[1] + radius); y <= top; ++y) {
    const double middle = from[0] + (y + 0.5 - from[1]) * slope;
    const int last = cell(std::min(middle + half_width, right));
    for (int x = cell(std::max(middle - half_width, left)); x <= last; ++x)
      cells_[y * kSide + x] = true;
  }
}

// A line's ends get no probe. A path there may need no span, since it may be the whole line, or go
// on through the first vertex of a ring.
template <int Dim>
Probes<Dim>::Probes(const Summary<Dim>& summary, double distance)
    : total_weight_(summary.weights.back().before) {
  distance = std::min(distance, kMaxDistance);
  if (summary.error + rounding_of(summary, distance) > kProbeError * distance) return;
  bool follows_another = false;
  for (int segment = 0; segment < summary.segments(); ++segment) {
    if (summary.is_bridge(segment)) {
      follows_another = false;
      continue;
    }
    const Point<Dim>& from = summary.vertices[segment];
    const Point<Dim>& to = summary.vertices[segment + 1];
    const double spacings = distance_between(from, to) / (kProbeSpacing * distance);
    if (spacings + static_cast<double>(probes_.size()) > kMostProbes) {
      probes_.clear();
      return;
    }
    const auto [before, deviation] = summary.weights[segment];
    const double after = summary.weights[segment + 1].before;
    const bool is_last = segment + 1 == summary.segments() || summary.is_bridge(segment + 1);
    const int steps = 1 + static_cast<int>(spacings);
    for (int k = 1; k < steps; ++k) {
      const double along = static_cast<double>(k) / steps;
      const double weight = before + along * (after - before);
      probes_.push_back({interpolate(from, to, along), std::max(weight - deviation, before),
                         std::min(weight + deviation, after),
                         std::exchange(follows_another, true)});
    }
    if (!is_last) probes_.push_back({to, after, after, std::exchange(follows_another, true)});
    poll_interrupt(steps);
  }
}

template <int Dim>
bool Probes<Dim>::may_be_covered(const Footprint<Dim>& other, double fraction) const {
  poll_interrupt(static_cast<int64_t>(probes_.size()));
  const double too_much = (1 - fraction + kCoverageFilterMargin) * total_weight_;
  // The least weight of the finished runs of probes that miss, and of the present one.
  double finished = 0;
  double present = 0;
  const Probe* first_of_run = nullptr;
  for (const Probe& probe : probes_) {
    if (other.may_hold(probe.point)) {
      first_of_run = nullptr;
    } else if (first_of_run != nullptr && probe.follows_another) {
      present = std::max(probe.least_weight - first_of_run->most_weight, 0.0);
      if (finished + present > too_much) return false;
    } else {
      finished += std::exchange(present, 0);
      first_of_run = &probe;
    }
  }
  return true;
}

template class Footprint<2>;
template class Footprint<3>;
template class Probes<2>;
template class Probes<3>;

}  // namespace frechet
