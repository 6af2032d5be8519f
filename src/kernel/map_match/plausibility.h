// The costs that make one walk more plausible than another for a given track. They play the part of
// the negative log-likelihoods of a hidden Markov model.
//
// A walk costs its length. Its distance from the track, its turns and what it skips are added to
// that in the same unit. docs/internals/algorithm.md gives the reasons. The factors were chosen on
// half of the conformance records and on the unit tests' scenes; the score is flat around them.
#pragma once

#include "kernel/base/vectors.h"
#include "kernel/map_match/evidence.h"

namespace frechet {

template <int Dim>
class Plausibility {
 public:
  // Borrows both.
  Plausibility(const Roads<Dim>& roads, const Evidence<Dim>& evidence)
      : roads_(roads),
        evidence_(evidence),
        scale_(evidence.scale()),
        deviation_(std::clamp(1.5 * evidence.noise(), 0.14 * scale_, 0.5 * scale_)) {}

  const Roads<Dim>& roads() const { return roads_; }
  const Evidence<Dim>& evidence() const { return evidence_; }

  // The cost of passing a waypoint at this distance, in proportion to its weight. This is the Huber
  // loss: quadratic, as for normal noise, and linear beyond two deviations, so that no one fix
  // outweighs many.
  double closeness(const Waypoint<Dim>& waypoint, double distance) const {
    const double deviations = distance / deviation_;
    return unit_of_doubt(waypoint) *
           (deviations < 2 ? deviations * deviations / 2 : 2 * deviations - 2);
  }
  // The cost that makes a walk e times less likely, around this waypoint.
  static double unit_of_doubt(const Waypoint<Dim>& waypoint) { return 0.4 * waypoint.weight; }
  // The same between whole walks. Where the track is slow they differ mostly by their turns, which
  // cost about a scale and are weak evidence.
  double unit_of_slack(const Waypoint<Dim>& waypoint) const {
    return unit_of_doubt(waypoint) + scale_;
  }

  // A receiver's *bias* is the part of its offset from the road that lasts for kilometres. Each
  // walk has an estimate of its own, which is excused from its offsets. So a walk does not gain by
  // crossing to a parallel road that happens to lie on the side of the bias.
  //
  // Returns the estimate after a waypoint that was `surprise` away from where the old one put it.
  Point<Dim> next_bias(const Point<Dim>& bias, const Point<Dim>& surprise,
                       const Waypoint<Dim>& waypoint) const {
    // The estimate is a moving average over this many scales, and over at least five waypoints. It
    // leaks, so that a lasting offset still costs a little.
    constexpr double kMemory = 20;
    constexpr double kLeak = 0.15;
    const double gain = std::min(waypoint.weight / (kMemory * scale_), 0.2);
    const Point<Dim> next = plus_scaled(plus_scaled(bias, -gain * kLeak, bias), gain, surprise);
    const double squared = squared_norm(next);
    const double most = 0.3 * scale_;
    return squared > most * most ? plus_scaled({}, most / std::sqrt(squared), next) : next;
  }

  // The cost of moving less than the track did. Without it, cutting a trip short would always pay.
  static double shortfall(double length) { return 2 * std::max(length, 0.0); }
  // The cost of moving further than the track could have in the time.
  static double haste(double length) { return 2 * std::max(length, 0.0); }
  // The cost of skipping a waypoint. It exceeds that of driving there and back, unless the waypoint
  // is a spike.
  double skip(const Waypoint<Dim>& waypoint) const {
    return std::max(3 * scale_, 6.5 * waypoint.spacing);
  }
  // The cost of ending one part and starting another.
  double restart(const Waypoint<Dim>& waypoint) const { return 6 * skip(waypoint); }
  // The cost of turning back inside an edge.
  double u_turn(const Waypoint<Dim>& next) const {
    return turn_back(next) + turn_aside(next) + 2 * deviation_;
  }

  // A heading is a unit vector, or zero on an edge of no length.
  using Heading = Point<Dim>;
  Heading heading_into(Arc arc) const;
  // On an edge of no length, this returns the heading that the walk had before it.
  Heading heading_out_of(Arc arc, const Heading& before) const;
  // The cost of turning from one heading to another at a junction.
  double turn(const Heading& from, const Heading& to, const Waypoint<Dim>& next) const;

 private:
  // About the cost of a right-angled turn. Where fixes are sparse, drivers' liking for the straight
  // way must make up for the missing evidence.
  double turn_aside(const Waypoint<Dim>& next) const { return scale_ + 1.2 * unit_of_doubt(next); }
  // The extra cost of turning almost straight back. It is higher where fixes are sparse, so that
  // one fix that strays towards a side street does not pay for a spur.
  double turn_back(const Waypoint<Dim>& next) const {
    return 5 * deviation_ + 3 * unit_of_doubt(next);
  }

  const Roads<Dim>& roads_;
  const Evidence<Dim>& evidence_;
  double scale_;
  // The standard deviation of the model's noise.
  double deviation_;
  // A search asks for the same few arcs at waypoint after waypoint.
  struct KnownHeading {
    Arc arc = {-1};
    Heading heading;
  };
  mutable std::array<KnownHeading, 512> recent_headings_;
};

extern template class Plausibility<2>;
extern template class Plausibility<3>;

}  // namespace frechet
