// The likeliest walk is usually within the distance, and then no other can be better. Only when it
// is not does the dearer search for a legal one run.
#include "kernel/map_match/map_match.h"

#include "kernel/base/margins.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/within.h"
#include "kernel/map_match/legal_walk.h"
#include "kernel/map_match/likely_walk.h"

namespace frechet {
namespace {

// Gives each leg its part of the track.
template <int Dim>
class Timing {
 public:
  explicit Timing(const Plausibility<Dim>& costs)
      : costs_(costs), roads_(costs.roads()), track_(costs.track()) {}

  // A change goes where the track is nearest to it. Where the track is far, changes are spread over
  // their window by length.
  void close_windows(Walk& legs) const {
    for (size_t first = 1, end = 2; first < legs.size(); first = end++) {
      if (legs[first].starts_part) continue;
      const Stretch window = {legs[first - 1].track.to, legs[first].track.from};
      // The legs that lie wholly in this window start at its end, and end at its start.
      double length = 0;
      for (; end < legs.size() && legs[end - 1].track.to < legs[end - 1].track.from; ++end) {
        length += length_of(legs[end - 1]);
      }
      const double lead = distance_between(point_at(track_, window.from), start_of(legs[first]));
      length += lead + distance_between(start_of(legs[end - 1]), point_at(track_, window.to));
      Location at = window.from;
      double done = lead;
      for (size_t k = first; k < end; done += length_of(legs[k++])) {
        NearestPoint nearest;
        nearest.consider<Dim>(track_, {at, window.to}, start_of(legs[k]));
        at = std::sqrt(nearest.squared_distance) <= costs_.leash(kMatchedLegRoundings) ||
                     !(length > 0)
                 ? nearest.location
                 : std::clamp(between(window.from, window.to, done / length), at, window.to);
        legs[k - 1].track.to = legs[k].track.from = at;
      }
    }
  }

  // Moves the earliest starts of a legal walk towards the nearest ones, while its legs stay
  // matched.
  void delay_starts(Walk& legs) const {
    for (size_t k = legs.size() - 1; k > 0; --k) {
      Leg& before = legs[k - 1];
      const Location earliest = legs[k].track.from;
      const Location nearest = first_approach(legs[k]);
      approach([&](double share) {
        before.track.to = legs[k].track.from = between(earliest, nearest, share);
        return share == 0 || (is_matched(before) && is_matched(legs[k]));
      });
    }
    Leg& first = legs[0];
    std::vector<Contact> contacts;
    roads_.find_contacts(track_.front(), costs_.leash(kMatchedLegRoundings), contacts);
    const auto contact = std::find_if(contacts.begin(), contacts.end(), [&](const Contact& c) {
      return c.arc == first.arc && c.offset >= first.from;
    });
    if (contact == contacts.end()) return;
    const double nearest = std::min(contact->offset, first.to);
    const double way = nearest - first.from;
    const double earliest = first.from;
    approach([&](double share) {
      first.from = share == 1 ? nearest : earliest + share * way;
      return share == 0 || is_matched(first);
    });
  }

  bool is_matched(const Leg& leg) const {
    const Lines<Dim>& lines = costs_.lines();
    if (lines.line_of(leg.track.from.vertex) != lines.line_of(leg.track.to.ceiling())) return false;
    const Curve<Dim> road(roads_.between(leg.arc, leg.from, leg.to));
    const double magnitude = road.box().magnitude() + roads_.length(leg.arc);
    return within(road, Excerpt<Dim>(track_, leg.track).curve(),
                  costs_.leash(kMatchedLegRoundings, magnitude));
  }

  // A part need not begin or end with a mere point of an edge.
  void drop_idle_ends(Walk& legs) const {
    const auto is_idle = [&](const Leg& leg, const Point<Dim>& junction) {
      return length_of(leg) == 0 && start_of(leg) == junction;
    };
    Walk kept;
    for (size_t k = 0; k < legs.size(); ++k) {
      Leg leg = legs[k];
      if (!leg.starts_part && kept.back().starts_part && is_idle(kept.back(), start_of(leg))) {
        leg.starts_part = true;
        leg.track.from = kept.back().track.from;
        kept.pop_back();
      }
      kept.push_back(leg);
      if (k + 1 < legs.size() && !legs[k + 1].starts_part) continue;
      for (; !kept.back().starts_part && is_idle(kept.back(), end_of(kept.end()[-2]));
           kept.pop_back()) {
        kept.end()[-2].track.to = leg.track.to;
      }
    }
    legs = std::move(kept);
  }

 private:
  static double length_of(const Leg& leg) { return leg.to - leg.from; }
  Point<Dim> start_of(const Leg& leg) const { return roads_.at(leg.arc, leg.from); }
  Point<Dim> end_of(const Leg& leg) const { return roads_.at(leg.arc, leg.to); }

  static Location between(const Location& from, const Location& to, double share) {
    if (share <= 0 || share >= 1) return share <= 0 ? from : to;
    return std::clamp(Location::at(from.position() + share * (to.position() - from.position())),
                      from, to);
  }

  // Where the track is nearest to the leg's start, before it first leaves its surroundings.
  Location first_approach(const Leg& leg) const {
    const Point<Dim> start = start_of(leg);
    Location end = {leg.track.from.vertex + 1, 0};
    while (end < leg.track.to && distance_between(track_[end.vertex], start) <= costs_.leash(0)) {
      ++end.vertex;
    }
    NearestPoint nearest;
    nearest.consider<Dim>(track_, {leg.track.from, std::min(end, leg.track.to)}, start);
    return nearest.location;
  }

  // Leaves `place` called with about the largest share from 0 to 1 for which it returns true.
  template <class ExactLocation>
  static void approach(const ExactLocation& place) {
    if (place(1)) return;
    double good = 0;
    for (int halving = 1; halving <= 5; ++halving) {
      const double share = good + std::ldexp(1, -halving);
      if (place(share)) good = share;
    }
    place(good);
  }

  const Plausibility<Dim>& costs_;
  const Roads<Dim>& roads_;
  const Curve<Dim>& track_;
};

// One legal part, which is matched to all of the track.
template <int Dim>
bool is_flawless(const Walk& legs, const Plausibility<Dim>& costs) {
  if (legs.empty() || legs.front().track.from.position() > 0 ||
      legs.back().track.to.vertex < costs.track().last()) {
    return false;
  }
  for (size_t k = 1; k < legs.size(); ++k) {
    if (legs[k].starts_part || legs[k].from > 0) return false;
  }
  return std::all_of(legs.begin(), legs.end(), [](const Leg& leg) { return leg.matched; });
}

}  // namespace

template <int Dim>
Walk MapMatcher<Dim>::match(const Track<Dim>& track, double distance) {
  const Plausibility<Dim> costs(roads_, track, distance);
  const Timing<Dim> timing(costs);
  Walk likely = likely_walk(costs, arcs_);
  timing.close_windows(likely);
  timing.drop_idle_ends(likely);
  for (Leg& leg : likely) leg.matched = timing.is_matched(leg);
  if (track.lines.count() > 1 || is_flawless(likely, costs)) return likely;

  Walk legal = legal_walk(costs, arcs_);
  if (legal.empty()) return likely;
  timing.delay_starts(legal);
  timing.drop_idle_ends(legal);
  for (Leg& leg : legal) leg.matched = true;
  return legal;
}

template class MapMatcher<2>;
template class MapMatcher<3>;

}  // namespace frechet
