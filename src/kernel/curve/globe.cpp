#include "kernel/curve/globe.h"

#include <cstdint>
#include <utility>

#include "kernel/base/double_search.h"
#include "kernel/base/interrupt.h"

#if defined(__x86_64__) && defined(__GLIBC__)
#define FRECHET_VECTOR_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FRECHET_VECTOR_CLONES
#endif

namespace frechet {
namespace {

constexpr double kPi = 3.14159265358979323846;
constexpr double kEquatorialRadius = 6378137;
constexpr double kFlattening = 1 / 298.257223563;
constexpr double kSquaredEccentricity = kFlattening * (2 - kFlattening);
constexpr double kMeanRadius = kEquatorialRadius * (1 - kFlattening / 3);
constexpr double kLongestPiece = 500;
// Within about 6 m of the antipode, rounding alone would turn an edge's great circle by
// centimetres.
constexpr double kAntipodalGap = 1e-6;

// Taylor coefficients of sin(x) / x in x^2. The first one left out is under 1e-18 up to pi / 2.
constexpr auto kSineSeries = [] {
  std::array<double, 11> series{1};
  for (int k = 1; k < 11; ++k) series[k] = -series[k - 1] / (2 * k * (2 * k + 1));
  return series;
}();
// Of 1 / sqrt(1 - x), for x up to the squared eccentricity.
constexpr std::array<double, 8> kInverseRootSeries = {
    1, 1. / 2, 3. / 8, 5. / 16, 35. / 128, 63. / 256, 231. / 1024, 429. / 2048};
// Of asin(x) / x in x^2. The first one left out is under 1e-13 up to x^2 = 1 / 2.
constexpr auto kArcsineSeries = [] {
  std::array<double, 36> series{1};
  for (int k = 1; k < 36; ++k) {
    series[k] = series[k - 1] * (2 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1));
  }
  return series;
}();

// Horner's rule, in place: wide vectors cannot be returned by value in a portable build.
template <class Value, size_t Terms>
[[gnu::always_inline]] inline void evaluate(const std::array<double, Terms>& series, Value& x) {
  Value sum = x * series[Terms - 1] + series[Terms - 2];
#pragma GCC unroll 36
  for (size_t k = 3; k <= Terms; ++k) sum = sum * x + series[Terms - k];
  x = sum;
}

constexpr int kBatch = 8;
using Batch = double __attribute__((vector_size(kBatch * sizeof(double))));

// For -90 to 90 degrees.
[[gnu::always_inline]] inline void replace_by_sine(Batch& degrees) {
  const Batch radians = degrees * (kPi / 180);
  Batch series = radians * radians;
  evaluate(kSineSeries, series);
  degrees = radians * series;
}

// Cosines are sines of the complement, and longitudes are halved first, so that each pole and
// longitudes -180 and 180 map to exactly one point.
FRECHET_VECTOR_CLONES void place_on_ellipsoid(const Point<2>* degrees, int count, Point<3>* out) {
  for (int first = 0; first < count; first += kBatch) {
    Batch sin_half{};
    Batch cos_half{};
    Batch sin_lat{};
    Batch cos_lat{};
#pragma GCC unroll 8
    for (int k = 0; k < kBatch; ++k) {
      const Point<2>& vertex = degrees[std::min(first + k, count - 1)];
      sin_half[k] = vertex[0] / 2;
      cos_half[k] = 90 - std::abs(vertex[0] / 2);
      sin_lat[k] = vertex[1];
      cos_lat[k] = 90 - std::abs(vertex[1]);
    }
    replace_by_sine(sin_half);
    replace_by_sine(cos_half);
    replace_by_sine(sin_lat);
    replace_by_sine(cos_lat);
    Batch radius = kSquaredEccentricity * sin_lat * sin_lat;
    evaluate(kInverseRootSeries, radius);
    radius *= kEquatorialRadius;
    const Batch x = radius * cos_lat * ((cos_half - sin_half) * (cos_half + sin_half));
    const Batch y = radius * cos_lat * (2 * sin_half * cos_half);
    const Batch z = radius * (1 - kSquaredEccentricity) * sin_lat;
    for (int k = 0; k < std::min(kBatch, count - first); ++k) out[first + k] = {x[k], y[k], z[k]};
  }
}

Point<3> scaled_to(const Point<3>& v, double length) {
  const double factor = length / std::sqrt(squared_distance(v, Point<3>{}));
  return {v[0] * factor, v[1] * factor, v[2] * factor};
}

Point<3> sum(const Point<3>& u, const Point<3>& v) {
  return {u[0] + v[0], u[1] + v[1], u[2] + v[2]};
}

Point<3> point_with_normal(const Point<3>& normal) {
  const double radius =
      kEquatorialRadius / std::sqrt(1 - kSquaredEccentricity * normal[2] * normal[2]);
  return {radius * normal[0], radius * normal[1], radius * (1 - kSquaredEccentricity) * normal[2]};
}

bool is_long(const Point<3>& p, const Point<3>& q) {
  return squared_distance(p, q) > kLongestPiece * kLongestPiece;
}

// How often the edge from `vertex` must be halved. The same in both directions.
int halvings(const std::vector<Point<3>>& vertices, int vertex) {
  if (!is_long(vertices[vertex], vertices[vertex + 1])) return 0;
  const Point<3> u = unit_normal(vertices[vertex]);
  const Point<3> v = unit_normal(vertices[vertex + 1]);
  if (squared_distance(sum(u, v), Point<3>{}) < kAntipodalGap * kAntipodalGap) {
    throw GlobeFault{GlobeFault::kAntipodalEdge, vertex};
  }
  // The ellipsoid's radius of curvature exceeds the mean radius by at most 0.45%.
  const double length = 1.005 * arc_of_chord(kMeanRadius * std::sqrt(squared_distance(u, v)));
  int count = 1;
  while (length > kLongestPiece * (1 << count)) ++count;
  return count;
}

// Appends the points strictly between two unit normals.
void append_halves(const Point<3>& u, const Point<3>& v, int depth, std::vector<Point<3>>& out) {
  if (depth == 0) return;
  const Point<3> middle = scaled_to(sum(u, v), 1);
  append_halves(u, middle, depth - 1, out);
  out.push_back(point_with_normal(middle));
  append_halves(middle, v, depth - 1, out);
}

std::vector<Point<3>> split_long_edges(std::vector<Point<3>> vertices, std::vector<int>& starts) {
  if (std::adjacent_find(vertices.begin(), vertices.end(), is_long) == vertices.end()) {
    return vertices;
  }
  const int last = static_cast<int>(vertices.size()) - 1;
  starts.resize(last + 1);
  for (int vertex = 0; vertex < last; ++vertex) {
    starts[vertex + 1] = starts[vertex] + (1 << halvings(vertices, vertex));
    if (starts[vertex + 1] >= kMaxVertices) throw GlobeFault{GlobeFault::kTooManyPieces, vertex};
    poll_interrupt(1);
  }
  std::vector<Point<3>> pieces;
  pieces.reserve(starts[last] + 1);
  for (int vertex = 0; vertex < last; ++vertex) {
    pieces.push_back(vertices[vertex]);
    const int count = starts[vertex + 1] - starts[vertex];
    poll_interrupt(count);
    if (count == 1) continue;
    append_halves(unit_normal(vertices[vertex]), unit_normal(vertices[vertex + 1]),
                  __builtin_ctz(count), pieces);
  }
  pieces.push_back(vertices[last]);
  return pieces;
}

std::vector<Point<3>> earth_centred(const Point<2>* degrees, int count) {
  std::vector<Point<3>> vertices;
  vertices.reserve(count);
  for (int first = 0; first < count; first += kWorkBetweenPolls) {
    const int end = std::min<int>(first + kWorkBetweenPolls, count);
    for (int vertex = first; vertex < end; ++vertex) {
      if (std::abs(degrees[vertex][0]) <= 180 && std::abs(degrees[vertex][1]) <= 90) continue;
      throw GlobeFault{GlobeFault::kOutOfRange, vertex};
    }
    vertices.resize(end);
    place_on_ellipsoid(degrees + first, end - first, vertices.data() + first);
    poll_interrupt(end - first);
  }
  return vertices;
}

// For a chord of up to a quarter circle. Every coefficient is positive, so every step is monotone.
double short_arc(double chord) {
  const double sine = chord / (2 * kMeanRadius);
  double series = sine * sine;
  evaluate(kArcsineSeries, series);
  return chord * series;
}

}  // namespace

