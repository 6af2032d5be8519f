// Viterbi's algorithm over the waypoints. A *label* is a candidate walk up to the present waypoint,
// and the *target* is the point of the next. Because costs add up along a walk, one A* search from
// all labels at once finds the best way to every contact of the target.
#include "kernel/map_match/likely_walk.h"

#include "kernel/base/margins.h"

namespace frechet {
namespace {

template <int Dim>
class ViterbiSearch {
 public:
  ViterbiSearch(const Plausibility<Dim>& costs, ArcStates& arcs)
      : costs_(costs), roads_(costs.roads()), arcs_(arcs), frontier_(roads_) {}

  // Returns the cheapest walk along the waypoints. It is empty if skipping them all is cheaper.
  Walk cheapest_walk(const std::vector<Waypoint>& waypoints) {
    labels_.clear();
    const double radius =
        std::min(costs_.padded_distance(kWalkSearchRoundings), 4 * costs_.scale());
    // The cost of having started no walk yet. It includes the distance that the track has moved, as
    // the cost of a real walk does.
    double unstarted_cost = 0;
    // This scales the cost of skipping a waypoint. It falls while the track is off the map, and
    // recovers slowly, because a few fixes near a road do not show that the track is back.
    double trust = 1;
    for (const Waypoint& waypoint : waypoints) {
      roads_.find_contacts(costs_.point_of(waypoint), radius, contacts_);
      trust = std::clamp(trust + (contacts_.empty() ? -1 : 1) / 8.0, 0.0, 1.0);
      if (contacts_.empty()) continue;
      if (!labels_.empty()) unstarted_cost += distance_between(target_, costs_.point_of(waypoint));
      aim_at(waypoint);
      start_parts(unstarted_cost);
      extend_labels(3 * costs_.scale() + waypoint.spacing / 2);
      keep_promising_labels(trust * costs_.skip(waypoint));
      unstarted_cost += trust * costs_.skip(waypoint);
    }
    if (labels_.empty() || unstarted_cost < estimate_of(best_label())) return {};
    return walk_of(best_label());
  }

  // Returns a walk from the end of `first` to the start of `second`, which begins and ends with
  // legs on their arcs. It is empty if no connection costs less than `limit`.
  Walk connect(const Leg& first, const Leg& second, double limit) {
    const Location& end = first.track.to;
    const int trail =
        trails_.add({Trails::kNone, 0, first.arc, first.from, {end, end}, Trails::kSamePart});
    labels_ = {{first.arc, first.to, roads_.at(first.arc, first.to), {}, 0, trail, end}};
    const Point<Dim> goal = roads_.at(second.arc, second.from);
    const Waypoint waypoint = {second.track.from, 0, 0};
    contacts_ = {{second.arc, second.from, distance_between(goal, costs_.point_of(waypoint))}};
    aim_at(waypoint);
    best_arrival_ = limit;
    extend_labels(contacts_[0].distance);
    return arrivals_[0].cost < limit ? walk_of(arrivals_[0]) : Walk{};
  }

 private:
  using Heading = typename Plausibility<Dim>::Heading;

  // A walk, up to where it is now.
  struct Label {
    Arc arc;
    double offset;
    Point<Dim> point;
    // The walk's heading before it entered the arc.
    Heading heading;
    double cost;
    int trail;
    // The latest waypoint that the walk did not skip.
    Location explained;
  };

  // The running totals of a walk between two waypoints.
  struct Effort {
    double cost;
    // How much less the walk has moved than the track since its last waypoint.
    double shortfall;

    Effort after(double length) const { return {cost + length, shortfall - length}; }
  };

  // A walk that is about to enter an arc.
  struct Entry {
    double estimate;
    Effort effort;
    Arc arc;
    Arc left;
    Heading heading;
    int trail;
    // The index of the label that this walk extends.
    int source;
  };

  // The cost so far plus the straight way to the target, which is the heuristic of A*. The walk
  // cannot reach the target for less, so labels at different points compare fairly.
  double estimate_of(const Label& label) const {
    return label.cost + distance_between(label.point, target_);
  }

  const Label& best_label() const {
    return *std::min_element(labels_.begin(), labels_.end(), [&](const Label& a, const Label& b) {
      return estimate_of(a) < estimate_of(b);
    });
  }

  Walk walk_of(const Label& label) const {
    return trails_.walk(label.trail, label.offset, label.explained);
  }

  // Makes the waypoint the target. contacts_ must already be its contacts.
  void aim_at(const Waypoint& waypoint) {
    waypoint_ = waypoint;
    target_ = costs_.point_of(waypoint);
    best_arrival_ = kInfinity;
    arrivals_.assign(contacts_.size(), {{}, 0, {}, {}, kInfinity, Trails::kNone, {}});
    arcs_.clear();
    for (int k = static_cast<int>(contacts_.size()) - 1; k >= 0; --k) {
      arcs_[contacts_[k].arc].first_contact = k;
    }
  }

