// In the free-space diagram here, the followed curve runs to the right and the other lines run up.
// A *column* is the cells over one segment of the followed curve.
#include "kernel/shared_paths/reach.h"

#include "kernel/curve/contact.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/lowest_traversal.h"
#include "kernel/shared_paths/wavefront.h"
#include "kernel/shared_paths/way.h"

namespace frechet {
namespace {

// Most paths are short, so a curve is copied in windows that grow.
constexpr int kFirstWindow = 24;
constexpr int kWindowGrowth = 6;

// Work is counted as by the lowest traversal, in crossings. In the time of one, a wavefront sweeps
// this many blocks or copies this many segments. It cannot pay unless a plain search wastes
// kLeastWaste crossings.
constexpr int64_t kBlocksPerWork = 3;
constexpr int64_t kSegmentsPerWork = 3;
constexpr int64_t kLeastWaste = 32;
constexpr int64_t kUsualWorkPerVertex = 4;
// A sweep needs the credit of two plain searches. Where those are very costly, this much will do.
constexpr int64_t kAmpleCredit = 1 << 13;
// Limits what one sweep can lose after many have paid, to the waste of this many plain searches.
constexpr int64_t kMostCreditInSearches = 32;
// Any wider sweep keeps every true traversal. This one also serves a later question at a distance
// that has a little more allowance for rounding.
constexpr double kSweepWidening = 1 + 0x1p-16;

// Follows a curve from its first vertex along a range of another.
template <int Dim>
class Follower {
 public:
  Follower(const FreeSpace<Dim>& space, const VertexRange& range, WorkBudget& budget)
      : space_(space),
        first_(range.first),
        last_(range.last),
        budget_(budget),
        lowest_(space, none_, budget) {
    lowest_.start({0, first_}, Origin::kAnywhere, last_);
  }

  // Goes to a vertex in one step, if it can be reached.
  bool reaches(int vertex) {
    vertex_ = vertex;
    return lowest_.extend(vertex) == Progress::kReached;
  }
  // The last vertex that was reached.
  int vertex() const { return vertex_; }

  // Goes on after reaches() was true, and returns the furthest location reached.
  Location furthest(int rough_vertices) {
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
    budget_.left -= 2 * static_cast<int64_t>(free.size());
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
  WorkBudget& budget_;
  Observer none_;
  LowestTraversal<Dim, Observer> lowest_;
  int vertex_ = 0;
  bool restarted_ = false;
  bool exhausted_ = false;
};

// Finds how far the best of some ranges of the lines follows a curve. It takes the arguments of
// Reach::furthest(). Vertices are counted along the way, with `from` as vertex 0.
template <int Dim>
class Contest {
 public:
  Contest(const Curve<Dim>& curve, const Location& from, const Location& to,
          const Lines<Dim>& lines, double distance, int rough_vertices)
      : curve_(curve),
        from_(from),
        to_(to),
        lines_(lines),
        distance_(distance),
        rough_vertices_(rough_vertices) {}

  // Makes a range count only if it gets to this vertex. No range must have counted yet.
  void require(int vertex) {
    vertex_ = vertex;
    if (!window_ || window_vertices_ > kFirstWindow) {
      window_vertices_ = kFirstWindow;
      copy_window();
    }
    while (vertex >= window_->curve().last() && !window_is_whole_) grow_window();
  }

  void enter(const VertexRange& range) {
    if (!window_) copy_window();
    const FreeSpace<Dim> space(window_->curve(), lines_.curve(), distance_);
    Follower<Dim> follower(space, range, budget_);
    if (!follower.reaches(vertex_)) return;
    // A larger window takes the place of the last and begins like it, so the follower goes on.
    for (;; grow_window()) {
      const Location furthest = follower.furthest(rough_vertices());
      best_ = std::max(best_.value_or(furthest), furthest);
      vertex_ = follower.vertex();
      if (vertex_ < window_->curve().last() || window_is_whole_) return;
    }
  }

  // Whether some range has followed all the way.
  bool is_won() const {
    return best_ && window_is_whole_ && best_->vertex == window_->curve().last();
  }
  // Whether some range has counted, and another that got to the same vertex would change nothing.
  bool is_rough() const { return best_ && vertex_ < rough_vertices(); }

  std::optional<Location> result() const {
    if (!best_) return std::nullopt;
    if (is_won()) return to_;
    return std::clamp(window_->in_whole(*best_), std::min(from_, to_), std::max(from_, to_));
  }

  // The work so far, less what it takes to follow a single good start.
  int64_t wasted_work() const {
    const int64_t work = WorkBudget().left - budget_.left;
    return std::max<int64_t>(work - kUsualWorkPerVertex * (vertex_ + kFirstWindow), 0);
  }

 private:
  int rough_vertices() const { return std::min(rough_vertices_, window_->curve().last() - 1); }

  void grow_window() {
    window_vertices_ *= kWindowGrowth;
    copy_window();
  }

  void copy_window() {
    const bool backward = to_ < from_;
    const Location end = backward ? std::max(Location{from_.vertex - window_vertices_, 0}, to_)
                                  : std::min(Location{from_.vertex + window_vertices_, 0}, to_);
    window_is_whole_ = end == to_;
    window_.emplace(curve_, backward ? Stretch{end, from_} : Stretch{from_, end},
                    backward_if(backward));
  }

