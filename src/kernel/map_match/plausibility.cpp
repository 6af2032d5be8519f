// Chooses a track's scale and waypoints, and works out the cost of a turn. The rules are
// heuristics, built on medians so that a few bad fixes do not sway them.
#include "kernel/map_match/plausibility.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"

namespace frechet {
namespace {

// Returns the median, or the lower of the two middle values. It reorders the values.
double median_of(std::vector<double>& values) {
  const auto middle = values.begin() + static_cast<ptrdiff_t>((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// Returns where the receiver stands, if the fixes around this one only scatter. Four of their steps
// then lead little further than one, whereas on any journey they lead about four times as far.
template <int Dim>
std::optional<Point<Dim>> stop_center(const Curve<Dim>& track, const std::vector<int>& fixes,
                                      int fix) {
  constexpr int kWindow = 24;
  constexpr int kStride = 4;
  const int count = static_cast<int>(fixes.size());
  if (count < kWindow + kStride) return std::nullopt;
  const int first = std::clamp(fix - (kWindow + kStride) / 2, 0, count - kWindow - kStride);
  double steps = 0;
  double strides = 0;
  Point<Dim> mean{};
  for (int k = first; k < first + kWindow; ++k) {
    steps += distance_between(track[fixes[k]], track[fixes[k + 1]]);
    strides += distance_between(track[fixes[k]], track[fixes[k + kStride]]);
    for (int d = 0; d < Dim; ++d) mean[d] += track[fixes[k]][d] / kWindow;
  }
  poll_interrupt(4 * kWindow);
  return strides < steps * kStride / 2 ? std::optional(mean) : std::nullopt;
}

}  // namespace

template <int Dim>
Plausibility<Dim>::Plausibility(const Roads<Dim>& roads, const Track<Dim>& track, double distance)
    : roads_(roads),
      track_(track.lines),
      is_fix_(track.is_fix),
      distance_(std::min(distance, kMaxDistance)),
      magnitude_(track_.curve().box().magnitude() + distance_) {
  std::vector<int> fixes;
  for (int vertex = 0; vertex <= track_.curve().last(); ++vertex) {
    if (is_fix_(vertex)) fixes.push_back(vertex);
    poll_interrupt(4);
  }
  scale_ = choose_scale(fixes);
  choose_waypoints(fixes);
}

// The scale is the distance, unless that is coarser than both the track's noise and the mesh of the
// roads. So a generous distance allows more walks without blurring the choice among them.
template <int Dim>
double Plausibility<Dim>::choose_scale(const std::vector<int>& fixes) const {
  constexpr int kSamples = 32;
  constexpr double kScalePerOffset = 12;
  std::vector<double> offsets;
  double shortest_edge = kInfinity;
  for (size_t k = 0; k < fixes.size(); k += fixes.size() / kSamples + 1) {
    const auto contact = roads_.nearest_contact(track()[fixes[k]], distance_);
    offsets.push_back(contact ? contact->distance : distance_);
    if (contact) shortest_edge = std::min(shortest_edge, roads_.length(contact->arc));
  }
  const double detail = std::max(kScalePerOffset * median_of(offsets), shortest_edge);
  return std::max(
      {std::min(distance_, detail), track().box().magnitude() * kLeastRelativeScale, kLeastScale});
}

// A fix is a waypoint if it shows something new. It does not if a waypoint is near it, or near the
// centre of the stop in which it scatters. Only the waypoints since the track last came into these
// surroundings count.
template <int Dim>
void Plausibility<Dim>::choose_waypoints(const std::vector<int>& fixes) {
  const auto is_known = [&](const Point<Dim>& point, double near, double surroundings) {
    for (auto earlier = waypoints_.rbegin(); earlier != waypoints_.rend(); ++earlier) {
      const double apart = distance_between(point_of(*earlier), point);
      poll_interrupt(4);
      if (apart < near || apart > surroundings) return apart < near;
    }
    return false;
  };
  const auto is_new = [&](int fix) {
    const Point<Dim>& point = track()[fixes[fix]];
    if (is_known(point, least_spacing(), scale_)) return false;
    const auto center = stop_center(track(), fixes, fix);
    return !center || distance_between(*center, point) > 2 * scale_ ||
           !is_known(*center, scale_ / 2, 2 * scale_);
  };
  for (int fix = 0; fix < static_cast<int>(fixes.size()); ++fix) {
    const int vertex = fixes[fix];
    const int line = track_.line_of(vertex);
    if (vertex == track_.first(line) || vertex == track_.last(line) || is_new(fix)) {
      waypoints_.push_back({{vertex, 0}, 0, 0});
    }
  }

  constexpr int kStepsEachSide = 4;
  const int last = static_cast<int>(waypoints_.size()) - 1;
  const auto step = [&](int k) {
    return distance_between(point_of(waypoints_[k]), point_of(waypoints_[k + 1]));
  };
  std::vector<double> steps;
  for (int k = 0; k <= last; ++k) {
    steps.clear();
    for (int j = std::max(k - kStepsEachSide, 0); j < std::min(k + kStepsEachSide, last); ++j) {
      if (last <= 2 || (j != k - 1 && j != k)) steps.push_back(step(j));
    }
    waypoints_[k].spacing = median_of(steps);
    const double own = (step(std::max(k - 1, 0)) + step(std::min(k, last - 1))) / 2;
    waypoints_[k].weight = std::max(std::min(own, waypoints_[k].spacing), least_spacing());
    poll_interrupt(32);
  }
}

template <int Dim>
std::vector<Waypoint> Plausibility<Dim>::denser_waypoints(const Walk& walk) const {
  constexpr double kMostInStep = 256;
  // A step this many times as long as those around it is a spike or a lost signal.
  constexpr double kJump = 20;
  std::vector<Waypoint> result = {waypoints_[0]};
  auto leg = walk.begin();
  for (size_t k = 1; k < waypoints_.size(); ++k) {
    const Waypoint& from = waypoints_[k - 1];
    const Waypoint& to = waypoints_[k];
    while (leg != walk.end() && leg->track.to < to.at) ++leg;
    const bool is_left_out = leg == walk.end() || (leg->starts_part && from.at < leg->track.from);
    const double length = distance_between(point_of(from), point_of(to));
    if (is_left_out && length > 2 * scale_ && length <= kJump * from.spacing &&
        track_.line_of(from.at.vertex) == track_.line_of(to.at.vertex)) {
      const double step = std::max(least_spacing(), length / kMostInStep);
      // The fixes between the two are all near the first, so the step starts at the last of them.
      int first = to.at.vertex - 1;
      while (!is_fix_(first)) --first;
      for (double done = step; done < length; done += step) {
        const double position = first + (to.at.vertex - first) * (done / length);
        result.push_back({std::min(Location::at(position), to.at), step, step});
        poll_interrupt(4);
      }
    }
    result.push_back(to);
  }
  return result;
}

template <int Dim>
auto Plausibility<Dim>::heading_into(Arc arc) const -> Heading {
  const Point<Dim>& from = roads_.start(arc);
  const Point<Dim> to = roads_.at(arc, scale_ / 5);
  const double length = distance_between(from, to);
  Heading heading{};
  for (int d = 0; d < Dim && length > 0; ++d) heading[d] = (to[d] - from[d]) / length;
  return heading;
}

template <int Dim>
auto Plausibility<Dim>::heading_out_of(Arc arc, const Heading& before) const -> Heading {
  Heading heading = heading_into(arc.reversed());
  if (heading == Heading{}) return before;
  for (double& coordinate : heading) coordinate = -coordinate;
  return heading;
}

// The cost depends on the angle and not on the edges, so that turning back costs as much on a
// duplicate of the edge.
template <int Dim>
double Plausibility<Dim>::turn(const Heading& from, const Heading& to, const Waypoint& next) const {
  if (from == Heading{} || to == Heading{}) return 0;
  const double haversine = squared_distance(from, to) / 4;
  double sharpness = haversine;
  for (int k = 0; k < 3; ++k) sharpness *= sharpness;
  return kTurn * scale_ * haversine + turn_back(next) * sharpness;
}

template class Plausibility<2>;
template class Plausibility<3>;

}  // namespace frechet
