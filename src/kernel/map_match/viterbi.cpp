// Extends the labels from one waypoint to the next, and keeps those that may still win.
#include "kernel/map_match/viterbi.h"

#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// The source of a walk that starts a part.
constexpr int kNoSource = -1;

}  // namespace

template <int Dim>
CostedWalk ViterbiSearch<Dim>::cheapest_walk(const std::vector<Waypoint<Dim>>& waypoints,
                                             Lattice* lattice) {
  const Evidence<Dim>& evidence = costs_.evidence();
  labels_.clear();
  trails_ = {};
  lattice_ = lattice;
  // The cost of having started no walk yet. It includes the distance that the track has moved, as
  // the cost of a real walk does.
  double unstarted_cost = 0;
  // What every walk pays alike, for the waypoints that have no contact.
  double common_cost = 0;
  // This scales the cost of skipping a waypoint. It falls while the track is off the map, and
  // recovers slowly, because a few fixes near a road do not show that the track is back.
  double trust = 1;
  for (const Waypoint<Dim>& waypoint : waypoints) {
    roads_.find_contacts(waypoint.point, evidence.reach(), contacts_);
    trust = std::clamp(trust + (contacts_.empty() ? -1 : 1) / 8.0, 0.0, 1.0);
    if (contacts_.empty()) {
      common_cost += costs_.skip(waypoint);
      continue;
    }
    if (!labels_.empty()) unstarted_cost += distance_between(target_->point, waypoint.point);
    aim_at(waypoint);
    // It must not pay to skip a waypoint only to start a part at the next.
    const Waypoint<Dim>& next = *std::min(&waypoint + 1, &waypoints.back());
    const double restart_cost = std::min(costs_.restart(waypoint), costs_.restart(next));
    start_parts(unstarted_cost, restart_cost);
    extend_labels(detour_ * evidence.scale() + waypoint.spacing / 4);
    keep_promising_labels(trust * costs_.skip(waypoint), restart_cost);
    unstarted_cost += trust * costs_.skip(waypoint);
    if (lattice_ != nullptr && lattice_->is_full()) settle_lattice();
  }
  if (lattice_ != nullptr && !labels_.empty()) settle_lattice();
  lattice_ = nullptr;
  if (labels_.empty() || unstarted_cost < estimate_of(best_label()))
    return {{}, unstarted_cost + common_cost};
  return {walk_of(best_label()), estimate_of(best_label()) + common_cost};
}

template <int Dim>
Walk ViterbiSearch<Dim>::connect(const Leg& first, const Leg& second, double limit) {
  if (!roads_.are_connected(first.arc, second.arc)) return {};
  const Point<Dim> start = roads_.at(first.arc, first.to);
  const Point<Dim> goal = roads_.at(second.arc, second.from);
  const Waypoint<Dim> from = {first.track.to, start, kInfinity, 0, 0};
  const Waypoint<Dim> to = {second.track.from, goal, kInfinity, 0, 0};
  trails_ = {};
  const int trail = trails_.add(
      {Trails::kNone, 0, {}, first.arc, first.from, {from.at, from.at}, Trails::kSamePart});
  labels_ = {{first.arc, trail, {first.placed.first, first.to}, start, {}, {}, 0, &from, 0}};
  contacts_ = {{second.arc, second.from, 0}};
  aim_at(to);
  best_arrival_ = limit;
  extend_labels(0);
  // A walk that waits for a contact behind it may already be past the end of `second`.
  const Label& arrival = arrivals_[0];
  return arrival.cost < limit && arrival.placed.last <= second.to ? walk_of(arrival) : Walk{};
}

// The cost so far plus the straight way to the target, which is the heuristic of A*. The walk
// cannot reach the target for less, so labels at different points compare fairly.
template <int Dim>
double ViterbiSearch<Dim>::estimate_of(const Label& label) const {
  return label.cost + distance_between(label.point, target_->point);
}

template <int Dim>
auto ViterbiSearch<Dim>::best_label() const -> const Label& {
  const Label* best = labels_.data();
  double least = kInfinity;
  for (const Label& label : labels_) {
    if (label.cost >= least) continue;
    if (const double estimate = estimate_of(label); estimate < least) {
      least = estimate;
      best = &label;
    }
  }
  return *best;
}

template <int Dim>
Walk ViterbiSearch<Dim>::walk_of(const Label& label) const {
  return trails_.walk(label.trail, label.placed.last, label.placed, label.explained->at);
}

template <int Dim>
int ViterbiSearch<Dim>::add_node(int edge) {
  if (lattice_ == nullptr) return Lattice::kNoNode;
  return lattice_->add_node(target_->at.vertex, edge, costs_.unit_of_slack(*target_));
}

// Before the end of the track, this takes the best walk so far for the best of all.
template <int Dim>
void ViterbiSearch<Dim>::settle_lattice() {
  const int end = lattice_->add_passage();
  for (Label& label : labels_)
    lattice_->link(std::exchange(label.node, Lattice::kNoNode), end, estimate_of(label));
  lattice_->settle(end);
}

