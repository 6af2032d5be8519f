// The shared fraction of some lines, weighted so that standing still adds nothing.
#pragma once

#include <vector>

#include "kernel/shared_paths/shared_paths.h"

namespace frechet {

// Each line is cut into steps, which end at the first point `distance` from their start in a
// straight line. A step weighs as much as that line, spread evenly over its length. O(vertices).
template <int Dim>
class Weights {
 public:
  // The weight grows evenly from one knot to the next, and they are on one segment.
  struct Knot {
    Location at;
    double weight;  // of all before
  };

  Weights(const Lines<Dim>& lines, double distance);

  double distance() const { return distance_; }
  const std::vector<Knot>& knots() const { return knots_; }
  double total() const { return knots_.back().weight; }
  double before(const Location& at) const;
  // The first knot with more than this weight before it, or else the last.
  Location beyond(double weight) const;

 private:
  void add_line(const Curve<Dim>& curve, int first, int last);
  void add_step(const Curve<Dim>& curve, const Location& to, double weight);

  double distance_;
  std::vector<Knot> knots_;
};

// `weights` are those of `a`.
template <int Dim>
double coverage(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing);

// Whether coverage() is at least `fraction`. Stops as soon as that is known.
template <int Dim>
bool is_covered(const Lines<Dim>& a, const Weights<Dim>& weights, const Lines<Dim>& b,
                const Sharing& sharing, double fraction);

extern template class Weights<2>;
extern template class Weights<3>;

}  // namespace frechet
