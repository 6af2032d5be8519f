// The points near a segment form a capsule: a cylinder with a disc at each end. Contacts are found
// by intersecting a segment with such capsules, and the tree of boxes (curve.h) skips the far ones.
#include "kernel/curve/contact.h"

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// Keeps the fractions t at which low <= value + t * slope <= high.
void clip(Fractions& range, double value, double slope, double low, double high) {
  if (slope == 0) {
    if (value < low || value > high) range = {};
    return;
  }
  const double first = (low - value) / slope;
  const double second = (high - value) / slope;
  range = {std::max(range.low, std::min(first, second)),
           std::min(range.high, std::max(first, second))};
}

}  // namespace

template <int Dim>
ContactSegment<Dim>::ContactSegment(const Point<Dim>& start, const Point<Dim>& end, double distance)
    : start_(start), step_(difference(end, start)), distance_(distance) {}

// Solves |offset + t * step| <= distance from the nearest approach, which cancels least.
template <int Dim>
Fractions ContactSegment<Dim>::within_radius(const Point<Dim>& offset,
                                             const Point<Dim>& step) const {
  const double squared_length = dot(step, step);
  if (squared_length < DBL_MIN)
    return dot(offset, offset) <= distance_ * distance_ ? Fractions{0, 1} : Fractions{};
  const double nearest = -dot(offset, step) / squared_length;
  const Point<Dim> gap = plus_scaled(offset, nearest, step);
  const double room = distance_ * distance_ - dot(gap, gap);
  if (!(room >= 0)) return {};
  double half = std::sqrt(room / squared_length);
  // On a tiny segment, the quotient can overflow where its root does not.
  if (half == kInfinity) half = std::sqrt(room) / std::sqrt(squared_length);
  const Fractions range = {std::max(nearest - half, 0.0), std::min(nearest + half, 1.0)};
  return range.empty() ? Fractions{} : range;
}

template <int Dim>
Fractions ContactSegment<Dim>::near_point(const Point<Dim>& center) const {
  return within_radius(difference(start_, center), step_);
}

template <int Dim>
Fractions ContactSegment<Dim>::beside_segment(const Point<Dim>& from, const Point<Dim>& to) const {
  const Point<Dim> axis = difference(to, from);
  const double squared_length = dot(axis, axis);
  if (squared_length < DBL_MIN) return {};
  const Point<Dim> offset = difference(start_, from);
  const double along = dot(offset, axis) / squared_length;
  const double slope = dot(step_, axis) / squared_length;
  if (std::max(along, along + slope) < 0 || std::min(along, along + slope) > 1) return {};
  Fractions range =
      within_radius(plus_scaled(offset, -along, axis), plus_scaled(step_, -slope, axis));
  if (!range.empty()) clip(range, along, slope, 0, 1);
  return range.empty() ? Fractions() : range;
}

// The union of the cylinder and the discs at its ends is convex.
template <int Dim>
Fractions ContactSegment<Dim>::near_segment(const Point<Dim>& from, const Point<Dim>& to) const {
  Fractions all = beside_segment(from, to);
  for (const Fractions& cap : {near_point(from), near_point(to)}) {
    all = {std::min(all.low, cap.low), std::max(all.high, cap.high)};
  }
  return all;
}

// Finds the first contact by branch and bound over the lines' tree of boxes. `best` is the least
// fraction found so far, and is over 1 while there is none.
template <int Dim>
struct ContactSegment<Dim>::ContactSearch {
  const ContactSegment& own;
  const Lines<Dim>& lines;
  double least;
  Counted counted;
  double best = 2;
  double margin = own.distance_ * (1 + kRadiusMargin) +
                  (lines.curve().box().magnitude() + Box<Dim>::around(own.start_).magnitude()) *
                      kContactBoxMargin;

  bool may_improve(const Box<Dim>& box) const {
    Fractions range = {least, std::min(best, 1.0)};
    // Most boxes miss the segment's own box, and that takes no division to see.
    for (int d = 0; d < Dim; ++d) {
      const double first = own.start_[d] + range.low * own.step_[d];
      const double last = own.start_[d] + range.high * own.step_[d];
      if (std::max(first, last) < box.low[d] - margin ||
          std::min(first, last) > box.high[d] + margin)
        return false;
    }
    for (int d = 0; d < Dim && !range.empty(); ++d) {
      clip(range, own.start_[d], own.step_[d], box.low[d] - margin, box.high[d] + margin);
    }
    return !range.empty();
  }

