// Sweeps the free space of the track and the network (Alt, Efrat, Rote and Wenk, 2003), a segment
// of the track at a time. Where they keep the earliest way into a free interval, this keeps the
// cheapest ways too. The earliest is never dropped for a cheaper one, so no walk is missed.
#include "kernel/map_match/legal_walk.h"

#include "kernel/base/margins.h"
#include "kernel/curve/contact.h"

namespace frechet {
namespace {

template <int Dim>
class Sweep {
 public:
  // Drops the walks that cost `beam` more than the best.
  Sweep(const Plausibility<Dim>& costs, ArcStates& arcs, double beam)
      : costs_(costs), roads_(costs.roads()), arcs_(arcs), beam_(beam), frontier_(roads_) {}

  // Returns the first vertex that no walk from `first` reaches, or else last + 1.
  int run(int first, int last) {
    const std::vector<Waypoint>& waypoints = costs_.waypoints();
    waypoint_ = &*std::partition_point(waypoints.begin(), waypoints.end(),
                                       [&](const Waypoint& w) { return w.at.vertex < first; });
    start_at(first);
    for (int vertex = first; vertex <= last; ++vertex) {
      if (waypoint_->at.vertex < vertex) ++waypoint_;
      at_waypoint_ = waypoint_->at.vertex == vertex;
      cross(std::max(vertex - 1, first), vertex);
      if (labels_.empty()) return vertex;
    }
    return last + 1;
  }

  // After a run that reached the end of the track.
  Walk best_walk() const {
    const Label& best =
        *std::min_element(labels_.begin(), labels_.end(),
                          [](const Label& a, const Label& b) { return a.key < b.key; });
    return trails_.walk(best.trail, std::clamp(best.offset, offset_of(best), best.latest),
                        {costs_.track().last(), 0});
  }

 private:
  using Heading = typename Plausibility<Dim>::Heading;

  // A walk that is somewhere in a free interval when the track is at a vertex.
  struct Label {
    Arc arc;
    // The earliest place at which it can be.
    int segment;
    double fraction;
    // Where it most likely is, which is also how far it has paid for.
    double offset;
    double cost;
    Heading heading;
    int trail;
    // The interval's end.
    int last_segment = 0;
    double latest = 0;
    double key = 0;
  };

  struct Entry {
    double key;
    double cost;
    Arc arc;
    Arc left;
    // As a fraction of the track's segment.
    double time;
    Heading heading;
    int trail;
  };

  double offset_of(const Label& label) const {
    return roads_.offset(label.arc, label.segment, label.fraction);
  }

  Fractions free_part(Arc arc, int segment, const Point<Dim>& center) const {
    const Point<Dim>& from = roads_.vertex(arc, segment);
    const Point<Dim>& to = roads_.vertex(arc, segment + 1);
    const double magnitude =
        std::max(Box<Dim>::around(from).magnitude(), Box<Dim>::around(to).magnitude());
    poll_interrupt(16);
    return Edge<Dim>(from, to, costs_.leash(kWalkSearchRoundings, magnitude)).near_point(center);
  }

  // Every free interval holds a contact.
  void start_at(int vertex) {
    const Point<Dim>& center = costs_.track()[vertex];
    std::vector<Contact> contacts;
    roads_.find_contacts(center, costs_.leash(kWalkStartRoundings), contacts);
    for (const auto& [arc, offset, distance] : contacts) {
      int segment = std::min(roads_.locate(arc, offset).vertex, roads_.segments(arc) - 1);
      Fractions free = free_part(arc, segment, center);
      if (free.empty()) continue;
      while (free.low == 0 && segment > 0) {
        const Fractions before = free_part(arc, segment - 1, center);
        if (before.empty()) break;
        free = before;
        --segment;
      }
      const Location here = {vertex, 0};
      const int trail = trails_.add(
          {Trails::kNone, 0, arc, roads_.offset(arc, segment, free.low), {here, here}, true});
      labels_.push_back({arc, segment, free.low, offset, distance, {}, trail});
    }
  }

  void cross(int from, int to) {
    target_ = costs_.track()[to];
    const Edge<Dim> step(costs_.track()[from], target_, costs_.leash(kWalkSearchRoundings));
    best_key_ = kInfinity;
    arrivals_.clear();
    arcs_.clear();
    frontier_.clear();
    for (const Label& label : labels_) climb(label, 0, step);
    while (!frontier_.empty()) {
      const Entry entry = frontier_.pop();
      if (entry.key > best_key_ + beam_) break;
      // Entries come in the order of their costs, so a later one counts only if it is earlier.
      double& entered = arcs_[entry.arc].entered;
      if (entry.time >= entered) continue;
      entered = entry.time;
      const Location now = from < to ? Location::on_segment(from, entry.time) : Location{to, 0};
      const int trail =
          trails_.add({entry.trail, roads_.length(entry.left), entry.arc, 0, {now, now}, false});
      climb({entry.arc, 0, 0, 0, entry.cost, entry.heading, trail}, entry.time, step);
    }
    keep_the_undominated();
  }

