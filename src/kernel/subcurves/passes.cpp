// The end of each pass is found by a search forwards along the track. Its start is then found by
// the same search, run backwards from that end along the reversed route.
#include "kernel/subcurves/passes.h"

#include "kernel/decide/free_stretches.h"
#include "kernel/subcurves/reachable_ends.h"

namespace frechet {
namespace {

// Lists, for each visit to the route's end in which a match can end, the nearest point at which one
// does.
template <int Dim>
class BestEnds {
 public:
  BestEnds(const Curve<Dim>& track, const Curve<Dim>& route, double distance, Origin start)
      : track_(track),
        route_end_(route.back()),
        ends_(track, route, distance, start),
        end_(ends_.next()) {
    if (end_) visits_ = free_stretches<Dim>(track, route_end_, 2 * distance);
  }

  // Returns the next such point. Visits that end before `vertex` are skipped.
  std::optional<Location> next(int vertex = 0) {
    while (visit_ + 1 < visits_.size() && visits_[visit_].to.ceiling() < vertex) ++visit_;
    for (; visit_ < visits_.size(); ++visit_) {
      const Location& from = visits_[visit_].from;
      if (end_ && visit_ > 0 && end_->to < from) {
        ends_.skip_to(from.vertex);
        while (end_ && end_->to < from) end_ = ends_.next();
      }
      NearestPoint nearest;
      for (; end_ && (visit_ + 1 == visits_.size() || end_->to < visits_[visit_ + 1].from);
           end_ = ends_.next()) {
        nearest.consider<Dim>(track_, *end_, route_end_);
      }
      if (nearest.squared_distance == kInfinity) continue;
      ++visit_;
      return nearest.location;
    }
    return std::nullopt;
  }

 private:
  const Curve<Dim>& track_;
  Point<Dim> route_end_;
  ReachableEnds<Dim> ends_;
  std::optional<Stretch> end_;
  std::vector<Stretch> visits_;
  size_t visit_ = 0;
};

}  // namespace

template <int Dim>
std::vector<Stretch> find_passes(const Curve<Dim>& track, const Curve<Dim>& route, double distance,
                                 size_t most) {
  distance = std::min(distance, kMaxDistance);
  const Curve<Dim> backward_route = route.reversed();
  // The search for a pass's start sets out from its rounded end, so it needs this much slack.
  const double rounding = rounding_of(track, track, distance);
  const FreeSpace<Dim> loose(route, track, distance + 2 * rounding);
  Observer none;
  WorkBudget budget = WorkBudget::for_diagram(loose.end());
  LowestTraversal<Dim, Observer> next_match(loose, none, budget);

  std::vector<Stretch> passes;
  BestEnds<Dim> ends(track, route, distance, Origin::kAnywhere);
  for (int earliest_end = 0; passes.size() < most;) {
    const std::optional<Location> end = ends.next(earliest_end);
    if (!end) break;
    const Excerpt<Dim> backward(track, {passes.empty() ? Location() : passes.back().to, *end},
                                Direction::kBackward);
    std::optional<Location> start;
    // The first pass certainly has a start. But where a segment only grazes a disc, the end can be
    // off by more than the usual rounding, so the slack grows until the start is found.
    for (double slack = rounding; !start && (slack == rounding || passes.empty()); slack *= 16) {
      start =
          BestEnds<Dim>(backward.curve(), backward_route, distance + slack, Origin::kCorner).next();
    }
    if (!start) continue;
    passes.push_back({backward.in_whole(*start), *end});
    // On laps, most matches overlap this pass. Finding the earliest end of a match that starts
    // after it skips them all at once.
    next_match.start({0, end->vertex}, Origin::kAnywhere);
    const Progress progress = next_match.extend(route.last());
    if (progress == Progress::kBlocked) break;
    if (progress == Progress::kReached)
      earliest_end = vertex_before(next_match.y(route.last()).slot);
  }
  // A Curve stores a lone vertex twice, and the pass must not end on the copy.
  if (track.size() == 1 && !passes.empty()) return {whole_of(track)};
  return passes;
}

template <int Dim>
std::optional<Stretch> first_pass(const Lines<Dim>& lines, const Curve<Dim>& route, double distance,
                                  int earliest_start) {
  const Curve<Dim>& track = lines.curve();
  const FreeSpace<Dim> space(route, track, distance);
  Observer none;
  WorkBudget unlimited;
  LowestTraversal<Dim, Observer> lowest(space, none, unlimited);
  VertexRange rest = {earliest_start, track.last()};
  while (const auto near = lines.first_near(rest, route.front(), space.radius())) {
    const VertexRange line = *near;
    rest.first = line.last + 1;
    lowest.start({0, line.first}, Origin::kAnywhere, line.last);
    if (lowest.extend(route.last()) != Progress::kReached) continue;
    // The first pass lies between the earliest start and the end of the visit that contains the
    // earliest end.
    const int first = std::min(vertex_before(lowest.y(0).slot), line.last - 1);
    const int inside =
        scans<Dim>.run_forward(track, vertex_before(lowest.y(route.last()).slot), line.last,
                               route.back(), Radius(2 * distance).surely_beyond);
    const Excerpt<Dim> window(track, {{first, 0}, {std::min(inside + 1, line.last), 0}});
    return window.in_whole(find_passes(window.curve(), route, distance, 1).at(0));
  }
  return std::nullopt;
}

template std::optional<Stretch> first_pass(const Lines<2>&, const Curve<2>&, double, int);
template std::optional<Stretch> first_pass(const Lines<3>&, const Curve<3>&, double, int);
template std::vector<Stretch> find_passes(const Curve<2>&, const Curve<2>&, double, size_t);
template std::vector<Stretch> find_passes(const Curve<3>&, const Curve<3>&, double, size_t);

}  // namespace frechet
