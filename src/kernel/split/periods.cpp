// Marks each edge with its kind, gathers the edges into periods, and joins stops across outliers.
#include "kernel/split/periods.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/extent.h"
#include "kernel/globe/ellipsoid.h"

namespace frechet {
namespace {

// A move that joins two stops spans less than this many times the distance.
constexpr double kOutlierSpan = 4;

// The longest run of fixes that ends at the latest one and spans at most a limit.
//
// An extent can gain a point but not lose one, so this is the queue made of two stacks. One fix of
// the window is the *pivot*. The fixes after it share one extent, and those before it are a stack
// of ever wider extents, from which the widest are dropped. When the pivot itself has to leave, the
// latest fix becomes the pivot, and the stack is built anew. That happens at most once to each fix.
// The chart lies around the pivot, so on the globe it is always near the window.
template <int Dim>
class NarrowWindow {
 public:
  // Starts with the first fix alone.
  NarrowWindow(const std::vector<Point<Dim>>& points, double limit)
      : points_(points), limit_(limit), chart_(points[0]), before_{{0, {}}} {}

  int first() const { return before_.back().first; }

  // Takes in the next fix.
  void extend_to(int last) {
    after_.add(chart_(points_[last]));
    while (!before_.empty() && after_.span_with(before_.back().extent) > limit_) {
      before_.pop_back();
      poll_interrupt(16);
    }
    if (before_.empty()) move_pivot_to(last);
  }

 private:
  // The fixes from `first` to the pivot.
  struct Run {
    int first;
    Extent extent;
  };

  void move_pivot_to(int last) {
    chart_ = Chart<Dim>(points_[last]);
    after_ = {};
    before_.push_back({last, {}});
    for (int fix = last - 1; fix > pivot_; --fix) {
      Extent wider = before_.back().extent;
      wider.add(chart_(points_[fix]));
      if (wider.span() > limit_) break;
      // Most fixes of a long stop widen nothing, and need no extent of their own.
      if (wider == before_.back().extent) before_.pop_back();
      before_.push_back({fix, wider});
      poll_interrupt(32);
    }
    pivot_ = last;
  }

  const std::vector<Point<Dim>>& points_;
  double limit_;
  int pivot_ = 0;
  Chart<Dim> chart_;
  std::vector<Run> before_;
  Extent after_;
};

template <int Dim>
class Splitter {
 public:
  Splitter(const std::vector<Point<Dim>>& points, const std::vector<double>& times, double distance,
           double seconds)
      : points_(points),
        times_(times),
        stop_span_(straight(distance)),
        outlier_span_(straight(kOutlierSpan * distance)),
        seconds_(seconds) {}

  std::vector<Period> periods() const {
    const std::vector<Period::Kind> kinds = kinds_of_edges();
    std::vector<Period> periods;
    for (int edge = 0; edge < static_cast<int>(kinds.size()); ++edge) {
      if (kinds[edge] == Period::kStop && ends_with_outlier(periods)) periods.pop_back();
      if (periods.empty() || periods.back().kind != kinds[edge]) {
        periods.push_back({kinds[edge], edge, edge});
      }
      periods.back().last = edge + 1;
      poll_interrupt(1);
    }
    return periods;
  }

 private:
  // On the globe, points are a chord apart.
  static double straight(double distance) { return Dim == 3 ? chord_of_arc(distance) : distance; }

  bool lasts_long(int first, int last) const { return times_[last] - times_[first] >= seconds_; }

  // Edge k runs from fix k to fix k + 1.
  std::vector<Period::Kind> kinds_of_edges() const {
    const int edges = static_cast<int>(points_.size()) - 1;
    std::vector<Period::Kind> kinds(edges);
    NarrowWindow<Dim> window(points_, stop_span_);
    // The fix at which the latest stop ends. No edge before it needs marking again.
    int stopped_until = 0;
    for (int last = 1; last <= edges; ++last) {
      kinds[last - 1] = lasts_long(last - 1, last) ? Period::kGap : Period::kMove;
      window.extend_to(last);
      if (lasts_long(window.first(), last)) {
        std::fill(kinds.begin() + std::max(window.first(), stopped_until), kinds.begin() + last,
                  Period::kStop);
        stopped_until = last;
      }
      poll_interrupt(32);
    }
    return kinds;
  }

  // Whether the periods end with a stop, and then a move that would join it to another.
  bool ends_with_outlier(const std::vector<Period>& periods) const {
    if (periods.size() < 2 || periods[periods.size() - 2].kind != Period::kStop) return false;
    const auto [kind, first, last] = periods.back();
    if (kind != Period::kMove || lasts_long(first, last) ||
        distance_between(points_[first], points_[last]) > stop_span_) {
      return false;
    }
    const Chart<Dim> chart(points_[first]);
    Extent extent;
    for (int fix = first + 1; fix <= last; ++fix) {
      extent.add(chart(points_[fix]));
      poll_interrupt(16);
    }
    return extent.span() < outlier_span_;
  }

  const std::vector<Point<Dim>>& points_;
  const std::vector<double>& times_;
  double stop_span_;
  double outlier_span_;
  double seconds_;
};

}  // namespace

template <int Dim>
std::vector<Period> split_into_periods(const std::vector<Point<Dim>>& points,
                                       const std::vector<double>& times, double distance,
                                       double seconds) {
  if (points.empty()) return {};
  return Splitter<Dim>(points, times, distance, seconds).periods();
}

template std::vector<Period> split_into_periods<2>(const std::vector<Point<2>>&,
                                                   const std::vector<double>&, double, double);
template std::vector<Period> split_into_periods<3>(const std::vector<Point<3>>&,
                                                   const std::vector<double>&, double, double);

}  // namespace frechet
