// Turns a track into the evidence by which a walk is judged: its waypoints, its noise and its pace.
//
// A receiver's errors are not independent, so a thousand fixes at a red light say no more than one.
// The track is therefore smoothed where it only scatters, each stop is reduced to its centre, and
// the rest is thinned to about even steps.
#pragma once

#include <functional>
#include <vector>

#include "kernel/curve/lines.h"
#include "kernel/map_match/roads.h"

namespace frechet {

template <int Dim>
struct Track {
  const Lines<Dim>& lines;
  // Returns false for a vertex that only splits a long edge, and so says nothing of where the track
  // was.
  std::function<bool(int vertex)> is_fix = [](int /*vertex*/) { return true; };
  // The time of a fix, in seconds. It may be absent. Times that go back are not used.
  std::function<double(int vertex)> time_of = nullptr;
};

// A location on the track that counts as evidence of which road it took.
template <int Dim>
struct Waypoint {
  Location at;
  // Where the receiver is taken to be. In scatter and at a stop, that is a mean of several fixes.
  Point<Dim> point;
  // How far the track could have gone since its start, at its top speed. It is infinite for all
  // waypoints of a track without times.
  double range;
  // How far apart waypoints are around here, leaving out the steps to and from this one.
  double spacing;
  // The length of track that it stands for.
  double weight;
};

template <int Dim>
class Evidence {
 public:
  // Each borrows the track's lines. The roads only serve to estimate the scale and the noise.
  Evidence(const Roads<Dim>& roads, const Track<Dim>& track, double distance);
  // Without roads, the scale is the distance, and the noise is 0.
  Evidence(const Track<Dim>& track, double distance);
  // For one line that is already clean. Its waypoints are about the distance apart, for speed.
  Evidence(const Lines<Dim>& samples, double distance, double noise);

  const Lines<Dim>& lines() const { return lines_; }
  const Curve<Dim>& track() const { return lines_.curve(); }
  // The vertices that are fixes, in order.
  const std::vector<int>& fixes() const { return fixes_; }
  // They are in order, and include both ends of every line.
  const std::vector<Waypoint<Dim>>& waypoints() const { return waypoints_; }

  // Returns the distance, enlarged by this many roundings of the track's coordinates and of
  // `road_magnitude`.
  double padded_distance(double roundings, double road_magnitude = 0) const;
  // The size of the detail that matters. Costs are measured against it, so the unit of length plays
  // no part.
  double scale() const { return scale_; }
  // The standard deviation of the waypoints from their roads.
  double noise() const { return noise_; }
  // A waypoint may be placed on a road this far away. On a noisy track it exceeds the distance.
  double reach() const;
  // A moving track has no two consecutive waypoints nearer than this, but at the end of a line.
  double least_spacing() const { return 0.3 * scale_; }

  // Returns the location at a share of the way from one to another, counted in fixes. For most
  // receivers that is a share of the time.
  Location between(const Location& from, const Location& to, double share) const;

 private:
  double ordinal_of(const Location& at) const;
  std::vector<Point<Dim>> list_fixes(const Track<Dim>& given);
  std::vector<double> times_of_fixes(const Track<Dim>& given) const;
  void set_scale(double scale);
  void choose_waypoints(const std::vector<Point<Dim>>& points, std::vector<double> times);
  void weigh_waypoints();

  const Lines<Dim>& lines_;
  double distance_;
  std::vector<int> fixes_;
  double scale_ = 0;
  double noise_ = 0;
  std::vector<Waypoint<Dim>> waypoints_;
};

extern template class Evidence<2>;
extern template class Evidence<3>;

}  // namespace frechet
