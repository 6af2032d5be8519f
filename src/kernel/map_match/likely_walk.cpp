// Viterbi's algorithm over the waypoints. As lengths add up, one A* search from all the walks in
// hand finds the best way to every contact of the next waypoint.
#include "kernel/map_match/likely_walk.h"

#include "kernel/base/margins.h"

namespace frechet {
namespace {

template <int Dim>
class Search {
 public:
  Search(const Plausibility<Dim>& costs, ArcStates& arcs)
      : costs_(costs), roads_(costs.roads()), arcs_(arcs), frontier_(roads_) {}

  Walk follow(const std::vector<Waypoint>& waypoints) {
    labels_.clear();
    const double radius = std::min(costs_.leash(kWalkSearchRoundings), 4 * costs_.scale());
    // Of the walk that has not begun. It pays for the track's progress, as the others do.
    double idle_cost = 0;
    // Falls while the track is off the map. A few fixes near a road do not show that it is back.
    double trust = 1;
    for (const Waypoint& waypoint : waypoints) {
      roads_.find_contacts(costs_.point_of(waypoint), radius, contacts_);
      trust = std::clamp(trust + (contacts_.empty() ? -1 : 1) / 8.0, 0.0, 1.0);
      if (contacts_.empty()) continue;
      if (!labels_.empty()) idle_cost += distance_between(target_, costs_.point_of(waypoint));
      aim_at(waypoint);
      start_parts(idle_cost);
      extend_labels(3 * costs_.scale() + waypoint.spacing / 2);
      keep_the_promising(trust * costs_.skip(waypoint));
      idle_cost += trust * costs_.skip(waypoint);
    }
    if (labels_.empty() || idle_cost < key_of(best_label())) return {};
    return walk_of(best_label());
  }

  // From the end of one leg to the start of another, both ends included. Empty if there is no
  // connection that costs less than `limit`.
  Walk connect(const Leg& first, const Leg& second, double limit) {
    const Location& end = first.track.to;
    const int trail = trails_.add({Trails::kNone, 0, first.arc, first.from, {end, end}, false});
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
    // Before it entered the arc.
    Heading heading;
    double cost;
    int trail;
    // The latest waypoint that it explains.
    Location explained;
  };

  struct Effort {
    double cost;
    // How much less the walk has moved than the track since its last waypoint.
    double shortfall;

    Effort after(double length) const { return {cost + length, shortfall - length}; }
  };

  // A walk that is about to enter an arc.
  struct Entry {
    double key;
    Effort effort;
    Arc arc;
    Arc left;
    Heading heading;
    int trail;
    int source;
  };

  // No walk comes to the target for less, so labels at different places compare fairly.
  double key_of(const Label& label) const {
    return label.cost + distance_between(label.point, target_);
  }

  const Label& best_label() const {
    return *std::min_element(labels_.begin(), labels_.end(),
                             [&](const Label& a, const Label& b) { return key_of(a) < key_of(b); });
  }

  Walk walk_of(const Label& label) const {
    return trails_.walk(label.trail, label.offset, label.explained);
  }

  void aim_at(const Waypoint& waypoint) {
    waypoint_ = waypoint;
    target_ = costs_.point_of(waypoint);
    best_arrival_ = kInfinity;
    arrivals_.assign(contacts_.size(), {{}, 0, {}, {}, kInfinity, Trails::kNone, {}});
    arcs_.clear();
    for (int k = static_cast<int>(contacts_.size()) - 1; k >= 0; --k) {
      arcs_[contacts_[k].arc].first_place = k;
    }
  }

  Stretch window_after(const Label& label) const { return {label.explained, waypoint_.at}; }

  // Offers a walk that has paid `cost` up to `offset` to one contact. It never moves back, so it
  // waits where it is if the contact lies behind. `trail()` is called only if the offer is taken.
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
    for (int k = arcs_[arc].first_place; k >= 0 && k < count && contacts_[k].arc == arc; ++k) {
      offer(k, offset, effort, heading, trail);
      poll_interrupt(16);
    }
  }

  void start_parts(double idle_cost) {
    Trails::Change start = {Trails::kNone, 0, {}, 0, {{}, waypoint_.at}, true};
    double cost = idle_cost;
    if (!labels_.empty()) {
      const Label& best = best_label();
      if (const double restart = key_of(best) + costs_.restart(waypoint_); restart < cost) {
        cost = restart;
        start = {best.trail, best.offset, {}, 0, window_after(best), true};
      }
    }
    for (int k = 0; k < static_cast<int>(contacts_.size()); ++k) {
      start.arc = contacts_[k].arc;
      start.entered_at = contacts_[k].offset;
      offer(k, start.entered_at, {cost + contacts_[k].distance, 0}, {},
            [&] { return trails_.add(start); });
    }
  }

