// A traversal can be asked to begin or end only at a vertex. So the search runs on a copy of the
// track in which every start and finish is one.
#include "kernel/subcurves/timed_passes.h"

#include "kernel/decide/lowest_traversal.h"
#include "kernel/subcurves/timing_line.h"

namespace frechet {
namespace {

// The track from its first timing place to its last, with a vertex at each.
template <int Dim>
struct MarkedTrack {
  MarkedTrack(const Curve<Dim>& track, const std::vector<TimingPlace>& start_places,
              const std::vector<TimingPlace>& finish_places) {
    Location last = std::min(start_places[0].at, finish_places[0].at);
    vertices.push_back(point_at(track, last));
    while (starts.size() < start_places.size() || finishes.size() < finish_places.size()) {
      const bool start_is_next =
          finishes.size() == finish_places.size() ||
          (starts.size() < start_places.size() &&
           start_places[starts.size()].at < finish_places[finishes.size()].at);
      const Location next =
          start_is_next ? start_places[starts.size()].at : finish_places[finishes.size()].at;
      if (last < next) {
        vertices.insert(vertices.end(), track.data() + last.vertex + 1,
                        track.data() + next.ceiling());
        vertices.push_back(point_at(track, next));
        poll_interrupt(4 + next.vertex - last.vertex);
        last = next;
      }
      (start_is_next ? starts : finishes).push_back(static_cast<int>(vertices.size()) - 1);
    }
  }

  std::vector<Point<Dim>> vertices;
  // The vertex of each place.
  std::vector<int> starts;
  std::vector<int> finishes;
};

}  // namespace

template <int Dim>
std::vector<TimedPass> find_timed_passes(const Curve<Dim>& track, const Curve<Dim>& route,
                                         double distance) {
  distance = std::min(distance, kMaxDistance);
  const auto starts = timing_places(track, route, RouteEnd::kStart, distance);
  const auto finishes = timing_places(track, route, RouteEnd::kFinish, distance);
  if (starts.empty() || finishes.empty()) return {};
  MarkedTrack<Dim> marked(track, starts, finishes);
  const Curve<Dim> curve(std::move(marked.vertices));
  // The places may be two roundings out of reach, and making vertices of them adds a third.
  const FreeSpace<Dim> space(route, curve, distance + 3 * rounding_of(track, route, distance));
  Observer none;
  WorkBudget unlimited;
  LowestTraversal<Dim, Observer> lowest(space, none, unlimited);
  lowest.start({0, 0}, Origin::kAnywhere);

  std::vector<TimedPass> passes;
  size_t start = 0;
  size_t finish = 0;
  Progress progress = lowest.extend(route.last());
  while (progress == Progress::kReached && start < starts.size() && finish < finishes.size()) {
    const int from = marked.starts[start];
    const int to = marked.finishes[finish];
    const int begins = lowest.y(0).slot;
    const int ends = lowest.y(route.last()).slot;
    if (vertex_slot(from) < begins) {
      ++start;
    } else if (vertex_slot(to) < ends || to <= from) {
      ++finish;
    } else if (begins < vertex_slot(from)) {
      progress = lowest.extend(0, from);
    } else if (ends < vertex_slot(to)) {
      progress = lowest.extend(route.last(), to);
    } else {
      if (!passes.empty() && passes.back().stretch.to == finishes[finish].at) passes.pop_back();
      passes.push_back(
          {{starts[start].at, finishes[finish].at}, starts[start].miss + finishes[finish].miss});
      ++start;
    }
    poll_interrupt(2);
  }
  return passes;
}

template std::vector<TimedPass> find_timed_passes(const Curve<2>&, const Curve<2>&, double);
template std::vector<TimedPass> find_timed_passes(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet
