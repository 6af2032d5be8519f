// Cuts lines into weighed steps, and sums the weights of their shared parts.
#include "kernel/shared_paths/coverage.h"

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/contact.h"
#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// A line that retraces itself comes back to the ends of its earlier steps, so a step often ends
// just at a turn. If rounding let it fall short there, it would go on for up to twice the distance.
// So a turn that is within this share of the distance ends the step.
constexpr double kTurnTolerance = 0x1p-16;

// Whether the line is at `radius` from `start` at the vertex `at`, and turns there so that it gets
// no further. A straight line that crosses the circle does not, so a vertex on it changes no step.
template <int Dim>
bool turns_at_radius(const Point<Dim>& start, const Point<Dim>& at, const Point<Dim>& next,
                     double radius) {
  const double least = radius * (1 - kTurnTolerance);
  const double squared = squared_distance(start, at);
  if (squared < least * least || at == next) return false;
  const double outward = dot(difference(at, start), difference(next, at));
  // A tangent counts too, as rounding would move its exit by a square root.
  return outward <= std::sqrt(kTurnTolerance * squared) * distance_between(at, next);
}

// Calls visit(to, weight, is_open) for each step of the line from `first` to `last`. A step is
// *open* if its ends are so far apart that its length is sure to be computed as more than 0.
template <int Dim, class Visit>
void for_each_step(const Curve<Dim>& curve, int first, int last, double distance,
                   const Visit& visit) {
  const double radius = std::clamp(distance, kLeastSquarableLength, kMaxDistance);
  Point<Dim> start = curve[first];
  const auto step_to = [&](const Location& to, double weight) __attribute__((always_inline)) {
    const Point<Dim> end = point_at(curve, to);
    visit(to, weight, squared_distance(start, end) > kLengthUnderflowError * kLengthUnderflowError);
    start = end;
  };
  for (int segment = first; segment < last; ++segment) {
    poll_interrupt(4);
    if (turns_at_radius<Dim>(start, curve[segment], curve[segment + 1], radius))
      step_to({segment, 0}, distance_between(start, curve[segment]));
    if (squared_distance(start, curve[segment + 1]) < radius * radius) continue;
    const double exit = std::max(
        ContactSegment<Dim>(curve[segment], curve[segment + 1], radius).near_point(start).high,
        0.0);
    step_to(Location::on_segment(segment, exit), radius);
    // Steps within a segment weigh their length, so they are taken together.
    const double length = std::sqrt(squared_distance(curve[segment], curve[segment + 1]));
    const double straight = std::floor((1 - exit) * length / radius) * radius;
    if (straight > 0) step_to(Location::on_segment(segment, exit + straight / length), straight);
  }
  step_to({last, 0}, std::sqrt(squared_distance(start, curve[last])));
}

// The two weights are summed separately, so that a coverage of 0 or 1 comes out exactly.
struct Tally {
  double shared = 0;
  double unshared = 0;
  double passed = 0;

  // Takes the weights before the two ends of the next shared part.
  void add(double start, double end) {
    unshared += start - passed;
    shared += end - start;
    passed = end;
  }
  double coverage(double total) const { return shared / (shared + unshared + (total - passed)); }
};

template <int Dim>
double coverage_of_weightless(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing) {
  return unshared_paths(a, b, sharing).empty() ? 1 : 0;
}

// Returns the coverage. Given a `fraction`, it may instead stop early and return 1 or 0, once the
// coverage is sure to be above or below that.
template <int Dim>
double weigh(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
             const Sharing& sharing, std::optional<double> fraction) {
  const double total = weights.total();
  if (total == 0) return coverage_of_weightless(a, b, sharing);
  const double enough = fraction ? (*fraction + kCoverageMargin) * total : kInfinity;
  const double too_much = fraction ? (1 - *fraction + kCoverageMargin) * total : kInfinity;
  SharedPaths<Dim> paths(a, b, sharing);
  Tally tally;
  while (const auto part = paths.next(weights.beyond(tally.passed + too_much - tally.unshared))) {
    tally.add(weights.before(part->from), weights.before(part->to));
    if (tally.shared > enough) return 1;
    if (tally.unshared > too_much) return 0;
  }
  return tally.coverage(total);
}

}  // namespace

template <int Dim>
Weights<Dim>::Weights(const Lines<Dim>& lines, double distance) : distance_(distance) {
  // A long segment has three knots. On a large curve, room for those costs nothing until it is
  // used.
  constexpr int kLargeCurve = 1 << 16;
  const int vertices = lines.curve().size();
  knots_.reserve(vertices < kLargeCurve ? vertices * 3 / 2 + 2 : size_t{3} * vertices);
  for (int line = 0; line < lines.count(); ++line) {
    start_line(lines.first(line));
    for_each_step(lines.curve(), lines.first(line), lines.last(line), distance,
                  [&](const Location& to, double weight, bool /*is_open*/) {
                    add_step(lines.curve(), to, weight);
                  });
  }
}