  Stretch window_after(const Label& label) const { return {label.explained, waypoint_.at}; }

  // Offers contact k a walk that has come as far as `offset` on its arc; the contact keeps the best
  // offer. A walk never moves back, so it waits where it is if the contact lies behind. `trail()`
  // is called only if the offer is taken.
  template <class Trail>
  void offer(int k, double offset, Effort effort, const Heading& heading, const Trail& trail) {
    const Contact& contact = contacts_[k];
    Label& arrival = arrivals_[k];
    const double reached = std::max(offset, contact.offset);
    const Point<Dim> point = roads_.at(contact.arc, reached);
    const double distance = distance_between(point, target_);
    effort = effort.after(reached - offset);
    const double cost =
        effort.cost + costs_.shortfall(effort.shortfall) + costs_.closeness(waypoint_, distance);
    // A walk that is further on has that much less to pay later.
    if (!(cost - reached < arrival.cost - arrival.offset)) return;
    arrival = {contact.arc, reached, point, heading, cost, trail(), waypoint_.at};
    best_arrival_ = std::min(best_arrival_, cost + distance);
  }

  template <class Trail>
  void offer_along(Arc arc, double offset, Effort effort, const Heading& heading,
                   const Trail& trail) {
    const int count = static_cast<int>(contacts_.size());
    for (int k = arcs_[arc].first_contact; k >= 0 && k < count && contacts_[k].arc == arc; ++k) {
      offer(k, offset, effort, heading, trail);
      poll_interrupt(16);
    }
  }

  // Offers each contact a new part: either the first of a walk, or one after the best walk so far,
  // whichever is cheaper.
  void start_parts(double unstarted_cost) {
    Trails::Change start = {Trails::kNone, 0, {}, 0, {{}, waypoint_.at}, Trails::kNewPart};
    double cost = unstarted_cost;
    if (!labels_.empty()) {
      const Label& best = best_label();
      if (const double restart = estimate_of(best) + costs_.restart(waypoint_); restart < cost) {
        cost = restart;
        start = {best.trail, best.offset, {}, 0, window_after(best), Trails::kNewPart};
      }
    }
    for (int k = 0; k < static_cast<int>(contacts_.size()); ++k) {
      start.arc = contacts_[k].arc;
      start.entered_at = contacts_[k].offset;
      offer(k, start.entered_at, {cost + contacts_[k].distance, 0}, {},
            [&] { return trails_.add(start); });
    }
  }

  // Goes on from `offset`, to this arc's contacts and into the next arcs. A walk is extended while
  // its estimate is within `margin` of the best arrival's, or of that of the label that it came
  // from.
  template <class Trail>
  void advance(Arc arc, double offset, Effort effort, const Heading& heading, int source,
               double margin, const Trail& make_trail) {
    int trail = Trails::kNone;
    const auto trail_once = [&] { return trail != Trails::kNone ? trail : trail = make_trail(); };
    offer_along(arc, offset, effort, heading, trail_once);
    effort = effort.after(roads_.length(arc) - offset);
    const double bound = std::max(best_arrival_, estimate_of(labels_[source])) + margin;
    if (effort.cost + distance_between(roads_.end(arc), target_) > bound) return;
    const Heading out = costs_.heading_out_of(arc, heading);
    roads_.for_each_after(arc, [&](Arc next) {
      poll_interrupt(16);
      if (arcs_[next].entered == 0) return;
      Effort entered = effort.after(distance_between(roads_.end(arc), roads_.start(next)));
      entered.cost += costs_.turn(out, costs_.heading_into(next), waypoint_);
      const double estimate = entered.cost + distance_between(roads_.start(next), target_);
      if (estimate <= bound)
        frontier_.push({estimate, entered, next, arc, out, trail_once(), source});
    });
  }

  // The A* search. Each label goes on along its arc and, inside a two-way edge, also turns back.
  void extend_labels(double margin) {
    frontier_.clear();
    for (int source = 0; source < static_cast<int>(labels_.size()); ++source) {
      const Label& label = labels_[source];
      const double progress = distance_between(point_at(costs_.track(), label.explained), target_);
      advance(label.arc, label.offset, {label.cost, progress}, label.heading, source, margin,
              [&] { return label.trail; });
      const Arc back = label.arc.reversed();
      const double rest = roads_.length(back) - label.offset;
      if (!roads_.allows(back) || label.offset <= 0 || rest <= 0) continue;
      advance(back, rest, {label.cost + costs_.u_turn(waypoint_), progress}, {}, source, margin,
              [&] {
                const Location turned = label.explained;
                return trails_.add(
                    {label.trail, label.offset, back, rest, {turned, turned}, Trails::kSamePart});
              });
    }
    while (!frontier_.empty()) {
      const Entry entry = frontier_.pop();
      const Label& source = labels_[entry.source];
      if (entry.estimate > std::max(best_arrival_, estimate_of(source)) + margin ||
          std::exchange(arcs_[entry.arc].entered, 0) == 0) {
        continue;
      }
      advance(entry.arc, 0, entry.effort, entry.heading, entry.source, margin, [&] {
        return trails_.add({entry.trail, roads_.length(entry.left), entry.arc, 0,
                            window_after(source), Trails::kSamePart});
      });
    }
  }

