// Turns a recording into *trips*: unbroken lines without spikes or stops, sampled at even steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernel/base/vectors.h"

namespace frechet {

// Thrown if the tracks are too long for their distance, or the distance is too small to show in
// their coordinates.
struct NetworkFault {
  enum Kind { kTooManySamples, kTooManyStations, kDistanceTooSmall } kind;
};

// All the trips of one network may have this many samples, which are half the distance apart.
constexpr int64_t kMaxSamples = 50'000'000;

// One line of a track. 3D points are taken to be Earth-centred.
template <int Dim>
struct Recording {
  Vertices<Dim> fixes;
  // One for each fix, or none. They are not used unless they are finite.
  std::vector<double> times;
};

// A line with times may have cut a corner on a long step, so that step gets no samples. It is a
// *leap*, of which only the ends are known. A line without times is taken to be drawn as it runs.
constexpr double kLeapInDistances = 4;

template <int Dim>
bool is_leap(const Point<Dim>& from, const Point<Dim>& to, double distance) {
  const double least = kLeapInDistances * distance;
  return squared_distance(from, to) > least * least;
}

// Takes the samples that it makes off `samples_left`. Throws NetworkFault.
template <int Dim>
std::vector<Vertices<Dim>> trips_of(Recording<Dim> recording, double distance,
                                    int64_t& samples_left);

// The direct way between two points, at steps of at most `step`. On the globe, it keeps to the
// ground.
template <int Dim>
Vertices<Dim> direct_way(const Point<Dim>& from, const Point<Dim>& to, double step);

// The same line at equal steps of at most `step`, with both its ends.
template <int Dim>
Vertices<Dim> resampled(const Vertices<Dim>& line, double step);

// The number of steps that make up a length. Throws NetworkFault if no trip could have so many.
int steps_in(double length, double step);

}  // namespace frechet
