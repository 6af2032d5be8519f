// The rules are heuristics, built on medians so that a few bad fixes do not sway them.
#include "kernel/map_match/evidence.h"

#include <numeric>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/quantile.h"
#include "kernel/base/vectors.h"
#include "kernel/split/periods.h"

namespace frechet {
namespace {

// The scale is the distance, unless that is coarser than both the track's noise and the mesh of the
// roads. So a generous distance allows more walks without blurring the choice among them. A track
// that is short beside its roads still spans several scales, or it would be taken for a stop.
template <int Dim>
double choose_scale(const Roads<Dim>& roads, const std::vector<Point<Dim>>& points,
                    const Box<Dim>& box, double distance) {
  constexpr int kSamples = 32;
  constexpr double kLeastScalesAcross = 8;
  constexpr double kScalePerOffset = 12;
  std::vector<double> offsets;
  double shortest_edge = kInfinity;
  for (size_t k = 0; k < points.size(); k += points.size() / kSamples + 1) {
    const auto contact = roads.nearest_contact(points[k], distance);
    offsets.push_back(contact ? contact->distance : distance);
    if (contact) shortest_edge = std::min(shortest_edge, roads.length(contact->arc));
  }
  // The receiver may be far noisier at a stop than on the way.
  const double noise = std::max(median_of(offsets), quantile_of(offsets, 0.9) / 2);
  const double detail =
      std::min(shortest_edge, distance_between(box.low, box.high) / kLeastScalesAcross);
  return std::min(distance, std::max(kScalePerOffset * noise, detail));
}

// Estimates the noise from the distances of some waypoints to their nearest roads. It returns 0 if
// most have none within the distance, as then the track is off the map rather than noisy.
template <int Dim>
double estimate_noise(const Roads<Dim>& roads, const std::vector<Waypoint<Dim>>& waypoints,
                      double distance) {
  constexpr int kSamples = 64;
  // Half of a normal distribution lies within this many standard deviations.
  constexpr double kMedianDeviation = 0.6745;
  std::vector<double> offsets;
  size_t samples = 0;
  for (size_t k = 0; k < waypoints.size(); k += waypoints.size() / kSamples + 1, ++samples) {
    if (const auto contact = roads.nearest_contact(waypoints[k].point, distance))
      offsets.push_back(contact->distance);
  }
  return 2 * offsets.size() > samples ? median_of(offsets) / kMedianDeviation : 0;
}

// Replaces each fix by a moving average where the fixes scatter more than they advance. Four of
// their steps then lead little further than one, whereas on a journey they lead four times as far.
// The average is widened for as long as its two halves stay close together.
template <int Dim>
std::vector<Point<Dim>> smoothed(const std::vector<Point<Dim>>& points, double scale) {
  constexpr int kWindow = 24;
  constexpr int kStride = 4;
  constexpr double kMostAdvance = 0.6;
  const int count = static_cast<int>(points.size());
  std::vector<Point<Dim>> result = points;
  if (count < kWindow + kStride) return result;
  // Running totals of the steps, of the strides, and of the points' offsets from the first.
  struct Totals {
    double steps;
    double strides;
    Point<Dim> offsets;
  };
  std::vector<Totals> totals(count + 1);
  for (int k = 0; k < count; ++k) {
    const auto ahead = [&](int steps) {
      return std::min(distance_between(points[k], points[std::min(k + steps, count - 1)]),
                      8 * scale);
    };
    totals[k + 1] = {totals[k].steps + ahead(1), totals[k].strides + ahead(kStride),
                     vector_sum(totals[k].offsets, difference(points[k], points[0]))};
    poll_interrupt(8);
  }
  const auto mean_of = [&](int first, int end) {
    return plus_scaled(points[0], 1.0 / (end - first),
                       difference(totals[end].offsets, totals[first].offsets));
  };
  for (int k = 0; k < count; ++k) {
    const int first = std::clamp(k - (kWindow + kStride) / 2, 0, count - kWindow - kStride);
    const double steps = totals[first + kWindow].steps - totals[first].steps;
    const double strides = totals[first + kWindow].strides - totals[first].strides;
    if (strides >= steps * kStride / 2 || steps > 2 * scale * kWindow) continue;
    for (const int half : {1, 2, 4, 8, 16}) {
      if (half > std::min(k, count - 1 - k)) break;
      const Point<Dim> mean = mean_of(k - half, k + half + 1);
      const double advance = distance_between(mean_of(k - half, k), mean_of(k + 1, k + half + 1));
      if (half > 1 && advance > kMostAdvance * scale) continue;
      if (distance_between(mean, points[k]) <= 2 * scale) result[k] = mean;
    }
    poll_interrupt(32);
  }
  return result;
}

// The track's speeds over successive stretches that lead at least `stride` away. Each stands for a
// length rather than a time, so stops hardly count.
template <int Dim>
std::vector<double> speeds_of(const std::vector<Point<Dim>>& points,
                              const std::vector<double>& times, double stride) {
  std::vector<double> speeds;
  for (size_t from = 0, to = 1; to < points.size(); ++to) {
    poll_interrupt(2);
    const double squared = squared_distance(points[from], points[to]);
    if (squared < stride * stride || times[to] == times[from]) continue;
    speeds.push_back(std::sqrt(squared) / (times[to] - times[from]));
    from = to;
  }
  return speeds;
}

bool are_usable(const std::vector<double>& times) {
  const double total = times.back() - times.front();
  return total > kLeastScale && total < kMaxCoordinate &&
         std::adjacent_find(times.begin(), times.end(),
                            [](double a, double b) { return !(a <= b); }) == times.end();
}

// Indoors, a receiver may wander for hours, and further than the distance. That shows as a long
// stay in a wide span, and off the roads. Its fixes are moved to their mean, from the first that is
// near there to the last, so the ways there and back remain.
template <int Dim>
void calm_wandering(const Roads<Dim>& roads, const std::vector<double>& times, double scale,
                    std::vector<Point<Dim>>& points) {
  constexpr double kSpanInScales = 4;
  constexpr double kLeastSeconds = 600;
  // Sparser fixes trace no path that could be taken for a journey.
  constexpr double kLongestInterval = 15;
  constexpr double kLeastOffsetInScales = 0.125;
  constexpr int kSamples = 32;
  if (times.empty()) return;
  for (auto [kind, first, last] :
       split_into_periods<Dim>(points, times, kSpanInScales * scale, kLeastSeconds)) {
    if (kind != Period::kStop || times[last] - times[first] > kLongestInterval * (last - first))
      continue;
    std::vector<double> offsets;
    Point<Dim> mean = points[first];
    for (int fix = first; fix <= last; fix += (last - first) / kSamples + 1) {
      const auto contact = roads.nearest_contact(points[fix], scale);
      offsets.push_back(contact ? contact->distance : scale);
      mean = interpolate(mean, points[fix], 1.0 / static_cast<double>(offsets.size()));
    }
    if (quantile_of(offsets, 0.75) < kLeastOffsetInScales * scale) continue;
    const auto is_far = [&](int fix) { return distance_between(points[fix], mean) > scale / 2; };
    while (first < last && is_far(first)) ++first;
    while (last > first && is_far(last)) --last;
    // A period shares its end fixes with its neighbours, so those stay.
    std::fill(points.begin() + std::min(first + 1, last), points.begin() + last, mean);
  }
}

}  // namespace

template <int Dim>
Evidence<Dim>::Evidence(const Roads<Dim>& roads, const Track<Dim>& track, double distance)
    : lines_(track.lines), distance_(std::min(distance, kMaxDistance)) {
  std::vector<Point<Dim>> points = list_fixes(track);
  set_scale(choose_scale<Dim>(roads, points, lines_.curve().box(), distance_));
  std::vector<double> times = times_of_fixes(track);
  points = smoothed<Dim>(points, scale_);
  calm_wandering<Dim>(roads, times, scale_, points);
  choose_waypoints(points, std::move(times));
  weigh_waypoints();
  noise_ = estimate_noise(roads, waypoints_, distance_);
}

template <int Dim>
Evidence<Dim>::Evidence(const Track<Dim>& track, double distance)
    : lines_(track.lines), distance_(std::min(distance, kMaxDistance)) {
  set_scale(distance_);
  const std::vector<Point<Dim>> points = list_fixes(track);
  choose_waypoints(smoothed<Dim>(points, scale_), times_of_fixes(track));
  weigh_waypoints();
}

template <int Dim>
Evidence<Dim>::Evidence(const Lines<Dim>& samples, double distance, double noise)
    : lines_(samples), distance_(std::min(distance, kMaxDistance)), noise_(noise) {
  set_scale(distance_);
  const std::vector<Point<Dim>> points = list_fixes({samples});
  for (const int fix : fixes_) {
    poll_interrupt(4);
    if (fix == 0 || fix == fixes_.back() ||
        distance_between(waypoints_.back().point, points[fix]) >= 0.75 * scale_)
      waypoints_.push_back({{fix, 0}, points[fix], kInfinity, 0, 0});
  }
  weigh_waypoints();
}

// Fills fixes_, and returns their points.
template <int Dim>
std::vector<Point<Dim>> Evidence<Dim>::list_fixes(const Track<Dim>& given) {
  std::vector<Point<Dim>> points;
  for (int vertex = 0; vertex <= track().last(); ++vertex) {
    poll_interrupt(8);
    if (!given.is_fix(vertex)) continue;
    fixes_.push_back(vertex);
    points.push_back(track()[vertex]);
  }
  return points;
}

// Returns none if they cannot be used.
template <int Dim>
std::vector<double> Evidence<Dim>::times_of_fixes(const Track<Dim>& given) const {
  if (!given.time_of) return {};
  std::vector<double> times(fixes_.size());
  std::transform(fixes_.begin(), fixes_.end(), times.begin(), given.time_of);
  return are_usable(times) ? times : std::vector<double>();
}

template <int Dim>
void Evidence<Dim>::set_scale(double scale) {
  scale_ = std::max({scale, track().box().magnitude() * kLeastRelativeScale, kLeastScale});
}

// The noise is underestimated among many roads, as a waypoint may be nearer to a wrong one.
template <int Dim>
double Evidence<Dim>::reach() const {
  constexpr double kReachInDeviations = 4.5;
  const double for_noise = std::min(kReachInDeviations * noise_, 2 * distance_);
  return std::min(std::max(padded_distance(kWalkSearchRoundings), for_noise), 4 * scale_);
}

template <int Dim>
double Evidence<Dim>::padded_distance(double roundings, double road_magnitude) const {
  return distance_ +
         (track().box().magnitude() + distance_ + road_magnitude) * roundings * kOneRounding +
         kLeastSquarableLength;
}

// A stop is where the track stays within a span for many times as long as it usually needs to
// cross that. Turning back, or going round a small block, takes less. A stop that creeps is cut
// into *halts*, each of which stays near its mean.
template <int Dim>
void Evidence<Dim>::choose_waypoints(const std::vector<Point<Dim>>& points,
                                     std::vector<double> times) {
  constexpr double kSlowness = 7;
  // Whatever the usual speed, it takes at least the first of these times to make a stop, and at
  // most the second. That one is in seconds or in fixes, whichever is longer.
  constexpr double kShortestStop = 25;
  constexpr double kLongestPassing = 60;
  // The top speed is this many times one that the track seldom exceeds.
  constexpr double kSpeedReserve = 2;
  // A track that is exact on the way has a fine scale, but may still drift at a stop.
  const double span = 0.8 * std::clamp(distance_, scale_, 2 * scale_);
  const int count = static_cast<int>(points.size());
  // Without times, fixes are taken to come at a steady rate.
  const bool has_times = !times.empty();
  times.resize(count);
  if (!has_times) std::iota(times.begin(), times.end(), 0);
  std::vector<double> speeds = speeds_of<Dim>(points, times, scale_);
  double seconds = kLongestPassing * std::max((times.back() - times.front()) / count, 1.0);
  if (!speeds.empty()) seconds = std::min(seconds, kSlowness * span / median_of(speeds));
  if (has_times) seconds = std::max(seconds, kShortestStop);
  // A few speeds do not show how fast the vehicle can go.
  const double top_speed =
      has_times && speeds.size() >= 4 ? kSpeedReserve * quantile_of(speeds, 0.9) : 0;

  const auto is_end = [&](int fix) {
    const int line = lines_.line_of(fixes_[fix]);
    return fixes_[fix] == lines_.first(line) || fixes_[fix] == lines_.last(line);
  };
  const auto add = [&](int fix, const Point<Dim>& point) {
    if (!waypoints_.empty() && waypoints_.back().at.vertex == fixes_[fix]) return;
    const double range = top_speed > 0 ? top_speed * (times[fix] - times[0]) : kInfinity;
    waypoints_.push_back({{fixes_[fix], 0}, point, range, 0, 0});
  };
  // A halt has a waypoint at the first and at the last fix that is near its mean. So all its time
  // goes to one edge. Returns the fix after it.
  const auto add_halt = [&](int first, int last_of_stop) {
    Point<Dim> mean = points[first];
    int last = first;
    while (last < last_of_stop && (last == first || !is_end(last)) &&
           !lines_.is_bridge(fixes_[last]) && distance_between(points[last + 1], mean) <= span) {
      ++last;
      mean = interpolate(mean, points[last], 1.0 / (last - first + 1));
      poll_interrupt(8);
    }
    const auto is_far = [&](int fix) {
      return !is_end(fix) && distance_between(points[fix], mean) > least_spacing() / 2;
    };
    int arrival = first;
    int departure = last;
    while (arrival < last && is_far(arrival)) ++arrival;
    while (departure > arrival && is_far(departure)) --departure;
    add(arrival, mean);
    add(departure, mean);
    return last + 1;
  };

  int fix = 0;
  for (const Period& period : split_into_periods<Dim>(points, times, span, seconds)) {
    while (period.kind == Period::kStop && fix <= period.last) fix = add_halt(fix, period.last);
    for (; fix < period.last || (fix == period.last && fix + 1 == count); ++fix) {
      poll_interrupt(4);
      if (is_end(fix) || distance_between(waypoints_.back().point, points[fix]) >= least_spacing())
        add(fix, points[fix]);
    }
  }
}

template <int Dim>
void Evidence<Dim>::weigh_waypoints() {
  constexpr int kStepsEachSide = 4;
  const int last = static_cast<int>(waypoints_.size()) - 1;
  std::vector<double> lengths(last);
  for (int k = 0; k < last; ++k)
    lengths[k] = distance_between(waypoints_[k].point, waypoints_[k + 1].point);
  std::vector<double> steps;
  for (int k = 0; k <= last; ++k) {
    steps.clear();
    for (int j = std::max(k - kStepsEachSide, 0); j < std::min(k + kStepsEachSide, last); ++j) {
      if (last <= 2 || (j != k - 1 && j != k)) steps.push_back(lengths[j]);
    }
    waypoints_[k].spacing = median_of(steps);
    const double own = (lengths[std::max(k - 1, 0)] + lengths[std::min(k, last - 1)]) / 2;
    waypoints_[k].weight = std::max(std::min(own, waypoints_[k].spacing), least_spacing());
    poll_interrupt(32);
  }
}

// The number of fixes before a location, with a fraction for the step that it is in.
template <int Dim>
double Evidence<Dim>::ordinal_of(const Location& at) const {
  const auto next = std::upper_bound(fixes_.begin(), fixes_.end() - 1, at.vertex);
  return static_cast<double>(next - fixes_.begin() - 1) +
         (at.position() - next[-1]) / (*next - next[-1]);
}

template <int Dim>
Location Evidence<Dim>::between(const Location& from, const Location& to, double share) const {
  if (!(share > 0) || share >= 1) return share >= 1 ? to : from;
  const double first = ordinal_of(from);
  const double ordinal = first + share * (ordinal_of(to) - first);
  const int fix = std::min(static_cast<int>(ordinal), static_cast<int>(fixes_.size()) - 2);
  return std::clamp(Location::at(fixes_[fix] + (ordinal - fix) * (fixes_[fix + 1] - fixes_[fix])),
                    from, to);
}

template class Evidence<2>;
template class Evidence<3>;

}  // namespace frechet
