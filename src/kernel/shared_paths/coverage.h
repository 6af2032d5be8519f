// Coverage: the share of some lines that lies on shared paths with others, from 0 to 1.
//
// A share of the length would count the jitter of a receiver that stands still. So the lines are
// weighed by the ground that they cover, measured as with a pair of dividers (the "divider method"
// for coastlines) that is opened to the distance.
#pragma once

#include <vector>

#include "kernel/shared_paths/shared_paths.h"

namespace frechet {

// The weight along some lines. Each line is cut into *steps*. A step ends at the first point that
// is `distance` from its start, or at the end of the line. It weighs the straight distance between
// its ends, and that weight is spread evenly along it. Construction takes O(vertices) time.
template <int Dim>
class Weights {
 public:
  // A vertex, or the end of a step. The weight grows evenly from one knot to the next.
  struct Knot {
    Location at;
    // The weight of everything before `at`.
    double weight;
  };

  Weights(const Lines<Dim>& lines, double distance);

  // Returns before() for each of some locations, which must be in order. It makes only the knots of
  // the steps that hold them, which saves a large curve the memory and much of the time.
  static std::vector<double> before_each(const Lines<Dim>& lines, double distance,
                                         const std::vector<Location>& locations);

  double distance() const { return distance_; }
  const std::vector<Knot>& knots() const { return knots_; }
  double total() const { return knots_.back().weight; }
  // The weight of everything before a location.
  double before(const Location& at) const;
  // The first knot with more than this weight before it, or else the last.
  Location beyond(double weight) const;

 private:
  explicit Weights(double distance) : distance_(distance) {}

  void start_line(int first) { knots_.push_back({{first, 0}, knots_.empty() ? 0 : total()}); }
  void add_step(const Curve<Dim>& curve, const Location& to, double weight);

  double distance_;
  std::vector<Knot> knots_;
};

// The share of the weight of `a` that is on shared paths with `b`. `weights` must be those of `a`.
// If `a` weighs nothing, the result is 1 if all of it is shared, and 0 otherwise.
template <int Dim>
double coverage(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing);

// The same for lines whose weights are not needed again.
template <int Dim>
double coverage_once(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing);

// Whether coverage() is at least `fraction`. Stops as soon as that is known.
template <int Dim>
bool is_covered(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing, double fraction);

extern template class Weights<2>;
extern template class Weights<3>;

}  // namespace frechet
