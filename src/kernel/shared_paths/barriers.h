// Shows that the rest of a line has no shared path, without comparing each of its laps with each
// lap of the other lines.
//
// A *barrier* is a stretch of the curve that the other lines do not follow even at the distance
// plus some *leeway*. By the triangle inequality, they follow nothing at the distance that comes
// within the leeway of it. So the barriers that are found on one lap serve all later ones. The
// method is the leapfrog of shared_paths.cpp, with a known barrier in place of each search.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "kernel/curve/lines.h"
#include "kernel/shared_paths/straight_runs.h"

namespace frechet {

// The curve and the other lines must outlive it.
template <int Dim>
class Barriers {
 public:
  // Tells how far the other lines follow the curve from one location towards another, at a
  // distance, as Reach::furthest() does.
  using Follow = std::function<std::optional<Location>(const Location&, const Location&, double)>;

  // A path is a stretch that is followed at `distance`, and whose span reaches `span` as span_end()
  // measures it. The distance must have an allowance for rounding.
  Barriers(const Curve<Dim>& curve, const Lines<Dim>& other, double distance, double span);

  // Returns a location before which no path starts, among those that lie within the stretch. That
  // is its end if there is surely none. The stretch must end at a vertex.
  Location first_possible_start(const Stretch& stretch, const Follow& follow);

 private:
  std::optional<Location> past_known(const Stretch& window);
  std::optional<Location> past_new(const Stretch& window, const Follow& follow, int last);

  const Curve<Dim>& curve_;
  const Lines<Dim>& other_;
  double distance_;
  double span_;
  double rounding_;
  double leeway_;
  StraightRuns<Dim> straight_runs_;
  // Each runs backward. Laps meet them in this order, so the one after the last match is tried
  // first.
  std::vector<Curve<Dim>> known_;
  size_t next_ = 0;
};

extern template class Barriers<2>;
extern template class Barriers<3>;

}  // namespace frechet