// Makes the waypoint the target. contacts_ must already be its contacts.
template <int Dim>
void ViterbiSearch<Dim>::aim_at(const Waypoint<Dim>& waypoint) {
  target_ = &waypoint;
  best_arrival_ = kInfinity;
  arrivals_.resize(contacts_.size());
  poses_.resize(contacts_.size());
  scratch_.clear();
  for (int k = static_cast<int>(contacts_.size()) - 1; k >= 0; --k) {
    const Contact& contact = contacts_[k];
    scratch_.arcs[contact.arc.index].first_contact = k;
    poses_[k] = roads_.pose(contact.arc, contact.offset);
    arrivals_[k].cost = kInfinity;
    arrivals_[k].placed = {};
    arrivals_[k].node = add_node(contact.arc.edge());
  }
}

// A walk that is further on than a contact has that much less to pay later. But one that is far on,
// at the end of a loop whose start the contact is on, is behind rather than ahead.
template <int Dim>
double ViterbiSearch<Dim>::head_start(int k, double offset) const {
  return std::min(offset - contacts_[k].offset, costs_.evidence().scale());
}

// Offers contact k a walk on its arc; the contact keeps the best offer. A walk never moves back, so
// it waits where it is if the contact lies behind. `trail()` is called only if the offer is taken.
template <int Dim>
template <class Trail>
void ViterbiSearch<Dim>::offer(int k, const Progress& leg, Effort effort, const Trail& trail) {
  const Contact& contact = contacts_[k];
  Label& arrival = arrivals_[k];
  const double reached = std::max(leg.offset, contact.offset);
  effort = effort.after(reached - leg.offset);
  const double to_beat = arrival.cost - head_start(k, arrival.placed.last) + head_start(k, reached);
  if (effort.cost >= to_beat && lattice_ == nullptr) return;

  Point<Dim> bias{};
  double cost = effort.cost;
  if (effort.source != kNoSource) {
    const Label& source = labels_[effort.source];
    const Waypoint<Dim>& previous = *source.explained;
    bias = source.bias;
    cost += costs_.shortfall(distance_between(previous.point, target_->point) - effort.length);
    if (target_->range < kInfinity) {
      cost += costs_.haste(effort.length - (target_->range - previous.range) -
                           2 * costs_.evidence().reach());
    }
  }
  const auto [point, direction] =
      reached == contact.offset ? poses_[k] : roads_.pose(contact.arc, reached);
  const Point<Dim> offset = difference(target_->point, point);
  // A bias along the road does not show.
  const Point<Dim> surprise =
      plus_scaled(difference(offset, bias), dot(bias, direction), direction);
  cost += costs_.closeness(*target_, std::sqrt(squared_norm(surprise)));
  if (lattice_ != nullptr) lattice_->link(effort.node, arrival.node, cost - head_start(k, reached));
  if (!(cost < to_beat)) return;
  const Point<Dim> sideways = plus_scaled(surprise, -dot(surprise, direction), direction);
  arrival = {contact.arc, trail(),     {leg.placed ? leg.placed->first : reached, reached},
             point,       leg.heading, costs_.next_bias(bias, sideways, *target_),
             cost,        target_,     arrival.node};
  best_arrival_ = std::min(best_arrival_, cost + std::sqrt(squared_norm(offset)));
}

// Offers each contact a new part: either the first of a walk, or one after the best walk so far,
// whichever is cheaper.
template <int Dim>
void ViterbiSearch<Dim>::start_parts(double unstarted_cost, double restart_cost) {
  Trails::Change start = {Trails::kNone, 0, {}, {}, 0, {{}, target_->at}, Trails::kNewPart};
  Effort effort = {unstarted_cost, 0, kNoSource, Lattice::kNoNode};
  if (!labels_.empty()) {
    const Label& best = best_label();
    if (const double cost = estimate_of(best) + restart_cost; cost < effort.cost) {
      effort = {cost, 0, kNoSource, best.node};
      start = {
          best.trail,      best.placed.last, best.placed, {}, 0, {best.explained->at, target_->at},
          Trails::kNewPart};
    }
  }
  for (int k = 0; k < static_cast<int>(contacts_.size()); ++k) {
    start.arc = contacts_[k].arc;
    start.entered_at = contacts_[k].offset;
    offer(k, {start.arc, start.entered_at, {}, {}}, effort.after(contacts_[k].distance),
          [&] { return trails_.add(start); });
  }
}