  void visit(int level, int from, int to) {
    const Curve<Dim>& curve = lines.curve();
    poll_interrupt(8 * kFanout);
    const int bits = level_bits(level);
    for (int begin = from; begin < to && best > least; begin += 1 << bits) {
      if (level < 0) {
        try_segment(begin);
      } else if (may_improve(curve.node_box(level, begin >> bits))) {
        visit(level - 1, begin, std::min(begin + (1 << bits), to));
      }
    }
  }

  void try_segment(int segment) {
    const Point<Dim>& from = lines.curve()[segment];
    const Point<Dim>& to = lines.curve()[segment + 1];
    const Box<Dim> box = Box<Dim>::around(from, to);
    if (!may_improve(box) ||
        (counted == Counted::kSameWay && dot(difference(to, from), own.step_) <= 0))
      return;
    const Fractions near = own.near_segment(from, to);
    if (near.high >= least && near.low < best && !lines.is_bridge(segment))
      best = std::max(near.low, least);
  }
};

template <int Dim>
std::optional<double> ContactSegment<Dim>::first_contact(const Lines<Dim>& lines, double least,
                                                         Counted counted) const {
  ContactSearch search = {*this, lines, least, counted};
  search.visit(lines.curve().levels() - 1, 0, lines.curve().last());
  return search.best <= 1 ? std::optional(search.best) : std::nullopt;
}

template <int Dim>
std::optional<Location> next_contact(const Curve<Dim>& curve, Location from, int last,
                                     const Lines<Dim>& lines, double distance) {
  const Curve<Dim>& other = lines.curve();
  while (from.vertex < last) {
    // No point within `clear` of this one is near the lines.
    const Point<Dim> point = point_at(curve, from);
    const Nearest nearest =
        scans<Dim>.nearest(other, 0, other.last(), point, kInfinity, distance * distance);
    if (nearest.squared_distance <= distance * distance && !lines.is_bridge(nearest.segment))
      return from;
    const double clear = std::sqrt(nearest.squared_distance) * (1 - kRadiusMargin) - distance;
    const int passed = clear > 0
                           ? scans<Dim>.run_forward(curve, from.vertex, last, point, clear * clear)
                           : from.vertex;
    if (passed > from.vertex) {
      from = {passed, 0};
      continue;
    }
    const ContactSegment<Dim> own(curve[from.vertex], curve[from.vertex + 1], distance);
    if (const auto fraction = own.first_contact(lines, from.fraction, Counted::kAll)) {
      return Location::on_segment(from.vertex, *fraction);
    }
    from = {from.vertex + 1, 0};
  }
  return std::nullopt;
}

template <int Dim>
Location skip_brief_contacts(const Curve<Dim>& curve, Location from, int last,
                             const Lines<Dim>& lines, double distance, double span) {
  // Along one long segment, next_contact() is the faster.
  constexpr int kMostStridesOnSegment = 8;
  const auto leave_disc = [&](const Location& center, double radius) {
    const Point<Dim> point = point_at(curve, center);
    const int segment = scans<Dim>.run_forward(curve, center.vertex, last, point, radius * radius);
    if (segment == last) return Location{last, 0};
    const double exit =
        ContactSegment<Dim>(curve[segment], curve[segment + 1], radius).near_point(point).high;
    return std::max(center, Location::on_segment(segment, std::max(exit, 0.0)));
  };
  const Curve<Dim>& other = lines.curve();
  const double near = distance * (1 + kSkippingMargin) + span / 64;
  for (int strides = 0; from.vertex < last && strides < kMostStridesOnSegment;) {
    // Every stretch from here that spans enough must leave this disc, since the disc's diameter is
    // less than `span`.
    const Location ahead = leave_disc(from, 0.48 * span);
    const Nearest nearest =
        scans<Dim>.nearest(other, 0, other.last(), point_at(curve, ahead), kInfinity, near * near);
    if (nearest.squared_distance <= near * near) break;
    const Location next =
        leave_disc(ahead, (std::sqrt(nearest.squared_distance) - near) * (1 - kSkippingMargin));
    strides = next.vertex == from.vertex ? strides + 1 : 0;
    from = next;
    poll_interrupt(16);
  }
  return from;
}

template Location skip_brief_contacts(const Curve<2>&, Location, int, const Lines<2>&, double,
                                      double);
template Location skip_brief_contacts(const Curve<3>&, Location, int, const Lines<3>&, double,
                                      double);
template class ContactSegment<2>;
template class ContactSegment<3>;
template std::optional<Location> next_contact(const Curve<2>&, Location, int, const Lines<2>&,
                                              double);
template std::optional<Location> next_contact(const Curve<3>&, Location, int, const Lines<3>&,
                                              double);

}  // namespace frechet
