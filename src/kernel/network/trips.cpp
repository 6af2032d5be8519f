// Cuts a recording at its faults (faults.h), and takes the waypoints that map matching would
// (evidence.h). Those leave out scatter and stops.
#include "kernel/network/trips.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/globe/ellipsoid.h"
#include "kernel/map_match/evidence.h"
#include "kernel/network/faults.h"

namespace frechet {
namespace {

// The point halfway along the ground.
Point<2> midpoint_of(const Point<2>& p, const Point<2>& q) { return interpolate(p, q, 0.5); }

Point<3> midpoint_of(const Point<3>& p, const Point<3>& q) {
  const Point<3> sum = vector_sum(unit_normal(p), unit_normal(q));
  // Any way leads to the antipode, so this takes one over a pole, or else over (0 0).
  if (squared_norm(sum) < kLeastSquarableLength)
    return point_with_normal(std::abs(p[2]) < kMeanRadius / 2 ? Point<3>{0, 0, 1}
                                                              : Point<3>{1, 0, 0});
  return point_with_normal(scaled_to(sum, 1));
}

// Appends samples after the trip's last, up to `to`, at most `step` apart.
template <int Dim>
void append_step(Vertices<Dim>& trip, const Point<Dim>& to, double step) {
  // A chord of this many metres is within a few centimetres of the ground.
  constexpr double kFlatChord = 1000;
  const Point<Dim> from = trip.back();
  const double length = distance_between(from, to);
  if (Dim == 3 && length > std::max(kFlatChord, step)) {
    append_step<Dim>(trip, midpoint_of(from, to), step);
    return append_step<Dim>(trip, to, step);
  }
  const int steps = steps_in(length, step);
  for (int k = 1; k <= steps; ++k) {
    trip.push_back(interpolate(from, to, static_cast<double>(k) / steps));
    poll_interrupt(2);
  }
}

template <int Dim>
Vertices<Dim> trip_of(const Curve<Dim>& run, const double* times, double distance,
                      int64_t& samples_left) {
  const Lines<Dim> lines(run);
  Track<Dim> track = {lines};
  if (times != nullptr) track.time_of = [times](int fix) { return times[fix]; };
  const Evidence<Dim> evidence(track, distance);
  const double step = distance / 2;
  Vertices<Dim> trip = {evidence.waypoints().front().point};
  for (const Waypoint<Dim>& waypoint : evidence.waypoints()) {
    const double length = distance_between(trip.back(), waypoint.point);
    if (length < 0.8 * step && &waypoint != &evidence.waypoints().back()) continue;
    // A leap may yet have to be sampled, so it counts too.
    if ((samples_left -= steps_in(length, step)) < 0)
      throw NetworkFault{NetworkFault::kTooManySamples};
    if (times != nullptr && is_leap<Dim>(trip.back(), waypoint.point, distance)) {
      trip.push_back(waypoint.point);
    } else {
      append_step<Dim>(trip, waypoint.point, 1.5 * step);
    }
  }
  trip.shrink_to_fit();
  return trip;
}

}  // namespace

int steps_in(double length, double step) {
  if (!(length / step < kMaxSamples)) throw NetworkFault{NetworkFault::kTooManySamples};
  return std::max(static_cast<int>(std::ceil(length / step)), 1);
}

template <int Dim>
std::vector<Vertices<Dim>> trips_of(Recording<Dim> recording, double distance,
                                    int64_t& samples_left) {
  if (recording.fixes.size() < 2) return {};
  drop_faults(recording, distance);
  std::vector<Vertices<Dim>> trips;
  int first = 0;
  for (const int end : ends_of_runs(recording, distance)) {
    const Curve<Dim> run(&recording.fixes[first], end - first);
    const double* times = recording.times.empty() ? nullptr : &recording.times[first];
    first = end;
    if (distance < std::max(run.box().magnitude() * kLeastRelativeScale, kLeastScale))
      throw NetworkFault{NetworkFault::kDistanceTooSmall};
    if (distance_between(run.box().low, run.box().high) > distance)
      trips.push_back(trip_of(run, times, distance, samples_left));
  }
  return trips;
}

template <int Dim>
Vertices<Dim> direct_way(const Point<Dim>& from, const Point<Dim>& to, double step) {
  Vertices<Dim> way = {from};
  append_step<Dim>(way, to, step);
  return way;
}

template <int Dim>
Vertices<Dim> resampled(const Vertices<Dim>& line, double step) {
  const double total = polyline_length(line);
  const int steps = steps_in(total, step);
  Vertices<Dim> result = {line.front()};
  double before = 0;
  for (size_t k = 1; k < line.size(); ++k) {
    const double length = distance_between(line[k - 1], line[k]);
    while (static_cast<int>(result.size()) < steps) {
      const double wanted = total * static_cast<double>(result.size()) / steps - before;
      if (wanted >= length) break;
      result.push_back(interpolate(line[k - 1], line[k], wanted / length));
      poll_interrupt(4);
    }
    before += length;
    poll_interrupt(4);
  }
  result.push_back(line.back());
  return result;
}

template std::vector<Vertices<2>> trips_of<2>(Recording<2>, double, int64_t&);
template std::vector<Vertices<3>> trips_of<3>(Recording<3>, double, int64_t&);
template Vertices<2> direct_way<2>(const Point<2>&, const Point<2>&, double);
template Vertices<3> direct_way<3>(const Point<3>&, const Point<3>&, double);
template Vertices<2> resampled<2>(const Vertices<2>&, double);
template Vertices<3> resampled<3>(const Vertices<3>&, double);

}  // namespace frechet
