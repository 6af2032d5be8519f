// Sweeps the free space of the track and the network in *steps*, one for each segment of the track.
// The *target* is the vertex at which the step ends, and a *time* is a fraction of the step.
//
// Alt, Efrat, Rote and Wenk keep the earliest way into each free interval. This keeps the cheapest
// ways too. The earliest is never dropped for a cheaper one, so no walk is missed unless a beam is
// set.
#include "kernel/map_match/legal_walk.h"

#include "kernel/base/margins.h"
#include "kernel/curve/contact.h"

namespace frechet {
namespace {

template <int Dim>
class NetworkSweep {
 public:
  // This is a beam search: it drops the walks whose estimate exceeds the best by more than `beam`.
  NetworkSweep(const Plausibility<Dim>& costs, SearchScratch& scratch, double beam)
      : costs_(costs),
        evidence_(costs.evidence()),
        roads_(costs.roads()),
        scratch_(scratch),
        beam_(beam),
        frontier_(roads_) {}

  // Returns whether any walk gets from the vertex `first` to `last`.
  bool run(int first, int last, std::optional<Arc> start = std::nullopt) {
    const std::vector<Waypoint<Dim>>& waypoints = evidence_.waypoints();
    waypoint_ = &*std::partition_point(waypoints.begin(), waypoints.end(),
                                       [&](const Waypoint<Dim>& w) { return w.at.vertex < first; });
    start_at(first, start);
    for (int vertex = first; vertex <= last; ++vertex) {
      if (waypoint_->at.vertex < vertex) ++waypoint_;
      at_waypoint_ = waypoint_->at.vertex == vertex;
      take_step(std::max(vertex - 1, first), vertex);
      if (labels_.empty()) return false;
    }
    return true;
  }

  // Requires a run() that reached the end of the track.
  Walk best_walk() const {
    const Label& best =
        *std::min_element(labels_.begin(), labels_.end(),
                          [](const Label& a, const Label& b) { return a.estimate < b.estimate; });
    return trails_.walk(best.trail, std::clamp(best.offset, offset_of(best), best.latest), {},
                        {evidence_.track().last(), 0});
  }

 private:
  using Heading = typename Plausibility<Dim>::Heading;

  // A walk that is somewhere in a free interval when the track is at a vertex.
  struct Label {
    Arc arc;
    // The earliest point of the arc at which the walk can be.
    int segment;
    double fraction;
    // The offset at which it most likely is. Its cost is paid up to there.
    double offset;
    double cost;
    Heading heading;
    int trail;
    // The segment and the offset at which the free interval ends.
    int last_segment = 0;
    double latest = 0;
    // The cost plus the distance to the target, by which walks at different points are compared.
    double estimate = 0;
  };

  // A walk that is about to leave the arc `left` and enter `arc`.
  struct Entry {
    double estimate;
    double cost;
    Arc arc;
    Arc left;
    // The earliest time at which it can do so.
    double time;
    Heading heading;
    int trail;
  };

  double offset_of(const Label& label) const {
    return roads_.offset(label.arc, label.segment, label.fraction);
  }

  // Returns the part of an arc's segment that is within the distance of a point.
  Fractions free_part(Arc arc, int segment, const Point<Dim>& center) const {
    const Point<Dim>& from = roads_.vertex(arc, segment);
    const Point<Dim>& to = roads_.vertex(arc, segment + 1);
    const double magnitude =
        std::max(Box<Dim>::around(from).magnitude(), Box<Dim>::around(to).magnitude());
    poll_interrupt(16);
    return ContactSegment<Dim>(from, to, evidence_.padded_distance(kWalkSearchRoundings, magnitude))
        .near_point(center);
  }

  // Starts a walk in each free interval of a vertex. Every such interval contains a contact, so the
  // contacts find them all.
  void start_at(int vertex, std::optional<Arc> only) {
    const Point<Dim>& center = evidence_.track()[vertex];
    std::vector<Contact> contacts;
    roads_.find_contacts(center, evidence_.padded_distance(kWalkStartRoundings), contacts);
    for (const auto& [arc, offset, distance] : contacts) {
      if (only && !(arc == *only)) continue;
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
      const double earliest = roads_.offset(arc, segment, free.low);
      const int trail =
          trails_.add({Trails::kNone, 0, {}, arc, earliest, {here, here}, Trails::kNewPart});
      labels_.push_back({arc, segment, free.low, offset, distance, {}, trail});
    }
  }

  // Moves all walks through one step, from vertex `from` of the track to vertex `to`.
  void take_step(int from, int to) {
    target_ = evidence_.track()[to];
    const ContactSegment<Dim> step(evidence_.track()[from], target_,
                                   evidence_.padded_distance(kWalkSearchRoundings));
    best_estimate_ = kInfinity;
    arrivals_.clear();
    scratch_.clear();
    frontier_.clear();
    for (const Label& label : labels_) advance(label, 0, step);
    while (!frontier_.empty()) {
      const Entry entry = frontier_.pop();
      if (entry.estimate > best_estimate_ + beam_) break;
      // Entries come in the order of their costs, so another entry into an arc counts only if its
      // time is earlier.
      double& entered = scratch_.arcs[entry.arc.index].entered;
      if (entry.time >= entered) continue;
      entered = entry.time;
      const Location now = from < to ? Location::on_segment(from, entry.time) : Location{to, 0};
      const int trail = trails_.add({entry.trail,
                                     roads_.length(entry.left),
                                     {},
                                     entry.arc,
                                     0,
                                     {now, now},
                                     Trails::kSamePart});
      advance({entry.arc, 0, 0, 0, entry.cost, entry.heading, trail}, entry.time, step);
    }
    keep_undominated_labels();
  }

