// If the best placings leave out k points, then they leave out at most k before any one point. So
// that point is not before the first tick at which all but k of the earlier ones can be placed. A
// sweep from the other end bounds it from above in the same way. On laps, that is what ties a point
// to its own lap.
//
// The sweeps are dynamic programmes (staircase.h) in a band of width k. As in Ukkonen's method for
// edit distances, k is found by trying ever wider bands.
#include "kernel/locate/windows.h"

#include "kernel/locate/staircase.h"

namespace frechet {
namespace {

constexpr int kBandGrowth = 8;

// Lists the longest runs of `range` that are within the radius of a point, as offers at no cost. It
// may stop once it has reached the tick `enough`.
template <int Dim>
void list_visits(const Ruler<Dim>& ruler, const Point<Dim>& point, double radius, Ticks range,
                 Tick enough, std::vector<Offer>& visits) {
  visits.clear();
  const auto take = [&](const Ticks& ticks) {
    if (visits.empty() || visits.back().ticks.last + 1 < ticks.first) visits.push_back({ticks});
    visits.back().ticks.last = ticks.last;
    if (ticks.last >= enough) range = {};
    return true;
  };
  ruler.search(
      point, radius, range, [&](const NodeView& node) { return take(node.ticks); },
      [&](int /*segment*/, const Ticks& ticks) { take(ticks); });
}

template <int Dim>
class WindowSearch {
 public:
  WindowSearch(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points, double radius)
      : ruler_(ruler), points_(points), radius_(radius), windows_(points.size()) {
    // Points that are nowhere near the lines need not widen the band.
    const Radius wider(ruler.with_rounding(radius * (1 + kRadiusMargin)));
    for (int point = 0; point < static_cast<int>(points.size()); ++point) {
      if (scans<Dim>.touches(ruler.curve(), 0, ruler.curve().last(), points[point], wider)) {
        near_.push_back(point);
      }
      poll_interrupt(16);
    }
  }

  std::vector<Ticks> run() {
    std::optional<int> left_out;
    for (int band = 0; !left_out; band = std::max(band, 1) * kBandGrowth) {
      left_out = sweep_forward(band);
    }
    sweep_backward(*left_out);
    return std::move(windows_);
  }

 private:
  // Sets the start of each window. Returns how many of the near points must be left out, unless
  // that is more than `band`.
  std::optional<int> sweep_forward(int band) {
    Staircase staircase;
    int seen = 0;
    for (const int point : near_) {
      windows_[point] = {staircase.lowest(), ruler_.whole().last};
      // Past the top of the staircase, a later place gains nothing over an earlier one.
      list_visits<Dim>(ruler_, points_[point], radius_, windows_[point], staircase.top(), visits_);
      staircase.add(visits_);
      if (!staircase.forget_fewer_than(++seen - band)) return std::nullopt;
    }
    return seen - staircase.best().placed;
  }

  // Here the staircase counts ticks from the end of the lines.
  void sweep_backward(int left_out) {
    const Tick end = ruler_.whole().last;
    const auto mirrored = [&](const Ticks& ticks) {
      return Ticks{end - ticks.last, end - ticks.first};
    };
    Staircase staircase;
    int seen = 0;
    for (auto point = near_.rbegin(); point != near_.rend(); ++point) {
      Ticks& window = windows_[*point];
      window.last = end - staircase.lowest();
      list_visits<Dim>(ruler_, points_[*point], radius_, window, window.last, visits_);
      window =
          visits_.empty() ? Ticks{} : Ticks{visits_.front().ticks.first, visits_.back().ticks.last};
      std::reverse(visits_.begin(), visits_.end());
      for (Offer& visit : visits_) visit.ticks = mirrored(visit.ticks);
      staircase.add(visits_);
      staircase.forget_fewer_than(++seen - left_out);
    }
  }

  const Ruler<Dim>& ruler_;
  const std::vector<Point<Dim>>& points_;
  double radius_;
  std::vector<Ticks> windows_;
  std::vector<int> near_;
  std::vector<Offer> visits_;
};

}  // namespace

template <int Dim>
std::vector<Ticks> windows_of(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points,
                              double radius) {
  return WindowSearch<Dim>(ruler, points, radius).run();
}

template std::vector<Ticks> windows_of<2>(const Ruler<2>&, const std::vector<Point<2>>&, double);
template std::vector<Ticks> windows_of<3>(const Ruler<3>&, const std::vector<Point<3>>&, double);

}  // namespace frechet
