// In the free-space diagram here, the followed curve runs to the right and the other lines run up.
// A *column* is the cells over one segment of the followed curve.
#include "kernel/shared_paths/reach.h"

#include "kernel/curve/contact.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {
namespace {

// Most paths are short, so a curve is copied in windows that grow.
constexpr int kFirstWindow = 24;
constexpr int kWindowGrowth = 6;

// Follows a curve from its first vertex along the vertices `first` to `last` of another.
template <int Dim>
class Follower {
 public:
  Follower(const FreeSpace<Dim>& space, int first, int last)
      : space_(space), first_(first), last_(last), lowest_(space, none_, unlimited_) {}

  // Returns the furthest location reached. The caller must know that vertex `known` is reached.
  Location furthest(int known, int rough_vertices) {
    lowest_.start({0, first_}, Origin::kAnywhere, last_);
    lowest_.extend(known);
    vertex_ = known;
    ExactLocation lowest = lowest_.y(vertex_);
    while (vertex_ < space_.end()[0] && lowest_.extend(vertex_ + 1) == Progress::kReached) {
      lowest = lowest_.y(++vertex_);
    }
    if (vertex_ == space_.end()[0]) return {vertex_, 0};
    if (vertex_ < rough_vertices) return {vertex_ + 1, 0};
    return Location::on_segment(vertex_, furthest_in_column(lowest));
  }

 private:
  // A way up through the column after vertex_. Its numbers are fractions of that segment: how far
  // right it has been forced to go, and how far right it could get.
  struct Climb {
    double least = 0;
    double furthest = 0;
    bool goes_on = true;

    static Climb blocked() { return {0, 0, /*goes_on=*/false}; }
  };

  // Climbs from each reachable free interval over the last vertex that was reached. Whether one is
  // reachable is costly to know, and is asked only if that could matter.
  double furthest_in_column(const ExactLocation& lowest) {
    const ContactSegment<Dim> edge(space_.curve(0)[vertex_], space_.curve(0)[vertex_ + 1],
                                   space_.radius().value);
    Intervals free;
    space_.scan(1, vertex_, std::min(vertex_before(lowest.slot), last_ - 1), last_, free);
    free.front().start = lowest;
    Climb climb;
    double furthest = 0;
    for (size_t k = 0; k < free.size(); ++k) {
      const Interval& interval = free[k];
      const int top = k + 1 < free.size() ? vertex_before(free[k + 1].start.slot) : last_;
      const auto climb_from = [&](const ExactLocation& start) {
        const int cell = std::min(vertex_before(start.slot), last_ - 1);
        const double fraction =
            vertex_before(start.slot) > cell ? 1 : space_.fraction(1, start, Root::kEntry);
        return climb_cells(edge, Climb(), cell, fraction, top);
      };
      const Climb trial = climb_from(interval.start);
      std::optional<ExactLocation> start;
      if (k == 0) {
        start = lowest;
      } else if (trial.furthest > furthest || trial.goes_on) {
        start = first_reachable(interval);
      }
      const Climb earlier =
          k > 0 && climb.goes_on
              ? climb_cells(edge, climb, vertex_before(interval.start.slot), 0, top)
              : Climb::blocked();
      climb = !start ? earlier : *start == interval.start ? trial : climb_from(*start);
      furthest = std::max({furthest, earlier.furthest, climb.furthest});
    }
    return furthest;
  }

  // Continues a climb from a fraction of `cell` up to the vertex `top`. The free space of a cell is
  // convex, so a climb is blocked only where it would have to go back to the left.
  Climb climb_cells(const ContactSegment<Dim>& edge, Climb climb, int cell, double fraction,
                    int top) const {
    const Curve<Dim>& other = space_.curve(1);
    Point<Dim> from = interpolate(other[cell], other[cell + 1], fraction);
    climb.furthest = std::max(climb.furthest, edge.near_point(from).high);
    for (; climb.goes_on && cell < top && climb.furthest < 1; from = other[++cell]) {
      const Fractions passage = edge.near_point(other[cell + 1]);
      climb.furthest =
          std::max({climb.furthest, passage.high, edge.beside_segment(from, other[cell + 1]).high});
      climb.least = std::max(climb.least, passage.low);
      climb.goes_on = climb.least <= passage.high && cell + 1 < last_;
      poll_interrupt(16);
    }
    return climb;
  }

  // The lowest reachable location of a free interval over vertex_. Calls must go from the bottom
  // up.
  std::optional<ExactLocation> first_reachable(const Interval& interval) {
    // The failed attempt to reach the next vertex has spoilt the traversal, so it starts afresh.
    if (!restarted_) lowest_.start({0, first_}, Origin::kAnywhere, last_);
    restarted_ = true;
    exhausted_ = exhausted_ ||
                 lowest_.extend(vertex_, vertex_before(interval.start.slot)) != Progress::kReached;
    if (exhausted_ || lowest_.y(vertex_).slot > interval.end) return std::nullopt;
    return lowest_.y(vertex_);
  }

  const FreeSpace<Dim>& space_;
  int first_;
  int last_;
  Observer none_;
  WorkBudget unlimited_;
  LowestTraversal<Dim, Observer> lowest_;
  int vertex_ = 0;
  bool restarted_ = false;
  bool exhausted_ = false;
};

}  // namespace

template <int Dim>
std::optional<Location> reach(const Curve<Dim>& curve, const Location& from, const Location& to,
                              const Lines<Dim>& lines, double distance, int rough_vertices) {
  std::vector<VertexRange> candidates = lines.near(point_at(curve, from), Radius(distance));
  if (candidates.empty()) return std::nullopt;

  const bool backward = to < from;
  for (int window = kFirstWindow, known = 0;; window *= kWindowGrowth) {
    const Location end = backward ? std::max(Location{from.vertex - window, 0}, to)
                                  : std::min(Location{from.vertex + window, 0}, to);
    const Excerpt<Dim> part(curve, backward ? Stretch{end, from} : Stretch{from, end},
                            backward_if(backward));
    const FreeSpace<Dim> space(part.curve(), lines.curve(), distance);
    const Location whole = {part.curve().last(), 0};
    Location best;
    size_t kept = 0;
    for (const VertexRange candidate : candidates) {
      const Location furthest = Follower<Dim>(space, candidate.first, candidate.last)
                                    .furthest(known, std::min(rough_vertices, whole.vertex - 1));
      if (furthest == whole && end == to) return to;
      if (furthest == whole) candidates[kept++] = candidate;
      best = std::max(best, furthest);
    }
    if (kept == 0) return std::clamp(part.in_whole(best), std::min(from, to), std::max(from, to));
    candidates.resize(kept);
    known = whole.vertex;
  }
}

template std::optional<Location> reach(const Curve<2>&, const Location&, const Location&,
                                       const Lines<2>&, double, int);
template std::optional<Location> reach(const Curve<3>&, const Location&, const Location&,
                                       const Lines<3>&, double, int);

}  // namespace frechet
