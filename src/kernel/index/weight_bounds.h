// Bounds the share of an original's weight (coverage.h) that some parts of its summary stand for.
//
// A summary with weights gives them almost exactly. For a sketch they follow from lengths, since
// each step of the dividers weighs the straight distance between its ends.
#pragma once

#include "kernel/base/vectors.h"
#include "kernel/index/path_sweep.h"

namespace frechet {

template <int Dim>
class WeightBounds {
 public:
  // Without weights, the summary must be of a single line. `distance` is that of the weights, and
  // `rounding` exceeds the error of a point on the summary or the original.
  WeightBounds(const SweptSummary<Dim>& side, double distance, double rounding)
      : side_(side), summary_(*side.summary), step_(distance + rounding), rounding_(rounding) {}

  // The parts must be disjoint and in order. An original that may weigh nothing gets 0 and 1.
  double least_share(const std::vector<Stretch>& parts) const {
    return share(least_weight(parts), most_weight(complement(parts)));
  }
  double most_share(const std::vector<Stretch>& parts) const {
    return 1 - share(least_weight(complement(parts)), most_weight(parts));
  }

  // Once this much of SweptSummary::measures() is outside the parts, most_share() is likely to show
  // that more than the given share is. It only tells a sweep when to stop.
  double hopeless_measure(double unshared) const {
    const double total = side_.measures().back().before;
    return summary_.weights.empty() ? 2 * unshared * total + 8 * step_
                                    : 1.05 * unshared * total + 2 * step_;
  }

 private:
  // A step that ends at a turn may be this much shorter than the distance; see kTurnTolerance.
  static constexpr double kShortestStep = 0.999;

  static double share(double part, double rest) { return part > 0 ? part / (part + rest) : 0; }

  std::vector<Stretch> complement(const std::vector<Stretch>& parts) const {
    std::vector<Stretch> rest;
    rest.reserve(parts.size() + 1);
    Location from = {0, 0};
    for (const Stretch& part : parts) {
      if (from < part.from) rest.push_back({from, part.from});
      from = part.to;
    }
    if (from.vertex < summary_.segments()) rest.push_back({from, {summary_.segments(), 0}});
    return rest;
  }

  // Bounds the measure before a location: from below if `side` is -1, and from above if it is 1.
  double measure_before(const Location& at, double side) const {
    const auto* measure = &side_.measures()[at.vertex];
    if (at.fraction == 0) return measure->before;
    const double whole = measure[1].before - measure->before;
    return measure->before +
           std::min(std::max(at.fraction * whole + side * measure->deviation, 0.0), whole);
  }

  double measure_of(const std::vector<Stretch>& parts, double side) const {
    double sum = 0;
    for (const Stretch& part : parts)
      sum += std::max(measure_before(part.to, side) - measure_before(part.from, -side), 0.0);
    return sum;
  }

  // A stretch weighs no more than its length, and the original's exceeds the summary's by no more
  // than it does in all. Besides, each step that lies wholly in a part advances on the summary by
  // the distance less twice the error, and only two more steps reach into the part.
  double most_weight(const std::vector<Stretch>& parts) const {
    const double measure = measure_of(parts, 1);
    if (!summary_.weights.empty() || parts.empty()) return measure;
    const auto count = static_cast<double>(parts.size());
    const double error = summary_.error + rounding_;
    const double excess = summary_.most_length - side_.lengths.back().before;
    const double by_length = measure + excess + 2 * error * count;
    const double advance = kShortestStep * step_ - 2 * (error + rounding_);
    return advance > 0 ? std::min(by_length, (measure / advance + 2 * count) * step_) : by_length;
  }

  double least_weight(const std::vector<Stretch>& parts) const {
    if (!summary_.weights.empty()) return measure_of(parts, -1);
    double sum = 0;
    for (const Stretch& part : parts) sum += std::max(least_weight(part), 0.0);
    return sum;
  }

  // Every point is within the distance of the start of its step. So the steps between two points
  // weigh at least their distance less two steps, and that adds up along a chain of points. One
  // more step is lost before the first. The chain turns where a straight link would lose more.
  double least_weight(const Stretch& part) const {
    const double loss = 2 * (step_ + summary_.error + rounding_);
    double sum = -step_;
    Location corner = part.from;
    Location previous = corner;
    double link = 0;
    while (previous < part.to) {
      const Location next = std::min(Location{previous.vertex + 1, 0}, part.to);
      const double longer = distance_between(point_at(corner), point_at(next));
      if (measure_before(next, 0) - measure_before(corner, 0) - longer > loss &&
          corner < previous) {
        sum += std::max(std::exchange(link, 0) - loss, 0.0);
        corner = previous;
      } else {
        link = longer;
        previous = next;
      }
    }
    return sum + std::max(link - loss, 0.0);
  }

  Point<Dim> point_at(const Location& at) const {
    const Point<Dim>* vertex = &summary_.vertices[at.vertex];
    return at.fraction == 0 ? *vertex : interpolate(*vertex, vertex[1], at.fraction);
  }

  const SweptSummary<Dim>& side_;
  const Summary<Dim>& summary_;
  // No step is longer.
  double step_;
  double rounding_;
};

}  // namespace frechet
