// Walks over the edges of the track that come near an end of the route, and reads crossings and
// nearest places from the signed distances of their vertices to the line.
#include "kernel/subcurves/timing_line.h"

#include <optional>

#include "kernel/base/vectors.h"
#include "kernel/decide/free_stretches.h"

namespace frechet {
namespace {

// The most by which a place may miss the line, as a share of the arrow.
constexpr double kLargestMiss = 0.25;

template <int Dim>
struct TimingLine {
  Point<Dim> origin;
  // The arrow's direction, as a unit vector that points into the route, and its length.
  Point<Dim> inward;
  double arrow_length;

  // The signed distance of a point from the line, which is positive on the route's side.
  double depth(const Point<Dim>& point) const { return dot(difference(point, origin), inward); }
};

// Returns the line at the route's first point.
template <int Dim>
std::optional<TimingLine<Dim>> line_at_front(const Curve<Dim>& route, double distance) {
  const Point<Dim>& origin = route.front();
  // A disc includes its rim, so the route gets the distance away where it leaves a smaller one.
  const Location tip = free_stretches<Dim>(route, origin, std::max(next_down(distance), 0.0))[0].to;
  const bool gets_away = tip.vertex < route.last();
  Point<Dim> arrow = difference(route[tip.vertex], origin);
  if (gets_away) {
    const Point<Dim> next = difference(route[tip.vertex + 1], origin);
    // An arrow along the first edge has that edge's direction, even at a distance of 0.
    arrow = route[tip.vertex] == origin ? next : interpolate(arrow, next, tip.fraction);
  }
  // The arrow is scaled before it is squared, so that nothing underflows.
  const double scale = Box<Dim>::around(arrow).magnitude();
  if (scale == 0) return std::nullopt;
  for (double& coordinate : arrow) coordinate /= scale;
  const double norm = std::sqrt(squared_norm(arrow));
  for (double& coordinate : arrow) coordinate /= norm;
  return TimingLine<Dim>{origin, arrow, gets_away ? distance : scale * norm};
}

// Collects the places of one visit after another.
template <int Dim>
class PlaceFinder {
 public:
  PlaceFinder(const Curve<Dim>& track, const TimingLine<Dim>& line, RouteEnd end)
      : track_(track), line_(line), end_(end) {}

  // Takes the next stretch of the current visit that is within reach.
  void add(const Stretch& near) {
    for (int edge = near.from.vertex; edge < near.to.ceiling(); ++edge) {
      const double from = line_.depth(track_[edge]);
      const double to = line_.depth(track_[edge + 1]);
      const auto consider_end = [&](const Location& at) {
        consider({at, std::abs(at.vertex > edge ? to : from + at.fraction * (to - from))});
      };
      const Stretch part = {std::max(near.from, Location{edge, 0}),
                            std::min(near.to, Location{edge + 1, 0})};
      consider_end(part.from);
      if (from != to && std::min(from, to) <= 0 && std::max(from, to) >= 0) {
        const Location on_line = Location::on_segment(edge, std::abs(from / (from - to)));
        if (!(on_line < part.from) && !(part.to < on_line)) {
          consider({on_line, 0});
          if ((end_ == RouteEnd::kStart ? to : from) > 0) add_crossing(on_line);
        }
      }
      consider_end(part.to);
      poll_interrupt(8);
    }
  }

  void end_visit() {
    if (!has_crossed_ && nearest_.miss <= kLargestMiss * line_.arrow_length) {
      places_.push_back(nearest_);
    }
    has_crossed_ = false;
    nearest_.miss = kInfinity;
  }

  std::vector<TimingPlace> take_places() { return std::move(places_); }

 private:
  void add_crossing(const Location& at) {
    places_.push_back({at, 0});
    has_crossed_ = true;
  }

  // Of equally near places, a start is the last and a finish is the first.
  void consider(const TimingPlace& place) {
    if (place.miss < nearest_.miss || (place.miss == nearest_.miss && end_ == RouteEnd::kStart)) {
      nearest_ = place;
    }
  }

  const Curve<Dim>& track_;
  const TimingLine<Dim>& line_;
  RouteEnd end_;
  std::vector<TimingPlace> places_;
  // These two describe the current visit.
  bool has_crossed_ = false;
  TimingPlace nearest_ = {{}, kInfinity};
};

}  // namespace

template <int Dim>
std::vector<TimingPlace> timing_places(const Curve<Dim>& track, const Curve<Dim>& route,
                                       RouteEnd end, double distance) {
  distance = std::min(distance, kMaxDistance);
  const auto line = end == RouteEnd::kStart ? line_at_front(route, distance)
                                            : line_at_front(route.reversed(), distance);
  if (!line) return {};
  // The slack keeps a crossing that is exactly the distance away, however it is rounded.
  const double reach = distance + rounding_of(track, route, distance);
  const std::vector<Stretch> within_reach = free_stretches<Dim>(track, line->origin, reach);
  const std::vector<Stretch> visits = free_stretches<Dim>(track, line->origin, 2 * reach);

  PlaceFinder<Dim> finder(track, *line, end);
  size_t next_visit = 1;
  for (const Stretch& near : within_reach) {
    for (; next_visit < visits.size() && !(near.from < visits[next_visit].from); ++next_visit) {
      finder.end_visit();
    }
    finder.add(near);
  }
  finder.end_visit();
  return finder.take_places();
}

template std::vector<TimingPlace> timing_places(const Curve<2>&, const Curve<2>&, RouteEnd, double);
template std::vector<TimingPlace> timing_places(const Curve<3>&, const Curve<3>&, RouteEnd, double);

}  // namespace frechet
