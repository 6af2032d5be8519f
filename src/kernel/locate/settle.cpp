// First each point in turn takes its cheapest place between its neighbours'. That is the end of the
// matter, unless some points would rather be out of order. Those must share a place, which none of
// them can improve alone.
//
// Finding such places is isotonic regression, solved here by bisection (Ahuja and Orlin, 2001): the
// slopes of the costs at a middle tick tell which points belong before it and which after. That is
// exact where the costs are convex, as they are along one segment. Elsewhere it may err, so its
// places are taken only where they are cheaper.
#include "kernel/locate/settle.h"

#include <functional>

namespace frechet {
namespace {

// A point stays where its distance is at most this many times the present one, plus the mean.
constexpr double kLeeway = 1.5;
// The share of the length would draw the first and the last place off the foot of the
// perpendicular, by a hundredth of their distance. That would surprise more than it saves, so a
// saving of less than this share of the distances moves nothing.
constexpr double kLeastSaving = kLengthShare * kLengthShare;

template <int Dim>
class Settler {
 public:
  Settler(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points, double radius,
          std::vector<Placed>& placing)
      : ruler_(ruler),
        points_(points),
        placing_(placing),
        count_(static_cast<int>(placing.size())) {
    find_ranges(radius);
  }

  void move_one_by_one() {
    for (int k = 0; k < count_; ++k) {
      const Ticks between = {k > 0 ? placing_[k - 1].tick : 0,
                             k + 1 < count_ ? placing_[k + 1].tick : ruler_.whole().last};
      placing_[k].tick = cheapest(k, intersection(ranges_[k], between));
    }
  }

  void move_together() {
    proposed_.resize(count_);
    bisect(0, count_, ruler_.whole());
    // The two placings can be spliced wherever each is in order with the other.
    for (int first = 0, end = 1; end <= count_; ++end) {
      if (end < count_ && std::max(placing_[end - 1].tick, proposed_[end - 1]) >
                              std::min(placing_[end].tick, proposed_[end])) {
        continue;
      }
      if (is_better_proposed(first, end)) {
        for (int k = first; k < end; ++k) placing_[k].tick = proposed_[k];
      }
      first = end;
    }
  }

 private:
  const Point<Dim>& point(int k) const { return points_[placing_[k].point]; }
  // The share of the length is a credit to the first place, and a charge on the last.
  double slope(int k) const {
    return (k == count_ - 1 ? kLengthShare : 0) - (k == 0 ? kLengthShare : 0);
  }
  double cost(int k, Tick tick) const {
    return ruler_.weighted_distance(point(k), tick) + slope(k) * ruler_.length_to(tick);
  }

  // Both ends of the ranges ascend, and each range holds its point's place.
  void find_ranges(double radius) {
    double mean = 0;
    for (int k = 0; k < count_; ++k) {
      mean += ruler_.weighted_distance(point(k), placing_[k].tick) / count_;
      poll_interrupt(4);
    }
    for (int k = 0; k < count_; ++k) {
      const Tick tick = placing_[k].tick;
      const double reach = kLeeway * ruler_.weighted_distance(point(k), tick) + mean;
      ranges_.push_back(ruler_.run_around(point(k), tick, std::min(reach, radius)));
      if (k > 0) ranges_[k].first = std::max(ranges_[k].first, ranges_[k - 1].first);
      poll_interrupt(32);
    }
    for (int k = count_ - 2; k >= 0; --k) {
      ranges_[k].last = std::min(ranges_[k].last, ranges_[k + 1].last);
    }
  }