// Goes on to this arc's contacts and into the next arcs. A walk is extended while its estimate is
// within `margin` of the best arrival's, or of that of the label that it came from.
template <int Dim>
template <class Trail>
void ViterbiSearch<Dim>::advance(const Progress& leg, Effort effort, double margin,
                                 const Trail& make_trail) {
  const Arc arc = leg.arc;
  int trail = Trails::kNone;
  const auto trail_once = [&] { return trail != Trails::kNone ? trail : trail = make_trail(); };
  const int count = static_cast<int>(contacts_.size());
  for (int k = scratch_.arcs[arc.index].first_contact;
       k >= 0 && k < count && contacts_[k].arc == arc; ++k) {
    offer(k, leg, effort, trail_once);
    poll_interrupt(16);
  }
  effort = effort.after(roads_.length(arc) - leg.offset);
  const double bound = std::max(best_arrival_, estimate_of(labels_[effort.source])) + margin;
  if (effort.cost + distance_between(roads_.end(arc), target_->point) > bound ||
      scratch_.is_outdone_at_hub(roads_, arc, {effort.cost})) {
    return;
  }
  const Heading out = costs_.heading_out_of(arc, leg.heading);
  roads_.for_each_after(arc, [&](Arc next) {
    poll_interrupt(16);
    ArcState& state = scratch_.arcs[next.index];
    if (state.entered == 0 && lattice_ == nullptr) return;
    Effort entered = effort.after(distance_between(roads_.end(arc), roads_.start(next)));
    entered.cost += costs_.turn(out, costs_.heading_into(next), *target_);
    const double estimate = entered.cost + distance_between(roads_.start(next), target_->point);
    if (estimate > bound) return;
    if (lattice_ != nullptr) {
      if (state.node == Lattice::kNoNode) state.node = lattice_->add_passage();
      lattice_->link(std::exchange(entered.node, state.node), state.node, entered.cost);
    }
    if (state.entered != 0)
      frontier_.push(
          {estimate, entered, next, arc, leg.placed.value_or(Placed{}), out, trail_once()});
  });
}

// The A* search. Each label goes on along its arc and, inside a two-way edge, also turns back.
template <int Dim>
void ViterbiSearch<Dim>::extend_labels(double margin) {
  frontier_.clear();
  for (int source = 0; source < static_cast<int>(labels_.size()); ++source) {
    const Label& label = labels_[source];
    const double offset = label.placed.last;
    advance({label.arc, offset, label.placed, label.heading}, {label.cost, 0, source, label.node},
            margin, [&] { return label.trail; });
  }
  for (int source = 0; source < static_cast<int>(labels_.size()); ++source) {
    const Label& label = labels_[source];
    const double offset = label.placed.last;
    const Arc back = label.arc.reversed();
    const double rest = roads_.length(back) - offset;
    if (!roads_.allows(back) || offset <= 0 || rest <= 0) continue;
    advance(
        {back, rest, Placed{rest, rest}, {}},
        {label.cost + costs_.u_turn(*target_), 0, source, label.node}, margin, [&] {
          const Location turned = label.explained->at;
          return trails_.add(
              {label.trail, offset, label.placed, back, rest, {turned, turned}, Trails::kSamePart});
        });
  }
  while (!frontier_.empty()) {
    const Entry entry = frontier_.pop();
    const Label& source = labels_[entry.effort.source];
    if (entry.estimate > std::max(best_arrival_, estimate_of(source)) + margin ||
        std::exchange(scratch_.arcs[entry.arc.index].entered, 0) == 0) {
      continue;
    }
    advance({entry.arc, 0, {}, entry.heading}, entry.effort, margin, [&] {
      return trails_.add({entry.trail,
                          roads_.length(entry.left),
                          entry.placed_on_left,
                          entry.arc,
                          0,
                          {source.explained->at, target_->at},
                          Trails::kSamePart});
    });
  }
}

// Chooses the next labels from the arrivals and from the walks that skip this waypoint. It drops
// those that are worse than starting a new part after the best.
template <int Dim>
void ViterbiSearch<Dim>::keep_promising_labels(double skip_cost, double restart_cost) {
  size_t kept = 0;
  for (Label& label : labels_) {
    label.cost += skip_cost;
    const double offset = label.placed.last;
    if (lattice_ != nullptr) {
      const int node = add_node(Rival::kNoEdge);
      lattice_->link(std::exchange(label.node, node), node, label.cost);
    }
    // A walk that skips is no use beside one that got as far along the arc for less.
    const int k = scratch_.arcs[label.arc.index].first_contact;
    if (k >= 0 && arrivals_[k].placed.last - offset < costs_.evidence().scale() &&
        arrivals_[k].cost - arrivals_[k].placed.last <= label.cost - offset) {
      if (lattice_ != nullptr)
        lattice_->link(label.node, arrivals_[k].node, label.cost - head_start(k, offset));
    } else {
      labels_[kept++] = label;
    }
  }
  labels_.resize(kept);
  labels_.insert(labels_.end(), arrivals_.begin(), arrivals_.end());
  const double limit = estimate_of(best_label()) + restart_cost;
  labels_.erase(std::remove_if(labels_.begin(), labels_.end(),
                               [&](const Label& label) { return estimate_of(label) > limit; }),
                labels_.end());
  trails_.prune(labels_);
}

template class ViterbiSearch<2>;
template class ViterbiSearch<3>;

}  // namespace frechet