  // Moves a walk along its arc through the cells of the step, from its earliest point at `time`. It
  // arrives in each free interval of the target that it can reach, and leaves the arc if it can
  // reach the end.
  void advance(const Label& label, double time, const ContactSegment<Dim>& step) {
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

  // Adds the costs of the step to a walk that has reached the target's free interval. `arrival`
  // comes with the offset that is nearest to the target.
  void arrive(Label arrival, const Label& origin) {
    arrival.offset = at_waypoint_ ? std::max(arrival.offset, origin.offset) : origin.offset;
    const double distance = distance_between(roads_.at(arrival.arc, arrival.offset), target_);
    arrival.cost += arrival.offset - origin.offset;
    if (at_waypoint_) arrival.cost += costs_.closeness(*waypoint_, distance);
    arrival.estimate = arrival.cost + distance;
    best_estimate_ = std::min(best_estimate_, arrival.estimate);
    arrivals_.push_back(arrival);
  }

  // Queues the arcs that come after the label's. `times` is when the walk can be at the end of its
  // arc. Where two edges join without touching, the track waits while the walk jumps.
  void leave(const Label& label, const Fractions& times, const ContactSegment<Dim>& step) {
    const Arc arc = label.arc;
    const double cost = label.cost + roads_.length(arc) - label.offset;
    if (scratch_.is_outdone_at_hub(roads_, arc, {cost, times.low, times.high})) return;
    const Heading out = costs_.heading_out_of(arc, label.heading);
    roads_.for_each_after(arc, [&](Arc next) {
      poll_interrupt(16);
      const double jump = distance_between(roads_.end(arc), roads_.start(next));
      const Fractions free = jump > 0 ? step.near_point(roads_.start(next)) : times;
      const double time = std::max(times.low, free.low);
      if (time > std::min(times.high, free.high) || time >= scratch_.arcs[next.index].entered)
        return;
      const double entered = cost + jump + costs_.turn(out, costs_.heading_into(next), *waypoint_);
      frontier_.push({entered + distance_between(roads_.start(next), target_), entered, next, arc,
                      time, out, label.trail});
    });
  }

  // Keeps the Pareto front of each free interval: the cheapest walk, and then each that is earlier
  // than all cheaper ones. If there are too many, it keeps the cheapest few and the earliest.
  void keep_undominated_labels() {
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
      if (label.estimate > best_estimate_ + beam_) continue;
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
  const Evidence<Dim>& evidence_;
  const Roads<Dim>& roads_;
  SearchScratch& scratch_;
  double beam_;
  Trails trails_;
  Frontier<Dim, Entry> frontier_;
  std::vector<Label> labels_;

  // The vertex that the present step leads to, and the first waypoint from there on.
  Point<Dim> target_{};
  const Waypoint<Dim>* waypoint_ = nullptr;
  bool at_waypoint_ = false;
  std::vector<Label> arrivals_;
  double best_estimate_ = kInfinity;
};

}  // namespace

template <int Dim>
Walk legal_walk(const Plausibility<Dim>& costs, SearchScratch& scratch, Thoroughness thoroughness) {
  constexpr double kBeamScales = 12;
  const int last = costs.evidence().track().last();
  NetworkSweep<Dim> sweep(
      costs, scratch,
      thoroughness == Thoroughness::kComplete ? kInfinity : kBeamScales * costs.evidence().scale());
  return sweep.run(0, last) ? sweep.best_walk() : Walk{};
}

template <int Dim>
Walk legal_walk_from(const Plausibility<Dim>& costs, SearchScratch& scratch, Arc start) {
  NetworkSweep<Dim> sweep(costs, scratch, kInfinity);
  return sweep.run(0, costs.evidence().track().last(), start) ? sweep.best_walk() : Walk{};
}

template <int Dim>
bool can_be_followed(const Plausibility<Dim>& costs, SearchScratch& scratch,
                     const VertexRange& vertices) {
  return NetworkSweep<Dim>(costs, scratch, kInfinity).run(vertices.first, vertices.last);
}

template Walk legal_walk(const Plausibility<2>&, SearchScratch&, Thoroughness);
template Walk legal_walk(const Plausibility<3>&, SearchScratch&, Thoroughness);
template Walk legal_walk_from(const Plausibility<2>&, SearchScratch&, Arc);
template Walk legal_walk_from(const Plausibility<3>&, SearchScratch&, Arc);
template bool can_be_followed(const Plausibility<2>&, SearchScratch&, const VertexRange&);
template bool can_be_followed(const Plausibility<3>&, SearchScratch&, const VertexRange&);

}  // namespace frechet
