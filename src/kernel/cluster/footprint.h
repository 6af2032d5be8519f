// The first test of two rows that clustering compares by their coverage. It reads neither the kept
// row nor its summary, and takes a few nanoseconds for each probe.
//
// A kept row leaves a *footprint*: a small bitmap of the places near it, drawn by conservative
// rasterization. A new row has *probes*: points along it, so close together that no shared path
// fits between two. So the stretch between two probes that both miss a footprint is not shared.
#pragma once

#include <bitset>

#include "kernel/index/summary.h"

namespace frechet {

template <int Dim>
class Footprint {
 public:
  // Takes O(1) time for each of the summary's segments.
  Footprint(const Summary<Dim>& summary, double distance);

  // Returns false only if no point of the original is within the distance of the point that the
  // probe stands for. The probe must have been made for the same distance.
  bool may_hold(const Point<Dim>& probe) const {
    const auto [x, y] = on_grid(probe);
    return x >= 0 && x < kSide && y >= 0 && y < kSide &&
           cells_[static_cast<int>(y) * kSide + static_cast<int>(x)];
  }

 private:
  static constexpr int kSide = 48;

  Point<2> on_grid(const Point<Dim>& point) const {
    return {(point[axes_[0]] - origin_[0]) * scale_, (point[axes_[1]] - origin_[1]) * scale_};
  }
  void draw(Point<2> from, Point<2> to, double radius);

  // The two axes on which the row is widest. Dropping a third stretches no distance.
  std::array<int, 2> axes_;
  Point<2> origin_;
  // The number of cells in a unit of length.
  double scale_;
  std::bitset<size_t{kSide} * kSide> cells_;
};

template <int Dim>
class Probes {
 public:
  // The summary must have weights. One that is very long or coarse gets no probes.
  Probes(const Summary<Dim>& summary, double distance);

  // Returns false only if is_covered() is false for the originals, with Sharing::by_default().
  bool may_be_covered(const Footprint<Dim>& other, double fraction) const;

 private:
  struct Probe {
    Point<Dim> point;
    // These bound the original's weight before the point that the probe stands for.
    double least_weight;
    double most_weight;
    bool follows_another;
  };

  std::vector<Probe> probes_;
  double total_weight_;
};

extern template class Footprint<2>;
extern template class Footprint<3>;
extern template class Probes<2>;
extern template class Probes<3>;

}  // namespace frechet
