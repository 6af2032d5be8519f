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

// Returns the coverage. Given a `fraction`, it may instead stop early and return 1 or 0, once the
// coverage is sure to be above or below that.
template <int Dim>
double weigh(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
             const Sharing& sharing, std::optional<double> fraction) {
  const double total = weights.total();
  if (total == 0) return unshared_paths(a, b, sharing).empty() ? 1 : 0;
  const double enough = fraction ? (*fraction + kCoverageMargin) * total : kInfinity;
  const double too_much = fraction ? (1 - *fraction + kCoverageMargin) * total : kInfinity;
  SharedPaths<Dim> paths(a, b, sharing);
  // The two weights are summed separately, so that a coverage of 0 or 1 comes out exactly.
  double shared = 0;
  double unshared = 0;
  double passed = 0;
  while (const auto part = paths.next(weights.beyond(passed + too_much - unshared))) {
    const double start = weights.before(part->from);
    unshared += start - passed;
    passed = weights.before(part->to);
    shared += passed - start;
    if (shared > enough) return 1;
    if (unshared > too_much) return 0;
  }
  return shared / (shared + unshared + (total - passed));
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
    knots_.push_back({{lines.first(line), 0}, knots_.empty() ? 0 : total()});
    add_line(lines.curve(), lines.first(line), lines.last(line));
  }
}

template <int Dim>
void Weights<Dim>::add_line(const Curve<Dim>& curve, int first, int last) {
  const double radius = std::clamp(distance_, kLeastSquarableLength, kMaxDistance);
  Point<Dim> start = curve[first];
  for (int segment = first; segment < last; ++segment) {
    poll_interrupt(4);
    if (turns_at_radius<Dim>(start, curve[segment], curve[segment + 1], radius)) {
      add_step(curve, {segment, 0}, distance_between(start, curve[segment]));
      start = curve[segment];
    }
    if (squared_distance(start, curve[segment + 1]) < radius * radius) continue;
    const double exit = std::max(
        ContactSegment<Dim>(curve[segment], curve[segment + 1], radius).near_point(start).high,
        0.0);
    add_step(curve, Location::on_segment(segment, exit), radius);
    // Steps within a segment weigh their length, so they are taken together.
    const double length = std::sqrt(squared_distance(curve[segment], curve[segment + 1]));
    const double straight = std::floor((1 - exit) * length / radius) * radius;
    if (straight > 0)
      add_step(curve, Location::on_segment(segment, exit + straight / length), straight);
    start = point_at(curve, knots_.back().at);
  }
  add_step(curve, {last, 0}, std::sqrt(squared_distance(start, curve[last])));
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
bool is_covered(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing, double fraction) {
  return weigh(a, weights, b, sharing, fraction) >= fraction;
}

template class Weights<2>;
template class Weights<3>;
template double coverage(const Lines<2>&, const Weights<2>&, const Lines<2>&, const Sharing&);
template double coverage(const Lines<3>&, const Weights<3>&, const Lines<3>&, const Sharing&);
template bool is_covered(const Lines<2>&, const Weights<2>&, const Lines<2>&, const Sharing&,
                         double);
template bool is_covered(const Lines<3>&, const Weights<3>&, const Lines<3>&, const Sharing&,
                         double);

}  // namespace frechet
