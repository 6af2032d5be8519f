// Runs the two searches for a walk, and divides the track among the legs that they return.
//
// The likeliest walk is usually legal and within the distance, and then no other can be better.
// Only when it is not does the slower search for a legal one run.
#include "kernel/map_match/map_match.h"

#include "kernel/base/margins.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/within.h"
#include "kernel/map_match/legal_walk.h"
#include "kernel/map_match/likely_walk.h"

namespace frechet {
namespace {

// Gives each leg its stretch of the track.
template <int Dim>
class TrackDivider {
 public:
  explicit TrackDivider(const Plausibility<Dim>& costs)
      : costs_(costs), roads_(costs.roads()), track_(costs.track()) {}

  // likely_walk() leaves a window of track between two legs. This puts each change of leg where the
  // track is nearest to it in that window. Where the track is beyond the distance, the changes are
  // spread over their window in proportion to the lengths of the legs.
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
        at = std::sqrt(nearest.squared_distance) <= costs_.padded_distance(kMatchedLegRoundings) ||
                     !(length > 0)
                 ? nearest.location
                 : std::clamp(between(window.from, window.to, done / length), at, window.to);
        legs[k - 1].track.to = legs[k].track.from = at;
      }
    }
  }

  // legal_walk() starts each leg as early as it can. This moves each start towards where the track
  // and the road are nearest, as far as the legs stay matched.
  void delay_starts(Walk& legs) const {
    for (size_t k = legs.size() - 1; k > 0; --k) {
      Leg& before = legs[k - 1];
      const Location earliest = legs[k].track.from;
      const Location nearest = first_approach(legs[k]);
      apply_largest_share([&](double share) {
        before.track.to = legs[k].track.from = between(earliest, nearest, share);
        return share == 0 || (is_matched(before) && is_matched(legs[k]));
      });
    }
    Leg& first = legs[0];
    std::vector<Contact> contacts;
    roads_.find_contacts(track_.front(), costs_.padded_distance(kMatchedLegRoundings), contacts);
    const auto contact = std::find_if(contacts.begin(), contacts.end(), [&](const Contact& c) {
      return c.arc == first.arc && c.offset >= first.from;
    });
    if (contact == contacts.end()) return;
    const double nearest = std::min(contact->offset, first.to);
    const double way = nearest - first.from;
    const double earliest = first.from;
    apply_largest_share([&](double share) {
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
                  costs_.padded_distance(kMatchedLegRoundings, magnitude));
  }

  // Drops the legs of no length at either end of a part, where they only touch the next leg at a
  // junction.
  void drop_point_ends(Walk& legs) const {
    const auto is_point_at = [&](const Leg& leg, const Point<Dim>& junction) {
      return length_of(leg) == 0 && start_of(leg) == junction;
    };
    Walk kept;
    for (size_t k = 0; k < legs.size(); ++k) {
      Leg leg = legs[k];
      if (!leg.starts_part && kept.back().starts_part && is_point_at(kept.back(), start_of(leg))) {
        leg.starts_part = true;
        leg.track.from = kept.back().track.from;
        kept.pop_back();
      }
      kept.push_back(leg);
      if (k + 1 < legs.size() && !legs[k + 1].starts_part) continue;
      for (; !kept.back().starts_part && is_point_at(kept.back(), end_of(kept.end()[-2]));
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

  // Returns where the track is nearest to the leg's start, before it first goes beyond the distance
  // from there.
  Location first_approach(const Leg& leg) const {
    const Point<Dim> start = start_of(leg);
    Location end = {leg.track.from.vertex + 1, 0};
    while (end < leg.track.to &&
           distance_between(track_[end.vertex], start) <= costs_.padded_distance(0)) {
      ++end.vertex;
    }
    NearestPoint nearest;
    nearest.consider<Dim>(track_, {leg.track.from, std::min(end, leg.track.to)}, start);
    return nearest.location;
  }

  // Bisects for about the largest share from 0 to 1 that `attempt` accepts. Its last call is with
  // that share, so the effects of that call remain.
  template <class Attempt>
  static void apply_largest_share(const Attempt& attempt) {
    if (attempt(1)) return;
    double good = 0;
    for (int halving = 1; halving <= 5; ++halving) {
      const double share = good + std::ldexp(1, -halving);
      if (attempt(share)) good = share;
    }
    attempt(good);
  }

  const Plausibility<Dim>& costs_;
  const Roads<Dim>& roads_;
  const Curve<Dim>& track_;
};

// Whether the walk is legal, covers the whole track, and has only matched legs.
template <int Dim>
bool is_legal_and_matched(const Walk& legs, const Plausibility<Dim>& costs) {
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
  const TrackDivider<Dim> divider(costs);
  Walk likely = likely_walk(costs, arcs_);
  divider.close_windows(likely);
  divider.drop_point_ends(likely);
  for (Leg& leg : likely) leg.matched = divider.is_matched(leg);
  if (track.lines.count() > 1 || is_legal_and_matched(likely, costs)) return likely;

  Walk legal = legal_walk(costs, arcs_);
  if (legal.empty()) return likely;
  divider.delay_starts(legal);
  divider.drop_point_ends(legal);
  for (Leg& leg : legal) leg.matched = true;
  return legal;
}

template class MapMatcher<2>;
template class MapMatcher<3>;

}  // namespace frechet
