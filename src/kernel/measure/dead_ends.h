// An observer that remembers what stopped a failed decision, to guess the distance that would not.
#pragma once

#include <optional>

#include "kernel/decide/observer.h"
#include "kernel/exact/critical_values.h"

namespace frechet {

template <int Dim>
class DeadEnds : public Observer {
 public:
  DeadEnds(const Curve<Dim>& a, const Curve<Dim>& b) : curves_{&a, &b} {}

  // The search starts above every vertex's distance to the other curve, so the negative filter
  // has nothing to find; and the equal-time filter rarely succeeds so close to the answer.
  using Observer::allows;
  static constexpr bool allows(Stage stage) {
    return stage != Stage::kNegative && stage != Stage::kEqualTime;
  }

  void clear() {
    obstacles_.clear();
    oldest_ = 0;
  }

  void line_scanned(int axis, int vertex, int from, int to, const Intervals& /*free*/) {
    record({axis, vertex, from, to, kNoPusher});
  }
  void passage_closed(int axis, const Place& start, int vertex) {
    if (is_segment(start.slot)) record({axis, vertex, 0, vertex_after(start.slot), start.center});
  }

  // The least critical value in (failed, ceiling) among the latest obstacles. The decider works
  // towards the end of the diagram, so those are the ones that it finally could not get around.
  std::optional<double> guess(double failed, double ceiling) const {
    double best = ceiling;
    const size_t count = obstacles_.size();
    for (size_t age = 0; age < count && (best == ceiling || age < kCompared); ++age) {
      const Obstacle& obstacle = obstacles_[(oldest_ + count - 1 - age) % kKept];
      const double value = obstacle.pusher == kNoPusher ? opens_line(obstacle, failed, best)
                                                        : opens_passage(obstacle);
      if (value > failed) best = std::min(best, value);
    }
    return best < ceiling ? std::optional(best) : std::nullopt;
  }

 private:
  static constexpr int kNoPusher = -1;
  // On tracks that loop, thousands of obstacles in blind alleys can follow the one that matters.
  // Losing that one leaves the search to bisect some 50 times.
  static constexpr size_t kKept = 1 << 16;
  static constexpr size_t kCompared = 2;

  // A part of the line along `axis` at `vertex`. With a pusher, the vertex's disc ends there before
  // the disc of the pusher, an earlier vertex, begins.
  struct Obstacle {
    int axis;
    int vertex;
    int from;
    int to;
    int pusher;
  };

  void record(const Obstacle& obstacle) {
    if (obstacles_.size() < kKept) return obstacles_.push_back(obstacle);
    obstacles_[oldest_] = obstacle;
    oldest_ = (oldest_ + 1) % kKept;
  }

  // The least distance at which the line gains a free interval.
  double opens_line(const Obstacle& line, double failed, double ceiling) const {
    const Curve<Dim>& curve = *curves_[line.axis];
    const Point<Dim>& center = (*curves_[1 - line.axis])[line.vertex];
    const double floor = failed * failed * (1 - 0x1p-40);
    Nearest best = scans<Dim>.nearest(curve, line.from, line.to, center, kInfinity, floor);
    if (best.squared_distance <= floor) {
      if (ceiling > 1.25 * failed) return 0;
      Intervals wider;
      scans<Dim>.free_intervals(curve, line.from, line.to, center, 0, Radius(ceiling), wider);
      best = {kInfinity, -1};
      for (const Interval& interval : wider) {
        const int from = std::min(vertex_before(interval.start.slot), line.to - 1);
        const Nearest found =
            scans<Dim>.nearest(curve, from, std::max(vertex_after(interval.end), from + 1), center,
                               best.squared_distance, floor);
        if (found.segment >= 0 && found.squared_distance > floor) best = found;
      }
    }
    if (best.segment < 0) return 0;
    return CriticalValues<Dim>::to_segment(center, curve[best.segment], curve[best.segment + 1]);
  }

  // The distance at which the two discs meet on the curve, where it crosses their bisector.
  double opens_passage(const Obstacle& passage) const {
    const Curve<Dim>& curve = *curves_[passage.axis];
    const Point<Dim>& later = (*curves_[1 - passage.axis])[passage.vertex];
    const Point<Dim>& earlier = (*curves_[1 - passage.axis])[passage.pusher];
    const auto nearer_later = [&](int vertex) {
      return squared_distance(curve[vertex], later) < squared_distance(curve[vertex], earlier);
    };
    // Gallops back from the pusher's entry, then bisects.
    int to = passage.to;
    if (nearer_later(to)) return 0;
    int from = to - 1;
    for (int stride = 1; !nearer_later(from); stride *= 2) {
      if (from == 0) return 0;
      to = from;
      from = std::max(from - stride, 0);
    }
    while (to - from > 1) {
      const int middle = (from + to) / 2;
      (nearer_later(middle) ? from : to) = middle;
    }
    return CriticalValues<Dim>::on_bisector(earlier, later, curve[from], curve[from + 1]);
  }

  std::array<const Curve<Dim>*, 2> curves_;
  boost::container::small_vector<Obstacle, 256> obstacles_;  // a ring, once it is full
  size_t oldest_ = 0;
};

}  // namespace frechet
