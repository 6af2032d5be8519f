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

  // Requires that the curve can be followed as far as vertex `known`.
  Location furthest(int known, int rough_vertices) {
    lowest_.start({0, first_}, Origin::kAnywhere, last_);
    lowest_.extend(known);
    line_ = known;
    ExactLocation lowest = lowest_.y(line_);
    while (line_ < space_.end()[0] && lowest_.extend(line_ + 1) == Progress::kReached) {
      lowest = lowest_.y(++line_);
    }
    if (line_ == space_.end()[0]) return {line_, 0};
    if (line_ < rough_vertices) return {line_ + 1, 0};
    return Location::on_segment(line_, furthest_in_column(lowest));
  }

 private:
  // A way up through the cells after line_, as fractions of that segment.
  struct Climb {
    double least = 0;
    double furthest = 0;
    bool goes_on = true;
  };

  // Climbs from each reachable interval of the last line that was reached. Whether one is reachable
  // is costly to know, and is asked only if that could matter.
  double furthest_in_column(const ExactLocation& lowest) {
    const ContactSegment<Dim> edge(space_.curve(0)[line_], space_.curve(0)[line_ + 1],
                                   space_.radius().value);
    Intervals free;
    space_.scan(1, line_, std::min(vertex_before(lowest.slot), last_ - 1), last_, free);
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
              : Climb{0, 0, false};
      climb = !start ? earlier : *start == interval.start ? trial : climb_from(*start);
      furthest = std::max({furthest, earlier.furthest, climb.furthest});
    }
    return furthest;
  }

  // A cell's free space is convex, so only order can stand in the way.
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

  // Intervals must come in order.
  std::optional<ExactLocation> first_reachable(const Interval& interval) {
    // The failed step spoilt the traversal.
    if (!restarted_) lowest_.start({0, first_}, Origin::kAnywhere, last_);
    restarted_ = true;
    exhausted_ = exhausted_ ||
                 lowest_.extend(line_, vertex_before(interval.start.slot)) != Progress::kReached;
    if (exhausted_ || lowest_.y(line_).slot > interval.end) return std::nullopt;
    return lowest_.y(line_);
  }

  const FreeSpace<Dim>& space_;
  int first_;
  int last_;
  Observer none_;
  WorkBudget unlimited_;
  LowestTraversal<Dim, Observer> lowest_;
  int line_ = 0;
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
