// Compares two rings by unrolling one of them. Every way round passes the first vertex of `a`, so
// nothing is lost by starting there. The ring with fewer vertices, `b`, is laid out twice, and the
// lowest traversal finds where to start on it.
#include "kernel/measure/closed.h"

#include <optional>

#include "kernel/base/location.h"
#include "kernel/base/vectors.h"
#include "kernel/decide/filters.h"
#include "kernel/decide/lowest_traversal.h"
#include "kernel/measure/distance_search.h"
#include "kernel/measure/lower_bounds.h"

namespace frechet {
namespace {

// A vertex on the side of the ring's box that is farthest from a point.
template <int Dim>
int vertex_far_from(const Curve<Dim>& ring, const Point<Dim>& point) {
  const auto reach = [&](int d, BoxSide side) {
    return side == BoxSide::kHigh ? ring.box().high[d] - point[d] : point[d] - ring.box().low[d];
  };
  int best_d = 0;
  BoxSide best_side = BoxSide::kLow;
  for (int d = 0; d < Dim; ++d) {
    for (const BoxSide side : {BoxSide::kLow, BoxSide::kHigh}) {
      if (reach(d, side) > reach(best_d, best_side))
        std::tie(best_d, best_side) = std::pair(d, side);
    }
  }
  return ring.extreme_vertex(best_d, best_side);
}

// Lays a ring out twice. The laps begin at a *seam* that is far from `other_start`, where the other
// ring starts. So the stretch near that point seldom straddles the seam, and its two ends confine a
// traversal to little more than one lap.
template <int Dim>
Curve<Dim> two_laps(const Curve<Dim>& ring, const Point<Dim>& other_start, Direction direction) {
  const Point<Dim>* first = ring.data();
  const Point<Dim>* seam = first + vertex_far_from<Dim>(ring, other_start);
  const Point<Dim>* last = first + ring.last();
  std::vector<Point<Dim>> vertices;
  vertices.reserve(2 * size_t{1} * ring.last() + 1);
  vertices.insert(vertices.end(), seam, last);
  vertices.insert(vertices.end(), first, last);
  vertices.insert(vertices.end(), first, seam + 1);
  if (direction == Direction::kBackward) std::reverse(vertices.begin(), vertices.end());
  poll_interrupt(ring.size());
  return Curve<Dim>(std::move(vertices));
}

// The starts that are still possible: those between two vertices of the first lap.
struct Starts {
  int earliest;
  int latest;
};

// Takes the free space of a ring and two laps of another. Finds the earliest of the starts from
// which there is a way round, and returns the vertex at or before it.
template <int Dim, class AnyObserver>
std::optional<int> first_start(const FreeSpace<Dim>& space, AnyObserver& observer, Starts starts) {
  const Curve<Dim>& laps = space.curve(1);
  const Point<Dim>& center = space.curve(0).front();
  auto [earliest, latest] = starts;
  if (!space.is_free({0, earliest})) {
    earliest = scans<Dim>.first_contact(laps, earliest, latest, center, space.radius());
    if (earliest < 0) return std::nullopt;
  }
  if (!space.is_free({0, latest})) {
    latest = scans<Dim>.last_contact(laps, earliest, latest, center, space.radius()) + 1;
  }
  WorkBudget unlimited;
  LowestTraversal<Dim, AnyObserver> lowest(space, observer, unlimited);
  if (lowest.go_round(earliest, latest, laps.last() / 2) != Progress::kReached) return std::nullopt;
  return vertex_before(lowest.y(0).slot);
}

template <int Dim>
bool within_in_direction(const Curve<Dim>& a, const Curve<Dim>& b, double distance,
                         Direction direction) {
  const Curve<Dim> laps = two_laps<Dim>(b, a.front(), direction);
  Observer none;
  return first_start(FreeSpace<Dim>(a, laps, distance), none, {0, b.last()}).has_value();
}

// Searches for the distance of two rings in one direction.
//
// A ring that itself runs several laps has many plausible starts. A "no" must try them all, and
// what stops the last one says nothing about the best. So after a "yes", the search keeps to a
// window of starts from the one that passed. One decision then tells whether a later start beats
// the window's distance, and opens the next window there.
template <int Dim>
class RingSearch {
 public:
  RingSearch(const Curve<Dim>& a, const Curve<Dim>& b, double lower_bound, Direction direction)
      : a_(a), laps_(two_laps<Dim>(b, a.front(), direction)), lap_(b.last()), bound_(lower_bound) {}