template <int Dim>
std::vector<double> Weights<Dim>::before_each(const Lines<Dim>& lines, double distance,
                                              const std::vector<Location>& locations) {
  // Between two steps, this holds only the last knot.
  Weights recent(distance);
  std::vector<double> found;
  const auto is_due = [&](const Location& to) {
    return found.size() < locations.size() && !(to < locations[found.size()]);
  };
  const auto weigh_in_full = [&](const Location& to, double weight) {
    recent.add_step(lines.curve(), to, weight);
    while (is_due(to)) found.push_back(recent.before(locations[found.size()]));
    recent.knots_.erase(recent.knots_.begin(), recent.knots_.end() - 1);
  };
  for (int line = 0; line < lines.count(); ++line) {
    recent.start_line(lines.first(line));
    for_each_step(lines.curve(), lines.first(line), lines.last(line), distance,
                  [&](const Location& to, double weight, bool is_open) {
                    if (!is_open || is_due(to)) return weigh_in_full(to, weight);
                    recent.knots_.back() = {to, recent.total() + weight};
                  });
  }
  return found;
}

// Adds the knots from the last one up to `to`, and spreads `weight` over them by length.
template <int Dim>
void Weights<Dim>::add_step(const Curve<Dim>& curve, const Location& to, double weight) {
  const size_t first = knots_.size();
  const double before = total();
  double length = 0;
  Point<Dim> previous = point_at(curve, knots_.back().at);
  const auto add_knot = [&](const Location& at, const Point<Dim>& point) {
    length += std::sqrt(squared_distance(std::exchange(previous, point), point));
    Knot& knot = knots_.emplace_back();
    knot.at = at;
    knot.weight = length;
  };
  for (int vertex = knots_.back().at.vertex + 1; vertex <= to.vertex; ++vertex)
    add_knot({vertex, 0}, curve[vertex]);
  if (knots_.back().at < to) add_knot(to, point_at(curve, to));
  for (size_t k = first; k < knots_.size(); ++k) {
    knots_[k].weight = before + (length > 0 ? weight * (knots_[k].weight / length) : 0);
  }
}

template <int Dim>
double Weights<Dim>::before(const Location& at) const {
  const auto next = std::partition_point(knots_.begin(), knots_.end(),
                                         [&](const Knot& knot) { return knot.at < at; });
  if (next->at == at) return next->weight;
  const Knot& last = next[-1];
  const double end = next->at.vertex > at.vertex ? 1 : next->at.fraction;
  const double share = (at.fraction - last.at.fraction) / (end - last.at.fraction);
  return std::min(last.weight + share * (next->weight - last.weight), next->weight);
}

template <int Dim>
Location Weights<Dim>::beyond(double weight) const {
  return std::partition_point(knots_.begin(), knots_.end() - 1,
                              [&](const Knot& knot) { return knot.weight <= weight; })
      ->at;
}

template <int Dim>
double coverage(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing) {
  return weigh(a, weights, b, sharing, std::nullopt);
}

template <int Dim>
double coverage_once(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing) {
  std::vector<Location> ends;
  SharedPaths<Dim> paths(a, b, sharing);
  while (const auto part = paths.next()) ends.insert(ends.end(), {part->from, part->to});
  ends.push_back({a.curve().last(), 0});
  const std::vector<double> weights = Weights<Dim>::before_each(a, sharing.distance, ends);
  if (weights.back() == 0) return coverage_of_weightless(a, b, sharing);
  Tally tally;
  for (size_t k = 0; k + 1 < weights.size(); k += 2) tally.add(weights[k], weights[k + 1]);
  return tally.coverage(weights.back());
}

template <int Dim>
bool is_covered(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing, double fraction) {
  return weigh(a, weights, b, sharing, fraction) >= fraction;
}

template class Weights<2>;
template class Weights<3>;
template double coverage(const Lines<2>&, const Weights<2>&, const Lines<2>&, const Sharing&);
template double coverage(const Lines<3>&, const Weights<3>&, const Lines<3>&, const Sharing&);
template double coverage_once(const Lines<2>&, const Lines<2>&, const Sharing&);
template double coverage_once(const Lines<3>&, const Lines<3>&, const Sharing&);
template bool is_covered(const Lines<2>&, const Weights<2>&, const Lines<2>&, const Sharing&,
                         double);
template bool is_covered(const Lines<3>&, const Weights<3>&, const Lines<3>&, const Sharing&,
                         double);

}  // namespace frechet
