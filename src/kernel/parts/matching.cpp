// Divide and conquer: tie the middle vertex of the longer part to the other curve, at a place that
// keeps the distance, and treat the two halves alike, each under its own distance.
#include "kernel/parts/matching.h"

#include "kernel/exact/critical_values.h"
#include "kernel/measure/distance.h"

namespace frechet {
namespace {

// The stretches common to two ordered lists.
std::vector<Stretch> intersection(const std::vector<Stretch>& x, const std::vector<Stretch>& y) {
  std::vector<Stretch> common;
  for (size_t i = 0, j = 0; i < x.size() && j < y.size(); ++(x[i].to < y[j].to ? i : j)) {
    const Stretch overlap = {std::max(x[i].from, y[j].from), std::min(x[i].to, y[j].to)};
    if (!(overlap.to < overlap.from)) common.push_back(overlap);
  }
  return common;
}

// Where two ordered lists come closest: rounding can part stretches that share exactly one point.
Location closest_approach(const std::vector<Stretch>& x, const std::vector<Stretch>& y) {
  Location best;
  double least_gap = kInfinity;
  for (size_t i = 0, j = 0; i < x.size() && j < y.size(); ++(x[i].to < y[j].to ? i : j)) {
    const Location from = std::max(x[i].from, y[j].from);
    const Location to = std::min(x[i].to, y[j].to);
    const double gap = (from.vertex - to.vertex) + (from.fraction - to.fraction);
    if (gap < least_gap) std::tie(best, least_gap) = std::pair(from, gap);
  }
  return best;
}

// The traversal between two leashes.
template <int Dim>
class Part {
 public:
  Part(const std::array<const Curve<Dim>*, 2>& curves, const Leash& first, const Leash& last)
      : curves_(curves), first_(first), last_(last) {}

  bool is_straight() const {
    return stretch(0).inner_vertices() + stretch(1).inner_vertices() == 0;
  }

  double distance() const {
    return frechet::distance(Excerpt<Dim>(*curves_[0], stretch(0)).curve(),
                             Excerpt<Dim>(*curves_[1], stretch(1)).curve());
  }

  // In long double, where no square underflows.
  double length(const Leash& leash) const {
    return CriticalValues<Dim>::between_points(point_at(*curves_[0], leash[0]),
                                               point_at(*curves_[1], leash[1]));
  }
  const Leash& longer_end() const { return length(first_) >= length(last_) ? first_ : last_; }

  std::array<Part, 2> halves(double distance) const {
    const Leash middle = middle_leash(distance);
    return {Part(curves_, first_, middle), Part(curves_, middle, last_)};
  }

  // Reports the leashes after the first.
  void report_all(const std::function<void(const Leash&)>& report) const {
    if (is_straight()) return report(last_);
    for (const Part& half : halves(distance())) half.report_all(report);
  }

 private:
  Stretch stretch(int axis) const { return {first_[axis], last_[axis]}; }

  // Of three vertices around the middle, the one nearest to the other curve. An outlier, being
  // about as far from everywhere, would not tell where it belongs.
  int split_vertex(int axis) const {
    const int from = std::min(first_[1 - axis].vertex, curves_[1 - axis]->last() - 1);
    const int to = std::max(last_[1 - axis].ceiling(), from + 1);
    int best = 0;
    double least = kInfinity;
    for (const int eighths : {4, 3, 5}) {
      const int vertex = first_[axis].vertex + 1 + stretch(axis).inner_vertices() * eighths / 8;
      const Nearest found =
          scans<Dim>.nearest(*curves_[1 - axis], from, to, (*curves_[axis])[vertex], least, 0);
      if (found.segment >= 0) std::tie(best, least) = std::pair(vertex, found.squared_distance);
    }
    return best;
  }

