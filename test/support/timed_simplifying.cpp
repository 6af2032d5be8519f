// Judges a timed shortcut from the definition. Each skipped vertex needs a partner on it that is in
// both the vertex's disc and its window of time, and the partners must be in order.
#include "support/timed_simplifying.h"

#include "support/simplifying.h"

namespace frechet::test {
namespace {

// Coordinates and times are small integers.
struct GridTrack {
  Polyline points;
  std::vector<double> times;
  double tolerance;
  double seconds;

  int last() const { return static_cast<int>(points.size()) - 1; }
};

// Keeps a velocity for a while, with stops, turns, jitter and repeated times.
GridTrack grid_track(Choices& choices) {
  GridTrack track = {{{0, 0, 0}},
                     {0},
                     choices.pick({0.0, 0.5, 1.0, 2.0, 2.5, 5.0}),
                     choices.pick({0.0, 0.5, 1.0, 2.0, 100.0})};
  Vertex at = {0, 0, 0};
  Vertex velocity = {1, 0, 0};
  for (int edges = choices.below(13); edges > 0; --edges) {
    if (choices.one_in(4)) velocity = {1.0 * choices.between(-1, 3), 1.0 * choices.below(2), 0};
    const int duration = choices.pick({1, 1, 0, 2, 5});
    at = plus_scaled(at, choices.one_in(4) ? choices.below(3) : duration, velocity);
    track.points.push_back(at);
    if (choices.one_in(3)) track.points.back()[choices.below(2)] += choices.between(-2, 2);
    track.times.push_back(track.times.back() + duration);
  }
  return track;
}

bool is_timed_shortcut(const GridTrack& track, int from, int to, double tolerance) {
  const Vertex& start = track.points[from];
  const Vertex& end = track.points[to];
  if (!naive::within({start, end}, spanned(track.points, {from, to}), tolerance)) return false;
  const double duration = track.times[to] - track.times[from];
  if (start == end || duration == 0) return true;
  // Space is scaled by the duration, and the line is drawn on to this time. Then the fraction of
  // each time on it is a double.
  constexpr double kHorizon = 256;
  const auto scaled = [&](int vertex) { return plus_scaled({}, duration, track.points[vertex]); };
  const naive::Line line = {scaled(from),
                            plus_scaled(scaled(from), kHorizon, difference(end, start)),
                            tolerance * duration};
  const auto fraction = [&](int vertex, double shift) {
    return std::clamp(track.times[vertex] + shift - track.times[from], 0.0, duration) / kHorizon;
  };
  for (int earlier = from + 1; earlier < to; ++earlier) {
    for (int later = earlier; later < to; ++later) {
      if (line.compare(scaled(earlier), -1, fraction(later, track.seconds)) > 0 ||
          line.compare(scaled(later), 1, fraction(earlier, -track.seconds)) < 0) {
        return false;
      }
    }
  }
  return true;
}

// Each edge is valid at the tolerance plus `slack`, and could not reach one vertex further at the
// tolerance less `slack`.
void check_edges(const GridTrack& track, const std::vector<int>& kept, double slack) {
  REQUIRE(kept.front() == 0 && kept.back() == track.last());
  for (size_t k = 1; k < kept.size(); ++k) {
    const int from = kept[k - 1];
    const int to = kept[k];
    REQUIRE(from < to && is_timed_shortcut(track, from, to, track.tolerance + slack), from, to);
    REQUIRE(to == track.last() || track.tolerance < slack ||
                !is_timed_shortcut(track, from, to + 1, track.tolerance - slack),
            from, to);
  }
}

// The same times as Unix seconds, or so large that their differences overflow, or tiny.
struct Clock {
  Clock(const GridTrack& track, Choices& choices)
      : unit(choices.pick({1.0, 0x1p1019, 0x1p-1060})), seconds(track.seconds * unit) {
    const double zero = unit == 1 ? choices.pick({0.0, 1.7e9}) : -track.times.back() / 2;
    for (const double time : track.times) times.push_back((zero + time) * unit);
  }
  TimeLimit limit() const { return {seconds, times.data()}; }

  double unit;
  double seconds;
  std::vector<double> times;
};

}  // namespace

void check_timed_simplifying(Choices& choices) {
  GridTrack track = grid_track(choices);
  // This is just short of the ties, and has few enough bits for the judge to scale it.
  if (track.tolerance > 0 && choices.one_in(3)) track.tolerance -= 0x1p-43;
  const Clock clock(track, choices);
  const double unit = choices.pick({1.0, 0x1p180, 0x1p-530});
  Polyline points;
  for (const Vertex& point : track.points) points.push_back(plus_scaled({}, unit, point));
  const double tolerance = track.tolerance * unit;
  check_edges(track,
              choices.one_in(2) ? simplify_within(curve_of<3>(points), tolerance, clock.limit())
                                : simplify_within(curve_of<2>(points), tolerance, clock.limit()),
              0);
}

// The grid lies on the equator, where the globe distorts it by far less than the slack. Its edges
// are short, or long, or some of each.
void check_timed_simplifying_on_globe(Choices& choices) {
  const GridTrack track = grid_track(choices);
  const Clock clock(track, choices);
  const double metres = choices.pick({1.0, 100.0, 600.0});
  const double degrees = metres / kEquatorialRadius * 180 / kPi;
  const double longitude = choices.pick({0.0, 180 - 3 * degrees});
  std::vector<Point<2>> points;
  for (const Vertex& point : track.points) {
    points.push_back({std::remainder(longitude + point[0] * degrees, 360),
                      point[1] * degrees / (1 - kSquaredEccentricity)});
  }
  const GlobeCurve curve(points.data(), track.last() + 1);
  check_edges(track, simplify_within(curve, track.tolerance * metres, clock.limit()), 1.0 / 64);
}

}  // namespace frechet::test