  // Follows an arc through the cells of the step, from the label's earliest place at `time`.
  void climb(const Label& label, double time, const Edge<Dim>& step) {
    const Arc arc = label.arc;
    std::optional<Label> arrival;
    double nearest = kInfinity;
    Fractions times;
    for (int segment = label.segment; segment < roads_.segments(arc); ++segment) {
      Fractions free = free_part(arc, segment, target_);
      if (segment == label.segment) free.low = std::max(free.low, label.fraction);
      if (arrival && !(free.low == 0)) arrive(*std::exchange(arrival, std::nullopt), label);
      if (!free.empty()) {
        if (!arrival) {
          arrival = Label{arc, segment, free.low, 0, label.cost, label.heading, label.trail};
          nearest = kInfinity;
        }
        arrival->last_segment = segment;
        arrival->latest = roads_.offset(arc, segment, free.high);
        const Point<Dim>& from = roads_.vertex(arc, segment);
        const Point<Dim>& to = roads_.vertex(arc, segment + 1);
        const double fraction = std::max(nearest_fraction(target_, from, to), free.low);
        const double squared = squared_distance(interpolate(from, to, fraction), target_);
        if (squared < nearest) {
          nearest = squared;
          arrival->offset = roads_.offset(arc, segment, fraction);
        }
      }
      times = step.near_point(roads_.vertex(arc, segment + 1));
      time = times.low = std::max(times.low, time);
      if (times.empty()) break;
    }
    if (arrival) arrive(*arrival, label);
    if (!times.empty()) leave(label, times, step);
  }

  // `arrival` comes with the offset that is nearest to the target.
  void arrive(Label arrival, const Label& origin) {
    arrival.offset = at_waypoint_ ? std::max(arrival.offset, origin.offset) : origin.offset;
    const double distance = distance_between(roads_.at(arrival.arc, arrival.offset), target_);
    arrival.cost += arrival.offset - origin.offset;
    if (at_waypoint_) arrival.cost += costs_.closeness(*waypoint_, distance);
    arrival.key = arrival.cost + distance;
    best_key_ = std::min(best_key_, arrival.key);
    arrivals_.push_back(arrival);
  }

  // Where two edges join without touching, the track waits while the walk jumps.
  void leave(const Label& label, const Fractions& times, const Edge<Dim>& step) {
    const Arc arc = label.arc;
    const double cost = label.cost + roads_.length(arc) - label.offset;
    const Heading out = costs_.heading_out_of(arc, label.heading);
    roads_.for_each_after(arc, [&](Arc next) {
      poll_interrupt(16);
      const double jump = distance_between(roads_.end(arc), roads_.start(next));
      const Fractions free = jump > 0 ? step.near_point(roads_.start(next)) : times;
      const double time = std::max(times.low, free.low);
      if (time > std::min(times.high, free.high) || time >= arcs_[next].entered) return;
      const double entered = cost + jump + costs_.turn(out, costs_.heading_into(next), *waypoint_);
      frontier_.push({entered + distance_between(roads_.start(next), target_), entered, next, arc,
                      time, out, label.trail});
    });
  }

  // In each free interval: the cheapest walk, then each that is earlier than all cheaper ones. Of
  // many such, the last few are replaced by the earliest.
  void keep_the_undominated() {
    constexpr int kMostInInterval = 4;
    const auto rank = [](const Label& label) {
      return std::tuple(label.last_segment, label.cost - label.offset, label.segment,
                        label.fraction, label.trail);
    };
    std::sort(arrivals_.begin(), arrivals_.end(), [&](const Label& a, const Label& b) {
      poll_interrupt(2);
      return a.arc == b.arc ? rank(a) < rank(b) : roads_.precedes(a.arc, b.arc);
    });
    labels_.clear();
    int in_interval = 0;
    for (const Label& label : arrivals_) {
      if (label.key > best_key_ + beam_) continue;
      if (labels_.empty() || !(labels_.back().arc == label.arc) ||
          labels_.back().last_segment != label.last_segment) {
        in_interval = 0;
      } else if (std::pair(label.segment, label.fraction) >=
                 std::pair(labels_.back().segment, labels_.back().fraction)) {
        continue;
      }
      if (++in_interval > kMostInInterval) labels_.pop_back();
      labels_.push_back(label);
    }
    trails_.prune(labels_);
  }

  const Plausibility<Dim>& costs_;
  const Roads<Dim>& roads_;
  ArcStates& arcs_;
  double beam_;
  Trails trails_;
  Frontier<Dim, Entry> frontier_;
  std::vector<Label> labels_;

  // The vertex that the present step leads to, and the first waypoint from there on.
  Point<Dim> target_{};
  const Waypoint* waypoint_ = nullptr;
  bool at_waypoint_ = false;
  std::vector<Label> arrivals_;
  double best_key_ = kInfinity;
};

}  // namespace

template <int Dim>
Walk legal_walk(const Plausibility<Dim>& costs, ArcStates& arcs) {
  constexpr double kBeamScales = 12;
  constexpr int kLookBack = 64;
  const int last = costs.track().last();
  Sweep<Dim> narrow(costs, arcs, kBeamScales * costs.scale());
  const int failure = narrow.run(0, last);
  if (failure > last) return narrow.best_walk();
  // Usually no walk at all passes that place, however it came there.
  if (failure > kLookBack &&
      Sweep<Dim>(costs, arcs, kInfinity).run(failure - kLookBack, failure) <= failure) {
    return {};
  }
  Sweep<Dim> whole(costs, arcs, kInfinity);
  return whole.run(0, last) > last ? whole.best_walk() : Walk{};
}

template Walk legal_walk(const Plausibility<2>&, ArcStates&);
template Walk legal_walk(const Plausibility<3>&, ArcStates&);

}  // namespace frechet