  // Chooses the next labels from the arrivals and from the walks that skip this waypoint. It drops
  // those that are worse than starting a new part after the best.
  void keep_promising_labels(double skip_cost) {
    for (Label& label : labels_) label.cost += skip_cost;
    // A walk that skips is no use beside one that got as far along the arc for less.
    const auto is_overtaken = [&](const Label& label) {
      const int k = arcs_[label.arc].first_contact;
      return k >= 0 && arrivals_[k].offset - label.offset < costs_.scale() &&
             arrivals_[k].cost - arrivals_[k].offset <= label.cost - label.offset;
    };
    labels_.erase(std::remove_if(labels_.begin(), labels_.end(), is_overtaken), labels_.end());
    labels_.insert(labels_.end(), arrivals_.begin(), arrivals_.end());
    const double limit = estimate_of(best_label()) + costs_.restart(waypoint_);
    labels_.erase(std::remove_if(labels_.begin(), labels_.end(),
                                 [&](const Label& label) { return estimate_of(label) > limit; }),
                  labels_.end());
    trails_.prune(labels_);
  }

  const Plausibility<Dim>& costs_;
  const Roads<Dim>& roads_;
  ArcStates& arcs_;
  Trails trails_;
  Frontier<Dim, Entry> frontier_;
  std::vector<Label> labels_;

  Waypoint waypoint_{};
  Point<Dim> target_{};
  std::vector<Contact> contacts_;
  // The best walk to each contact, and the least of their estimates.
  std::vector<Label> arrivals_;
  double best_arrival_ = kInfinity;
};

// Drops the parts that are shorter than `least_length`. A track that merely crosses a road, or
// stands beside it, has not taken it.
Walk without_short_parts(const Walk& legs, double least_length) {
  Walk kept;
  for (auto first = legs.begin(); first != legs.end();) {
    const auto end =
        std::find_if(first + 1, legs.end(), [](const Leg& leg) { return leg.starts_part; });
    double length = 0;
    for (auto leg = first; leg != end; ++leg) length += leg->to - leg->from;
    if (length >= least_length) kept.insert(kept.end(), first, end);
    first = end;
  }
  return kept;
}

// Joins each part to the one before it, where the roads allow that without a long detour.
template <int Dim>
Walk connected(const Walk& legs, const Plausibility<Dim>& costs, ViterbiSearch<Dim>& search) {
  // A connection may cost this many times the length of the track that it stands for, plus this
  // many scales.
  constexpr double kDetourFactor = 3;
  constexpr double kDetourScales = 10;
  Walk joined;
  for (const Leg& leg : legs) {
    if (leg.starts_part && !joined.empty()) {
      const Excerpt<Dim> between(costs.track(), {joined.back().track.to, leg.track.from});
      double length = 0;
      for (int k = 0; k < between.curve().last(); ++k) {
        length += distance_between(between.curve()[k], between.curve()[k + 1]);
        poll_interrupt(4);
      }
      Walk connection = search.connect(joined.back(), leg,
                                       kDetourFactor * length + kDetourScales * costs.scale());
      if (!connection.empty()) {
        connection.front().track.from = joined.back().track.from;
        connection.front().starts_part = joined.back().starts_part;
        connection.back().to = std::max(connection.back().to, leg.to);
        connection.back().track.to = leg.track.to;
        joined.pop_back();
        joined.insert(joined.end(), connection.begin(), connection.end());
        continue;
      }
    }
    joined.push_back(leg);
  }
  return joined;
}

}  // namespace

template <int Dim>
Walk likely_walk(const Plausibility<Dim>& costs, ArcStates& arcs) {
  const double extent = distance_between(costs.track().box().low, costs.track().box().high);
  const double least_length = std::min(costs.least_spacing(), extent / 16);
  ViterbiSearch<Dim> search(costs, arcs);
  const auto along = [&](const std::vector<Waypoint>& waypoints) {
    return connected(without_short_parts(search.cheapest_walk(waypoints), least_length), costs,
                     search);
  };
  Walk walk = along(costs.waypoints());
  const std::vector<Waypoint> more = costs.denser_waypoints(walk);
  if (more.size() > costs.waypoints().size()) walk = along(more);
  return walk;
}

template Walk likely_walk(const Plausibility<2>&, ArcStates&);
template Walk likely_walk(const Plausibility<3>&, ArcStates&);

}  // namespace frechet
