// The costs that make one walk more plausible than another for a given track. They play the part of
// the negative log-likelihoods of a hidden Markov model.
//
// A walk costs its length. Its distance from the track, its turns and what it skips are added to
// that in the same unit. docs/internals/algorithm.md gives the reasons.
#pragma once

#include <functional>
#include <vector>

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/lines.h"
#include "kernel/curve/stretch.h"
#include "kernel/map_match/walk.h"

namespace frechet {

template <int Dim>
struct Track {
  const Lines<Dim>& lines;
  // Returns false for a vertex that only splits a long edge, and so says nothing of where the track
  // was.
  std::function<bool(int vertex)> is_fix = [](int /*vertex*/) { return true; };
};

// A location on the track that counts as evidence of which road it took.
struct Waypoint {
  Location at;
  // How far apart waypoints are around here, leaving out the steps to and from this one.
  double spacing;
  // The length of track that it stands for.
  double weight;
};

template <int Dim>
class Plausibility {
 public:
  // Borrows the roads and the track's lines.
  Plausibility(const Roads<Dim>& roads, const Track<Dim>& track, double distance);

  const Roads<Dim>& roads() const { return roads_; }
  const Lines<Dim>& lines() const { return track_; }
  const Curve<Dim>& track() const { return track_.curve(); }

  // Returns the distance, enlarged by this many roundings of the track's coordinates and of
  // `road_magnitude`.
  double padded_distance(double roundings, double road_magnitude = 0) const {
    return distance_ + (magnitude_ + road_magnitude) * roundings * kOneRounding +
           kLeastSquarableLength;
  }
  // The size of the detail that matters. Costs are measured against it, so the unit of length plays
  // no part.
  double scale() const { return scale_; }
  // The fixes that count as evidence, in order. They include both ends of every line. A stop has
  // only a few, however long it lasts.
  const std::vector<Waypoint>& waypoints() const { return waypoints_; }

  // Returns waypoints(), with more added on the long steps that the walk leaves out. A drawn or
  // simplified track keeps to a road between its vertices too.
  std::vector<Waypoint> denser_waypoints(const Walk& walk) const;
  Point<Dim> point_of(const Waypoint& waypoint) const { return point_at(track(), waypoint.at); }

  // A fix that is nearer than this to a recent waypoint does not become one, unless it ends a line.
  double least_spacing() const { return 0.3 * scale_; }

  // The cost of passing a waypoint at this distance, in proportion to its weight. This is the Huber
  // loss: quadratic, as for normal noise of a fifth of the scale, and linear beyond four
  // deviations, so that no one fix outweighs many.
  double closeness(const Waypoint& waypoint, double distance) const {
    const double deviations = 5 * distance / scale_;
    return waypoint.weight / 3 *
           (deviations < 4 ? deviations * deviations / 2 : 4 * deviations - 8);
  }
  // The cost of moving less than the track did. Without it, cutting a trip short would always pay.
  static double shortfall(double length) { return 2 * std::max(length, 0.0); }
  // The cost of skipping a waypoint. It exceeds that of driving there and back, unless the waypoint
  // is a spike.
  double skip(const Waypoint& waypoint) const { return std::max(3 * scale_, 4 * waypoint.spacing); }
  // The cost of ending one part and starting another.
  double restart(const Waypoint& waypoint) const { return 6 * skip(waypoint); }
  // The cost of turning back inside an edge. It equals that of turning back at a junction one scale
  // further on.
  double u_turn(const Waypoint& next) const { return turn_back(next) + (kTurn + 2) * scale_; }

  // A heading is a unit vector, or zero on an edge of no length.
  using Heading = Point<Dim>;
  Heading heading_into(Arc arc) const;
  // On an edge of no length, this returns the heading that the walk had before it.
  Heading heading_out_of(Arc arc, const Heading& before) const;
  // The cost of turning from one heading to another at a junction.
  double turn(const Heading& from, const Heading& to, const Waypoint& next) const;

 private:
  // The cost of a turn, in scales, is this times the haversine of its angle.
  static constexpr double kTurn = 0.5;

  // The extra cost of turning almost straight back. It is higher where fixes are sparse, so that
  // one fix that strays towards a side street does not pay for a spur.
  double turn_back(const Waypoint& next) const {
    return std::max(2.5 * scale_, closeness(next, scale_) / 2);
  }

  double choose_scale(const std::vector<int>& fixes) const;
  void choose_waypoints(const std::vector<int>& fixes);

  const Roads<Dim>& roads_;
  const Lines<Dim>& track_;
  std::function<bool(int)> is_fix_;
  double distance_;
  double magnitude_;
  double scale_ = 0;
  std::vector<Waypoint> waypoints_;
};

extern template class Plausibility<2>;
extern template class Plausibility<3>;

}  // namespace frechet