  // Goes on from `offset`, to this arc's contacts and into the next arcs. A walk is followed while
  // it is within `margin` of the best arrival, or of the straight line from its label.
  template <class Trail>
  void advance(Arc arc, double offset, Effort effort, const Heading& heading, int source,
               double margin, const Trail& make_trail) {
    int trail = Trails::kNone;
    const auto trail_once = [&] { return trail != Trails::kNone ? trail : trail = make_trail(); };
    offer_along(arc, offset, effort, heading, trail_once);
    effort = effort.after(roads_.length(arc) - offset);
    const double bound = std::max(best_arrival_, key_of(labels_[source])) + margin;
    if (effort.cost + distance_between(roads_.end(arc), target_) > bound) return;
    const Heading out = costs_.heading_out_of(arc, heading);
    roads_.for_each_after(arc, [&](Arc next) {
      poll_interrupt(16);
      if (arcs_[next].entered == 0) return;
      Effort entered = effort.after(distance_between(roads_.end(arc), roads_.start(next)));
      entered.cost += costs_.turn(out, costs_.heading_into(next), waypoint_);
      const double key = entered.cost + distance_between(roads_.start(next), target_);
      if (key <= bound) frontier_.push({key, entered, next, arc, out, trail_once(), source});
    });
  }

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
      advance(
          back, rest, {label.cost + costs_.u_turn(waypoint_), progress}, {}, source, margin, [&] {
            const Location turned = label.explained;
            return trails_.add({label.trail, label.offset, back, rest, {turned, turned}, false});
          });
    }
    while (!frontier_.empty()) {
      const Entry entry = frontier_.pop();
      const Label& source = labels_[entry.source];
      if (entry.key > std::max(best_arrival_, key_of(source)) + margin ||
          std::exchange(arcs_[entry.arc].entered, 0) == 0) {
        continue;
      }
      advance(entry.arc, 0, entry.effort, entry.heading, entry.source, margin, [&] {
        return trails_.add(
            {entry.trail, roads_.length(entry.left), entry.arc, 0, window_after(source), false});
      });
    }
  }

  // The arrivals, and the walks that skip this waypoint, unless starting anew would be better.
  void keep_the_promising(double skip_cost) {
    for (Label& label : labels_) label.cost += skip_cost;
    // A walk that skips is no use beside one that got as far along the arc for less.
    const auto is_overtaken = [&](const Label& label) {
      const int k = arcs_[label.arc].first_place;
      return k >= 0 && arrivals_[k].offset - label.offset < costs_.scale() &&
             arrivals_[k].cost - arrivals_[k].offset <= label.cost - label.offset;
    };
    labels_.erase(std::remove_if(labels_.begin(), labels_.end(), is_overtaken), labels_.end());
    labels_.insert(labels_.end(), arrivals_.begin(), arrivals_.end());
    const double limit = key_of(best_label()) + costs_.restart(waypoint_);
    labels_.erase(std::remove_if(labels_.begin(), labels_.end(),
                                 [&](const Label& label) { return key_of(label) > limit; }),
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
  // The best walk to each contact, and the least of their keys.
  std::vector<Label> arrivals_;
  double best_arrival_ = kInfinity;
};

// A track that merely crosses a road, or stands beside it, has not taken it.
Walk without_idle_parts(const Walk& legs, double least_length) {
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

template <int Dim>
Walk connected(const Walk& legs, const Plausibility<Dim>& costs, Search<Dim>& search) {
  // A connection may be this much longer than the track that it stands for.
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
  Search<Dim> search(costs, arcs);
  const auto along = [&](const std::vector<Waypoint>& waypoints) {
    return connected(without_idle_parts(search.follow(waypoints), least_length), costs, search);
  };
  Walk walk = along(costs.waypoints());
  const std::vector<Waypoint> more = costs.waypoints_beside(walk);
  if (more.size() > costs.waypoints().size()) walk = along(more);
  return walk;
}

template Walk likely_walk(const Plausibility<2>&, ArcStates&);
template Walk likely_walk(const Plausibility<3>&, ArcStates&);

}  // namespace frechet
