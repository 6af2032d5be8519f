// Converts between degrees and Earth-centred coordinates, and between chords and arcs. The
// trigonometric functions are Taylor series written out here, because those of libm differ between
// machines in the last bit.
#include "kernel/globe/ellipsoid.h"

#include <cstdint>
#include <utility>

#include "kernel/base/double_search.h"
#include "kernel/base/interrupt.h"
#include "kernel/base/vector_clones.h"
#include "kernel/exact/twofold.h"

namespace frechet {
namespace {

// Taylor coefficients of sin(x) / x in x^2. The first one left out is under 1e-18 up to pi / 2.
constexpr auto kSineSeries = [] {
  std::array<double, 11> series{1};
  for (int k = 1; k < 11; ++k) series[k] = -series[k - 1] / (2 * k * (2 * k + 1));
  return series;
}();
// Taylor coefficients of 1 / sqrt(1 - x), for x up to the squared eccentricity.
constexpr std::array<double, 8> kInverseRootSeries = {
    1, 1. / 2, 3. / 8, 5. / 16, 35. / 128, 63. / 256, 231. / 1024, 429. / 2048};
// Taylor coefficients of asin(x) / x in x^2. The first term left out is under 1e-13 up to x^2 = 1 /
// 2.
constexpr auto kArcsineSeries = [] {
  std::array<double, 36> series{1};
  for (int k = 1; k < 36; ++k) {
    series[k] = series[k - 1] * (2 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1));
  }
  return series;
}();
// Taylor coefficients of (x - atan(x)) / x^3 in x^2. The first term left out is under 1e-17 up to x
// = tan(pi / 32).
constexpr std::array<double, 8> kArctangentSeries = {1. / 3,  -1. / 5,  1. / 7,  -1. / 9,
                                                     1. / 11, -1. / 13, 1. / 15, -1. / 17};

// Evaluates a series by Horner's rule.
template <size_t Terms>
[[gnu::always_inline]] inline double value_of(const std::array<double, Terms>& series, double x) {
  double sum = x * series[Terms - 1] + series[Terms - 2];
#pragma GCC unroll 36
  for (size_t k = 3; k <= Terms; ++k) sum = sum * x + series[Terms - k];
  return sum;
}

// The angle must be from -90 to 90 degrees.
[[gnu::always_inline]] inline double sine_of(double degrees) {
  const double radians = degrees * (kPi / 180);
  return radians * value_of(kSineSeries, radians * radians);
}

// Returns whether all vertices are on the globe. The loop has no branch, so that the compiler can
// turn it into vector instructions.
//
// Cosines are sines of the complement, and longitudes are halved first, so that each pole and
// longitudes -180 and 180 map to exactly one point.
FRECHET_VECTOR_CLONES bool place_on_ellipsoid(const Point<2>* __restrict degrees, int count,
                                              Point<3>* __restrict out) {
  int64_t in_range = 0;
  for (int k = 0; k < count; ++k) {
    const double longitude = degrees[k][0];
    const double latitude = degrees[k][1];
    in_range += static_cast<int64_t>(std::abs(longitude) <= 180) &
                static_cast<int64_t>(std::abs(latitude) <= 90);
    const double sin_half = sine_of(longitude / 2);
    const double cos_half = sine_of(90 - std::abs(longitude / 2));
    const double sin_lat = sine_of(latitude);
    const double cos_lat = sine_of(90 - std::abs(latitude));
    const double radius =
        value_of(kInverseRootSeries, kSquaredEccentricity * sin_lat * sin_lat) * kEquatorialRadius;
    out[k][0] = radius * cos_lat * ((cos_half - sin_half) * (cos_half + sin_half));
    out[k][1] = radius * cos_lat * (2 * sin_half * cos_half);
    out[k][2] = radius * (1 - kSquaredEccentricity) * sin_lat;
  }
  return in_range == count;
}

// Returns the arc of a chord that spans up to a quarter circle. Every coefficient is positive, so
// every step is monotone.
double short_arc(double chord) {
  const double sine = chord / (2 * kMeanRadius);
  return chord * value_of(kArcsineSeries, sine * sine);
}

// Returns atan2(y, x) in degrees, with an error of little over half a unit in the last place. The
// angle is halved four times, so that a short series is enough.
double angle_of(const Twofold& x, const Twofold& y) {
  constexpr Twofold kDegreesPerRadian = {57.29577951308232, -1.9878495670576283e-15};
  constexpr int kHalvings = 4;
  if (y.high == 0) return std::copysign(x.high < 0 ? 180 : 0, y.high);
  const auto magnitude = [](const Twofold& value) { return value.high < 0 ? -value : value; };
  auto [run, rise] = Rescaled<2>({magnitude(x), magnitude(y)}).vector;
  for (int k = 0; k < kHalvings; ++k) run = run + square_root(run * run + rise * rise);
  const Twofold tangent = rise / run;
  const double square = tangent.high * tangent.high;
  const double series = value_of(kArctangentSeries, square);
  const Twofold acute =
      (tangent - Twofold{tangent.high * square * series}) * kDegreesPerRadian.times(1 << kHalvings);
  return std::copysign((x.high < 0 ? Twofold{180} - acute : acute).high, y.high);
}

}  // namespace

