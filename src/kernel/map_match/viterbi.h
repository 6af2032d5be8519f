// Viterbi's algorithm over a track's waypoints, as in map matching by a hidden Markov model. Its
// states are the contacts of each waypoint with the roads, and plausibility.h gives the costs.
//
// A *label* is a candidate walk up to the present waypoint, and the *target* is the next one.
// Because costs add up along a walk, one A* search from all labels at once finds the best way to
// every contact of the target.
#pragma once

#include "kernel/map_match/lattice.h"
#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// Between two legs of a part lies a *window* of the track that belongs to neither; division.h
// places the change in it.
struct CostedWalk {
  Walk legs;
  double cost;
};

template <int Dim>
class ViterbiSearch {
 public:
  // `scratch` is for the roads of `costs`. Between two close waypoints, the search tries no way
  // that costs `detour` scales more than the best.
  ViterbiSearch(const Plausibility<Dim>& costs, SearchScratch& scratch, double detour = 3)
      : costs_(costs),
        roads_(costs.roads()),
        scratch_(scratch),
        detour_(detour),
        frontier_(roads_) {}

  // Returns the cheapest walk along the waypoints. It is empty if skipping them all is cheaper. If
  // there is a lattice, it is filled and settled.
  CostedWalk cheapest_walk(const std::vector<Waypoint<Dim>>& waypoints, Lattice* lattice);

  // Returns a walk from the end of `first` to the start of `second`, which begins and ends with
  // legs on their arcs. It is empty if no connection costs less than `limit`.
  Walk connect(const Leg& first, const Leg& second, double limit);

 private:
  using Heading = typename Plausibility<Dim>::Heading;

  // A walk, up to where it is now.
  struct Label {
    Arc arc;
    int trail;
    // Where the first waypoint on this leg was placed, and where the latest one was.
    Placed placed;
    Point<Dim> point;
    // The walk's heading before it entered the arc.
    Heading heading;
    Point<Dim> bias;
    double cost;
    // The latest waypoint that the walk did not skip.
    const Waypoint<Dim>* explained;
    int node;
  };

  // A walk between two waypoints.
  struct Effort {
    double cost;
    // The length since the latest waypoint of the label `source`.
    double length;
    int source;
    // The latest node of the lattice.
    int node;

    Effort after(double more) const { return {cost + more, length + more, source, node}; }
  };

  // A leg, as far as a search has taken it.
  struct Progress {
    Arc arc;
    double offset;
    // This is absent if no waypoint has been placed on the leg.
    std::optional<Placed> placed;
    Heading heading;
  };

  // A walk that is about to enter an arc.
  struct Entry {
    double estimate;
    Effort effort;
    Arc arc;
    Arc left;
    Placed placed_on_left;
    Heading heading;
    int trail;
  };

  double estimate_of(const Label& label) const;
  const Label& best_label() const;
  Walk walk_of(const Label& label) const;
  void aim_at(const Waypoint<Dim>& waypoint);
  double head_start(int k, double offset) const;
  template <class Trail>
  void offer(int k, const Progress& leg, Effort effort, const Trail& trail);
  void start_parts(double unstarted_cost, double restart_cost);
  template <class Trail>
  void advance(const Progress& leg, Effort effort, double margin, const Trail& make_trail);
  void extend_labels(double margin);
  void keep_promising_labels(double skip_cost, double restart_cost);
  int add_node(int edge);
  void settle_lattice();

  const Plausibility<Dim>& costs_;
  const Roads<Dim>& roads_;
  SearchScratch& scratch_;
  double detour_;
  Lattice* lattice_ = nullptr;
  Trails trails_;
  Frontier<Dim, Entry> frontier_;
  std::vector<Label> labels_;

  const Waypoint<Dim>* target_ = nullptr;
  std::vector<Contact> contacts_;
  // The best walk to each contact, and the least of their estimates.
  std::vector<Label> arrivals_;
  double best_arrival_ = kInfinity;
  // Where each contact is, and which way its road runs.
  std::vector<typename Roads<Dim>::Pose> poses_;
};

extern template class ViterbiSearch<2>;
extern template class ViterbiSearch<3>;

}  // namespace frechet
