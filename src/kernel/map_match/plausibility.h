// What makes one walk more plausible than another. A walk costs its length, and the rest is added
// to that in the same unit. docs/algorithm.md gives the reasons.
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
  // False for a vertex that only splits a long edge, and so says nothing of where the track was.
  std::function<bool(int vertex)> is_fix = [](int /*vertex*/) { return true; };
};

// A place on the track that counts as evidence.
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
  // Borrows both.
  Plausibility(const Roads<Dim>& roads, const Track<Dim>& track, double distance);

  const Roads<Dim>& roads() const { return roads_; }
  const Lines<Dim>& lines() const { return track_; }
  const Curve<Dim>& track() const { return track_.curve(); }

  // The distance, with room for `roundings` of the track's coordinates and of `road_magnitude`.
  double leash(double roundings, double road_magnitude = 0) const {
    return distance_ + (magnitude_ + road_magnitude) * roundings * kOneRounding +
           kLeastSquarableLength;
  }
  // The size of the detail that matters. Costs follow it, so the unit plays no part.
  double scale() const { return scale_; }
  // Fixes, in order, with both ends of every line. A stop has only a few, however long it lasts.
  const std::vector<Waypoint>& waypoints() const { return waypoints_; }

  // Those, and more on the long steps that the walk leaves out. A drawn or simplified line follows
  // a road between its vertices too.
  std::vector<Waypoint> waypoints_beside(const Walk& walk) const;
  Point<Dim> point_of(const Waypoint& waypoint) const { return point_at(track(), waypoint.at); }

  // Between waypoints, at least.
  double least_spacing() const { return 0.3 * scale_; }

  // For each unit of track that the waypoint stands for. Quadratic, as for normal noise of a fifth
  // of the scale, and linear beyond four deviations, so that no one fix outweighs many.
  double closeness(const Waypoint& waypoint, double distance) const {
    const double deviations = 5 * distance / scale_;
    return waypoint.weight / 3 *
           (deviations < 4 ? deviations * deviations / 2 : 4 * deviations - 8);
  }
  // Of moving less than the track did. Without it, cutting a trip short would always pay.
  static double shortfall(double length) { return 2 * std::max(length, 0.0); }
  // Of leaving a waypoint unexplained: more than driving there and back, unless it is a spike.
  double skip(const Waypoint& waypoint) const { return std::max(3 * scale_, 4 * waypoint.spacing); }
  // Of ending one part and starting another.
  double restart(const Waypoint& waypoint) const { return 6 * skip(waypoint); }
  // Of turning back inside an edge: as much as turning at a junction that is a scale further on.
  double u_turn(const Waypoint& next) const { return turn_back(next) + (kTurn + 2) * scale_; }

  // Unit vectors; zero on an edge of no length.
  using Heading = Point<Dim>;
  Heading heading_into(Arc arc) const;
  // An edge of no length keeps the heading that one had before it.
  Heading heading_out_of(Arc arc, const Heading& before) const;
  double turn(const Heading& from, const Heading& to, const Waypoint& next) const;

 private:
  // In scales, for each unit of a turn's haversine.
  static constexpr double kTurn = 0.5;

  // What a nearly complete turn costs besides. More where fixes are sparse, so that one that
  // strays towards a side street does not pay for a spur.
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