  const Curve<Dim>& curve_;
  Location from_;
  Location to_;
  const Lines<Dim>& lines_;
  double distance_;
  int rough_vertices_;
  // It is never used up, and serves only to count.
  WorkBudget budget_;
  int window_vertices_ = kFirstWindow;
  bool window_is_whole_ = false;
  std::optional<Excerpt<Dim>> window_;
  // The vertex that a range must get to, if it is to count.
  int vertex_ = 0;
  std::optional<Location> best_;
};

// Enters the ranges that a sweep has left, and returns the column whose ranges counted. The sweep
// may have got further than any true traversal, so this works back through its kept columns.
template <int Dim>
std::optional<int> settle(Contest<Dim>& contest, const Wavefront<Dim>& wavefront,
                          std::vector<VertexRange>& ranges) {
  for (int column = wavefront.columns() - 1; column >= wavefront.first_kept(); --column) {
    contest.require(column);
    ranges = wavefront.ranges(column);
    for (const VertexRange& range : ranges) {
      contest.enter(range);
      if (contest.is_won() || contest.is_rough()) break;
    }
    if (contest.result()) return column;
  }
  return std::nullopt;
}

}  // namespace

template <int Dim>
Reach<Dim>::Reach(const Lines<Dim>& lines, Narrowing narrowing)
    : lines_(lines), narrowing_(narrowing), credit_(-lines.curve().last() / kSegmentsPerWork) {}

template <int Dim>
Reach<Dim>::~Reach() = default;

// Sweeps a wavefront along the curve until it is empty or has arrived. Returns false if that does
// not pay.
template <int Dim>
bool Reach<Dim>::sweep(const Curve<Dim>& curve, const Location& from, const Location& to,
                       double distance, const Ranges& starts) {
  const int64_t usual_waste = this->usual_waste();
  if (narrowing_ == Narrowing::kAlways) {
    credit_ = INT32_MAX;
  } else if (narrowing_ == Narrowing::kNever || usual_waste < kLeastWaste ||
             credit_ < std::min(2 * usual_waste, kAmpleCredit) ||
             !Wavefront<Dim>::is_sharp(lines_, distance)) {
    return false;
  }
  if (!wavefront_) wavefront_ = std::make_unique<Wavefront<Dim>>(lines_, distance);
  const Way way(from, to);
  wavefront_->start(point_at(curve, from), distance, starts);
  for (int vertex = 1; vertex <= way.last() && !wavefront_->empty(); ++vertex) {
    if (wavefront_->work() > kBlocksPerWork * credit_) {
      credit_ = 0;
      return false;
    }
    wavefront_->advance(point_at(curve, way[vertex]));
  }
  credit_ = std::min(credit_ + usual_waste - wavefront_->work() / kBlocksPerWork,
                     kMostCreditInSearches * usual_waste);
  return true;
}

template <int Dim>
std::optional<Location> Reach<Dim>::furthest(const Curve<Dim>& curve, const Location& from,
                                             const Location& to, double distance,
                                             int rough_vertices, const Ranges& starts) {
  last_finding_.ranges.clear();
  const Way way(from, to);
  const double wider = distance * kSweepWidening;
  // A sweep that got too far for its kept columns is repeated, up to the first of those. That is
  // done only once, as a relaxation that is so far off may be much further off.
  Location end = to;
  for (int sweeps = 0; sweeps < 2 && sweep(curve, from, end, wider, starts); ++sweeps) {
    Contest<Dim> narrowed(curve, from, to, lines_, distance, rough_vertices);
    Ranges ranges;
    const auto column = settle(narrowed, *wavefront_, ranges);
    credit_ -= narrowed.wasted_work();
    if (column) {
      const Location left = way[*column];
      const Location right = way[*column + 1];
      last_finding_ = {
          from, {std::min(left, right), std::max(left, right)}, wider, std::move(ranges)};
    }
    if (column || wavefront_->first_kept() == 0) return narrowed.result();
    end = way[wavefront_->first_kept()];
    if (sweeps > 0) credit_ = 0;
  }
  Contest<Dim> contest(curve, from, to, lines_, distance, rough_vertices);
  const Point<Dim> start = point_at(curve, from);
  const int favourite = lines_.first(favourite_line_);
  for (VertexRange rest :
       {VertexRange{favourite, lines_.curve().last()}, VertexRange{0, favourite - 1}}) {
    while (!contest.is_won()) {
      const auto range = lines_.first_near(rest, start, Radius(distance));
      if (!range) break;
      contest.enter(*range);
      if (contest.is_won()) favourite_line_ = lines_.line_of(range->first);
      rest.first = range->last + 1;
    }
  }
  ++plain_searches_;
  wasted_work_ += contest.wasted_work();
  credit_ += contest.wasted_work() / 2;
  return contest.result();
}

template <int Dim>
int Reach<Dim>::earliest_start(const Curve<Dim>& route, double distance, const Ranges& starts) {
  if (!sweep(route, {0, 0}, {route.last(), 0}, distance, starts))
    return starts.empty() ? 0 : starts.front().first;
  return wavefront_->empty() ? lines_.curve().last() : wavefront_->earliest_start();
}

template <int Dim>
auto Reach<Dim>::known_ranges(const Location& from, const Location& to, double distance) const
    -> Ranges {
  const Finding& last = last_finding_;
  const bool is_on_segment = !(to < last.segment.from) && !(last.segment.to < to);
  return from == last.from && is_on_segment && distance <= last.distance ? last.ranges : Ranges();
}

template class Reach<2>;
template class Reach<3>;

}  // namespace frechet