  double least_distance() {
    for (double least = kInfinity;; least = next_down(least)) {
      DistanceSearch search(a_, laps_, [this](const auto& space, auto& observer) {
        return this->decide(space, observer);
      });
      search.limit_to(least);
      least = search.attains(bound_) ? bound_ : search.finish();
      if (least == bound_ || starts_.latest == lap_) return least;
      starts_ = {starts_.latest, lap_};
      in_window_ = false;
      Observer none;
      if (!decide(FreeSpace<Dim>(a_, laps_, next_down(least)), none)) return least;
    }
  }

 private:
  // Once a distance has passed, only smaller ones are tried. So the starts before the one that
  // passed need never be tried again.
  template <class AnyObserver>
  bool decide(const FreeSpace<Dim>& space, AnyObserver& observer) {
    const std::optional<int> start = first_start(space, observer, starts_);
    if (!start) {
      if (!in_window_) bound_ = next_up(space.radius().value);
      return false;
    }
    starts_.earliest = *start;
    if (!std::exchange(in_window_, true)) {
      starts_.latest =
          std::min(std::max(space.free_until(1, {0, *start}) + 1, *start + width_), lap_);
      width_ += width_ / 2;
    }
    return true;
  }

  const Curve<Dim>& a_;
  const Curve<Dim> laps_;
  int lap_;
  double bound_;  // no start passes below it
  Starts starts_ = {0, lap_};
  bool in_window_ = false;
  // The least width of the next window, in vertices. It grows, so that there are O(log m) windows.
  int width_ = 4;
};

// Returns twice the signed area of a sample of the vertices, in each plane of two axes (the
// shoelace formula).
template <int Dim>
Point<Dim> sampled_area(const Curve<Dim>& ring) {
  constexpr int kSamples = 1024;
  const int stride = ring.last() / kSamples + 1;
  const Point<Dim>& origin = ring.front();
  Point<Dim> area{};
  for (int vertex = stride; vertex + stride < ring.last(); vertex += stride) {
    const Point<Dim>& p = ring[vertex];
    const Point<Dim>& q = ring[vertex + stride];
    for (int d = 0; d < Dim; ++d) {
      const int e = (d + 1) % Dim;
      area[d] += (p[d] - origin[d]) * (q[e] - origin[e]) - (p[e] - origin[e]) * (q[d] - origin[d]);
    }
  }
  return area;
}

// This is only a guess, which chooses the direction to try first.
template <int Dim>
bool turn_opposite_ways(const Curve<Dim>& a, const Curve<Dim>& b) {
  return dot(sampled_area(a), sampled_area(b)) < 0;
}

}  // namespace

template <int Dim>
bool within_closed(const Curve<Dim>& a, const Curve<Dim>& b, double distance, WaysRound ways) {
  if (a.size() < b.size()) return within_closed(b, a, distance, ways);
  const FreeSpace<Dim> space(a, b, distance);
  Observer none;
  Filters<Dim, Observer> filters(space, none);
  // Boxes prove "far" whatever the start, and "close" from a free one.
  const Verdict verdict = filters.bounding_box();
  if (verdict == Verdict::kFar) return false;
  if (space.is_free({0, 0}) &&
      (verdict == Verdict::kClose || filters.identical() == Verdict::kClose)) {
    return true;
  }
  if (space.line_is_blocked(1, 0)) return false;
  const bool directed = ways == WaysRound::kSame;
  const bool backward = !directed && turn_opposite_ways(a, b);
  return within_in_direction(a, b, distance, backward_if(backward)) ||
         (!directed && within_in_direction(a, b, distance, backward_if(!backward)));
}

template <int Dim>
double distance_closed(const Curve<Dim>& a, const Curve<Dim>& b, WaysRound ways) {
  if (a.size() < b.size()) return distance_closed(b, a, ways);
  if (a.front() == b.front() && within_closed(a, b, 0.0, WaysRound::kSame)) return 0;
  const double bound = raise_by_vertices_of_both(a, b, 0.0);
  const bool directed = ways == WaysRound::kSame;
  const bool backward = !directed && turn_opposite_ways(a, b);
  const double first = RingSearch<Dim>(a, b, bound, backward_if(backward)).least_distance();
  if (directed || first == bound ||
      !within_in_direction(a, b, next_down(first), backward_if(!backward)))
    return first;
  return RingSearch<Dim>(a, b, bound, backward_if(!backward)).least_distance();
}

template bool within_closed(const Curve<2>&, const Curve<2>&, double, WaysRound);
template bool within_closed(const Curve<3>&, const Curve<3>&, double, WaysRound);
template double distance_closed(const Curve<2>&, const Curve<2>&, WaysRound);
template double distance_closed(const Curve<3>&, const Curve<3>&, WaysRound);

}  // namespace frechet