  // Compares the nearest tick of each segment in the range, by branch and bound.
  Tick cheapest(int k, const Ticks& range) const {
    const auto nearest_on = [&](int segment, const Ticks& ticks) {
      const double fraction =
          nearest_fraction(point(k), ruler_.curve()[segment], ruler_.curve()[segment + 1]);
      return std::clamp(ruler_.tick_of(segment, fraction), ticks.first, ticks.last);
    };
    const double bound =
        cost(k, nearest_on(ruler_.nearest(point(k), range).segment, range)) + 2 * ruler_.tie();
    Tick best = range.first;
    double least = kInfinity;
    const auto is_hopeless = [&](const NodeView& node) {
      const Tick end = slope(k) < 0 ? node.ticks.last : node.ticks.first;
      return ruler_.weighted_distances(point(k), node).low + slope(k) * ruler_.length_to(end) >
             std::min(bound + kRadiusMargin * std::abs(bound), least - ruler_.tie());
    };
    ruler_.search(point(k), kInfinity, range, is_hopeless, [&](int segment, const Ticks& ticks) {
      const Tick tick = nearest_on(segment, ticks);
      if (const double here = cost(k, tick); here < least - ruler_.tie()) {
        least = here;
        best = tick;
      }
    });
    return best;
  }

  // Proposes places within `range` for the points from `first` up to, but not including, `end`.
  void bisect(int first, int end, Ticks range) {
    if (first == end) return;
    range = intersection(range, {ranges_[first].first, ranges_[end - 1].last});
    if (range.first == range.last) {
      std::fill(proposed_.begin() + first, proposed_.begin() + end, range.first);
    } else if (end - first == 1) {
      proposed_[first] = cheapest(first, range);
    } else {
      const Tick middle = (range.first + range.last) / 2;
      const int split = first_after(first, end, middle);
      bisect(first, split, {range.first, middle});
      bisect(split, end, {middle + 1, range.last});
    }
  }

  // Returns the first point that belongs after a tick. Of those that may be on either side, the run
  // at the end goes whose cost falls the most by moving on.
  int first_after(int first, int end, Tick tick) const {
    const auto first_that = [&](const auto& condition) {
      return static_cast<int>(std::partition_point(ranges_.begin() + first, ranges_.begin() + end,
                                                   std::not_fn(condition)) -
                              ranges_.begin());
    };
    const int may_go = first_that([&](const Ticks& range) { return range.last > tick; });
    const int must_go = first_that([&](const Ticks& range) { return range.first > tick; });
    const int segment = ruler_.segment_of(tick);
    const Point<Dim> place = point_at(ruler_.curve(), ruler_.location(tick));
    int split = must_go;
    double sum = 0;
    double least = 0;
    for (int k = must_go - 1; k >= may_go; --k) {
      const Point<Dim> offset = difference(place, point(k));
      const double distance = std::sqrt(squared_norm(offset));
      const double cosine = distance > 0 ? dot(offset, ruler_.direction(segment)) / distance : 1;
      sum += ruler_.side_factor(point(k), segment) * cosine + slope(k);
      if (sum < least - kRadiusMargin) {
        least = sum;
        split = k;
      }
      poll_interrupt(4);
    }
    return split;
  }

  bool is_better_proposed(int first, int end) const {
    double saving = 0;
    double distances = 0;
    bool is_earlier = true;
    for (int k = first; k < end; ++k) {
      saving += cost(k, placing_[k].tick) - cost(k, proposed_[k]);
      distances += ruler_.weighted_distance(point(k), placing_[k].tick);
      is_earlier &= proposed_[k] <= placing_[k].tick;
      poll_interrupt(16);
    }
    return saving > kLeastSaving * distances + ruler_.tie() ||
           (is_earlier && std::abs(saving) <= ruler_.tie());
  }

  const Ruler<Dim>& ruler_;
  const std::vector<Point<Dim>>& points_;
  std::vector<Placed>& placing_;
  int count_;
  // The ticks that each point may move to.
  std::vector<Ticks> ranges_;
  std::vector<Tick> proposed_;
};

}  // namespace

template <int Dim>
void settle(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points, double radius,
            std::vector<Placed>& placing) {
  Settler<Dim> settler(ruler, points, radius, placing);
  settler.move_one_by_one();
  settler.move_together();
}

template void settle<2>(const Ruler<2>&, const std::vector<Point<2>>&, double,
                        std::vector<Placed>&);
template void settle<3>(const Ruler<3>&, const std::vector<Point<3>>&, double,
                        std::vector<Placed>&);

}  // namespace frechet