GlobeCurve::GlobeCurve(const Point<2>* degrees, int count)
    : on_ellipsoid_(split_long_edges(earth_centred(degrees, count), piece_starts_)) {}

const Curve<3>& GlobeCurve::on_sphere() const {
  if (!on_sphere_) {
    std::vector<Point<3>> vertices;
    vertices.reserve(on_ellipsoid_.size());
    for (int vertex = 0; vertex < on_ellipsoid_.size(); ++vertex) {
      vertices.push_back(scaled_to(on_ellipsoid_[vertex], kMeanRadius));
      poll_interrupt(1);
    }
    on_sphere_.emplace(std::move(vertices));
  }
  return *on_sphere_;
}

double GlobeCurve::original_position(double position) const {
  if (piece_starts_.empty()) return position;
  const auto next = std::upper_bound(piece_starts_.begin(), piece_starts_.end() - 1, position);
  const auto vertex = static_cast<double>(next - piece_starts_.begin() - 1);
  return vertex + (position - next[-1]) / (next[0] - next[-1]);
}

Point<2> GlobeCurve::degrees_at(double position) const {
  const Point<3> normal = unit_normal(on_ellipsoid_.at(position));
  return {std::atan2(normal[1], normal[0]) * (180 / kPi),
          std::atan2(normal[2], std::hypot(normal[0], normal[1])) * (180 / kPi)};
}

size_t GlobeCurve::allocated_bytes() const {
  // Includes the curve on the sphere, which may be added after a cache has counted this one.
  return 2 * on_ellipsoid_.allocated_bytes() + piece_starts_.capacity() * sizeof(int);
}

Point<3> unit_normal(const Point<3>& point) {
  return scaled_to({point[0], point[1], point[2] / (1 - kSquaredEccentricity)}, 1);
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