Point<2> degrees_of(const Point<3>& point) {
  if (squared_norm(point) == 0) return {};
  const auto [x, y, z] = point;
  const Twofold from_axis = square_root(Twofold::product(x, x) + Twofold::product(y, y));
  return {angle_of({x}, {y}), angle_of(from_axis * Twofold{1 - kSquaredEccentricity}, {z})};
}

std::vector<Point<3>> earth_centred(const Point<2>* degrees, int count, int spare) {
  std::vector<Point<3>> vertices;
  vertices.reserve(count + spare);
  // Vertices pass through a block that stays in the cache, since a vector cannot grow without
  // filling its memory.
  constexpr int kBlock = 128;
  std::array<Point<3>, kBlock> block;
  for (int first = 0; first < count; first += kBlock) {
    const int size = std::min(kBlock, count - first);
    if (!place_on_ellipsoid(degrees + first, size, block.data())) {
      const Point<2>* fault = std::find_if_not(degrees + first, degrees + count, is_on_globe);
      throw GlobeFault{GlobeFault::kOutOfRange, static_cast<int>(fault - degrees)};
    }
    vertices.insert(vertices.end(), block.begin(), block.begin() + size);
    poll_interrupt(size);
  }
  return vertices;
}

double arc_of_chord(double chord) {
  constexpr double kQuarterChord = kMeanRadius * 1.4142135623730951;
  if (chord <= kQuarterChord) return short_arc(chord);
  const double to_antipode =
      std::sqrt(std::max(4 * kMeanRadius * kMeanRadius - chord * chord, 0.0));
  return std::max(short_arc(kQuarterChord), kPi * kMeanRadius - short_arc(to_antipode));
}

double chord_of_arc(double arc) {
  if (arc >= kPi * kMeanRadius) return kMaxDistance;
  // A statement asks for the same distance row after row.
  static std::pair<double, double> latest = {0, 0};
  if (arc != latest.first) {
    const double guess = 2 * kMeanRadius * std::sin(arc / (2 * kMeanRadius));
    latest = {arc, next_down(smallest_passing(
                       guess, [arc](double chord) { return arc_of_chord(chord) > arc; }))};
  }
  return latest.second;
}

// Moving between the ellipsoid and the sphere shifts each of two points by under 15 km.
constexpr double kSphereShift = 30'000;

double chord_upper_bound(double metres) {
  return chord_of_arc(metres) + (metres < kQuarterCircle ? 0 : kSphereShift);
}

double metres_lower_bound(double chord) {
  const double metres = arc_of_chord(chord);
  if (metres <= kQuarterCircle) return metres;
  return std::max(kQuarterCircle, arc_of_chord(chord - kSphereShift));
}

}  // namespace frechet