  Leash middle_leash(double distance) const {
    const int axis = stretch(0).inner_vertices() >= stretch(1).inner_vertices() ? 0 : 1;
    const Curve<Dim>& own = *curves_[axis];
    const Curve<Dim>& other = *curves_[1 - axis];
    const Location middle = {split_vertex(axis), 0};
    // The second half is walked backward, from the last leash.
    const std::array<Excerpt<Dim>, 2> own_halves = {Excerpt<Dim>(own, {first_[axis], middle}),
                                                    Excerpt<Dim>(own, {middle, last_[axis]}, true)};
    const std::array<Excerpt<Dim>, 2> others = {Excerpt<Dim>(other, stretch(1 - axis)),
                                                Excerpt<Dim>(other, stretch(1 - axis), true)};
    const auto meeting_places = [&](int half, double limit) {
      std::vector<Stretch> places = reachable_stretches(
          others[half].curve(), own_halves[half].curve(), limit, Start::kFirstVertex);
      for (Stretch& place : places) place = others[half].in_whole(place);
      if (half == 1) std::reverse(places.begin(), places.end());
      return places;
    };

    // The half without the bottleneck is held to about the least distance that it can manage.
    // Otherwise the nearest point might lie on another lap, which the full distance would allow.
    struct Half {
      double limit;
      std::vector<Stretch> places;
    };
    const auto tightened = [&](int index, Half half, const Half& opposite) {
      double low = std::max({length(index == 0 ? first_ : last_), distance * 0x1p-20, DBL_MIN});
      while (half.limit > 1.05 * low) {
        const double limit = std::sqrt(low) * std::sqrt(half.limit);
        Half tighter = {limit, meeting_places(index, limit)};
        if (intersection(tighter.places, opposite.places).empty()) {
          low = limit;
        } else {
          half = std::move(tighter);
        }
      }
      return half;
    };
    const std::array<Half, 2> loose = {
        {{distance, meeting_places(0, distance)}, {distance, meeting_places(1, distance)}}};
    std::array<Half, 2> tight = {tightened(0, loose[0], loose[1]),
                                 tightened(1, loose[1], loose[0])};
    if (intersection(tight[0].places, tight[1].places).empty()) {
      // Either half could take the bottleneck. The one that gains less does.
      const int worse = tight[0].limit > tight[1].limit ? 0 : 1;
      tight[worse] = tightened(worse, loose[worse], tight[1 - worse]);
    }
    const std::array<std::vector<Stretch>, 2> places = {std::move(tight[0].places),
                                                        std::move(tight[1].places)};

    NearestPoint nearest = {std::max(closest_approach(places[0], places[1]), first_[1 - axis])};
    for (const Stretch& place : intersection(places[0], places[1])) {
      nearest.consider<Dim>(other, place, own[middle.vertex]);
    }
    Leash leash;
    leash[axis] = middle;
    leash[1 - axis] = nearest.location;
    return leash;
  }

  std::array<const Curve<Dim>*, 2> curves_;
  Leash first_;
  Leash last_;
};

template <int Dim>
Part<Dim> whole_traversal(const Curve<Dim>& a, const Curve<Dim>& b) {
  return Part<Dim>({&a, &b}, Leash(), {whole_of(a).to, whole_of(b).to});
}

}  // namespace

template <int Dim>
void traverse(const Curve<Dim>& a, const Curve<Dim>& b,
              const std::function<void(const Leash&)>& report) {
  report(Leash());
  if (a.size() > 1 || b.size() > 1) whole_traversal(a, b).report_all(report);
}

template <int Dim>
Leash longest_leash(const Curve<Dim>& a, const Curve<Dim>& b) {
  Part<Dim> part = whole_traversal(a, b);
  double distance = part.distance();
  while (!part.is_straight() && part.length(part.longer_end()) < distance) {
    const auto halves = part.halves(distance);
    const std::array<double, 2> distances = {halves[0].distance(), halves[1].distance()};
    const int worse = distances[0] >= distances[1] ? 0 : 1;
    part = halves[worse];
    distance = distances[worse];
  }
  return part.longer_end();
}

template void traverse(const Curve<2>&, const Curve<2>&, const std::function<void(const Leash&)>&);
template void traverse(const Curve<3>&, const Curve<3>&, const std::function<void(const Leash&)>&);
template Leash longest_leash(const Curve<2>&, const Curve<2>&);
template Leash longest_leash(const Curve<3>&, const Curve<3>&);

}  // namespace frechet
