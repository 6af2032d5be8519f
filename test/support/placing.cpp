// The judge is the textbook dynamic programme over a grid of places, in long doubles. The grid has
// every place at which a point comes within the distance, so it finds the greatest number of points
// exactly. Its cost is that of a real placing, and so is at least the least.
#include "support/placing.h"

#include <algorithm>
#include <cmath>

#include "support/curves.h"

namespace frechet::test {
namespace {

using Real = long double;
using Vector = std::array<Real, 3>;

constexpr int kGridPlaces = 256;

Vector minus(const Vertex& p, const Vertex& q) {
  return {Real{p[0]} - q[0], Real{p[1]} - q[1], Real{p[2]} - q[2]};
}
Real inner(const Vector& u, const Vector& v) { return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]; }

struct Segment {
  Vertex start;
  Vector step;
  // The step that decides the sides: its own, or a neighbour's if it has no length.
  Vector heading;
  Real length_before;
  int first_vertex;
};

struct Place {
  const Segment* segment;
  Real fraction;
};

// The number of points that are placed, and the negated cost, so that greater is better.
using Merit = std::pair<int, Real>;

class Judge {
 public:
  Judge(const PlacingCase& given, int dimensions) : given_(given), dimensions_(dimensions) {
    int vertex = 0;
    for (const Polyline& line : given.lines) {
      const size_t first = segments_.size();
      for (size_t k = 0; k + 1 < line.size(); ++k) {
        const Vector step = minus(line[k + 1], line[k]);
        segments_.push_back({line[k], step, step, length_, vertex++});
        length_ += std::sqrt(inner(step, step));
      }
      ++vertex;
      const auto borrow = [&](size_t to, size_t from) {
        if (segments_[to].heading == Vector{}) segments_[to].heading = segments_[from].heading;
      };
      for (size_t k = first + 1; k < segments_.size(); ++k) borrow(k, k - 1);
      for (size_t k = segments_.size() - 1; k > first; --k) borrow(k - 1, k);
    }
  }

  Real length() const { return length_; }

  // A vertex is on two segments. There are none inside a gap.
  std::vector<Place> places_at(const Location& at) const {
    std::vector<Place> places;
    for (const Segment& segment : segments_) {
      if (segment.first_vertex == at.vertex) places.push_back({&segment, at.fraction});
      if (segment.first_vertex + 1 == at.vertex && at.fraction == 0)
        places.push_back({&segment, 1});
    }
    return places;
  }

  static Real along(const Place& at) {
    const Segment& segment = *at.segment;
    return segment.length_before + at.fraction * std::sqrt(inner(segment.step, segment.step));
  }

  static Real distance(const Vertex& point, const Place& at) {
    Vector offset = minus(point, at.segment->start);
    for (int d = 0; d < 3; ++d) offset[d] -= at.fraction * at.segment->step[d];
    return std::sqrt(inner(offset, offset));
  }

  // A point whose side is in doubt from rounding gets `in_doubt`.
  Real factor(const Vertex& point, const Segment& segment, Real in_doubt) const {
    if (given_.side == Side::kBoth) return 1;
    const Vector up = dimensions_ == 2 ? Vector{0, 0, 1} : minus(segment.start, {});
    const Vector& ahead = segment.heading;
    const Vector offset = minus(point, segment.start);
    const Real left =
        inner(offset, {up[1] * ahead[2] - up[2] * ahead[1], up[2] * ahead[0] - up[0] * ahead[2],
                       up[0] * ahead[1] - up[1] * ahead[0]});
    const Real size = std::sqrt(inner(offset, offset) * inner(ahead, ahead) * inner(up, up));
    if (std::abs(left) <= 0x1p-45 * size || inner(ahead, ahead) < 0x1p-990) return in_doubt;
    return (left > 0) == (given_.side == Side::kLeft) ? 1 : kWrongSideFactor;
  }

  // Places may be `slack` beyond the radius, so that one on a rim counts.
  Merit best(Real radius, Real slack) const {
    const std::vector<Place> places = grid(radius);
    const Merit none = {0, 0};
    // The best placing whose last place is each one, credited with the length before its first.
    std::vector<Merit> ending(places.size(), none);
    for (const Vertex& point : given_.points) {
      Merit before = none;
      for (size_t k = 0; k < places.size(); ++k) {
        before = std::max(before, ending[k]);
        const Real away = distance(point, places[k]);
        if (away > radius + slack) continue;
        const Real credit = before == none ? kLengthShare * along(places[k]) : before.second;
        ending[k] = {before.first + 1,
                     credit - away * factor(point, *places[k].segment, kWrongSideFactor)};
      }
    }
    Merit result = none;
    for (size_t k = 0; k < places.size(); ++k) {
      if (ending[k] == none) continue;
      result =
          std::max(result, {ending[k].first, ending[k].second - kLengthShare * along(places[k])});
    }
    return result;
  }

 private:
  std::vector<Place> grid(Real radius) const {
    std::vector<Place> places;
    const int steps = 1 + kGridPlaces / static_cast<int>(segments_.size());
    for (const Segment& segment : segments_) {
      std::vector<Real> fractions;
      for (int k = 0; k <= steps; ++k) fractions.push_back(static_cast<Real>(k) / steps);
      const Real squared_length = inner(segment.step, segment.step);
      for (size_t k = 0; squared_length > 0 && k < given_.points.size(); ++k) {
        const Vertex& point = given_.points[k];
        const Real foot = inner(minus(point, segment.start), segment.step) / squared_length;
        const Real height = distance(point, {&segment, foot});
        if (height > radius) continue;
        const Real half = std::sqrt((radius - height) * (radius + height) / squared_length);
        for (const Real fraction : {foot - half, foot, foot + half}) {
          if (fraction > 0 && fraction < 1) fractions.push_back(fraction);
        }
      }
      std::sort(fractions.begin(), fractions.end());
      for (const Real fraction : fractions) places.push_back({&segment, fraction});
    }
    return places;
  }

  const PlacingCase& given_;
  int dimensions_;
  std::vector<Segment> segments_;
  Real length_ = 0;
};

template <int Dim>
Lines<Dim> lines_of(const std::vector<Polyline>& lines) {
  std::vector<Point<Dim>> vertices;
  std::vector<int> firsts = {0};
  for (const Polyline& line : lines) {
    for (const Vertex& vertex : line) vertices.push_back(point_of<Dim>(vertex));
    firsts.push_back(static_cast<int>(vertices.size()));
  }
  return {std::move(vertices), std::move(firsts)};
}

}  // namespace

PlacingCase placing_case(Choices& choices, const PolylinePair& pair) {
  constexpr int kMostPoints = 24;
  PlacingCase given;
  const bool has_gaps = choices.one_in(4);
  given.lines.emplace_back();
  for (const Vertex& vertex : pair.a) {
    if (has_gaps && given.lines.back().size() > 1 && choices.one_in(5)) given.lines.emplace_back();
    given.lines.back().push_back(vertex);
  }
  if (given.lines.back().size() == 1) given.lines.back().push_back(pair.a.back());

  const int size = static_cast<int>(pair.b.size());
  const bool has_strays = choices.one_in(2);
  for (int k = 0; k < size; k += 1 + size / kMostPoints) {
    given.points.push_back(pair.b[has_strays && choices.one_in(4) ? choices.below(size) : k]);
  }
  const Vertex& point = given.points[choices.below(static_cast<int>(given.points.size()))];
  const Vertex& vertex = pair.a[choices.below(static_cast<int>(pair.a.size()))];
  const double apart = std::hypot(point[0] - vertex[0], point[1] - vertex[1], point[2] - vertex[2]);
  given.distance = choices.pick({apart, apart / 3, apart / 20, kInfinity, 0.0});
  given.side = choices.pick({Side::kBoth, Side::kRight, Side::kLeft});
  return given;
}

template <int Dim>
double check_placing(const PlacingCase& given) {
  const Lines<Dim> lines = lines_of<Dim>(given.lines);
  std::vector<Point<Dim>> points;
  for (const Vertex& point : given.points) points.push_back(point_of<Dim>(point));
  const auto places = locate<Dim>(lines, points, given.distance, given.side);
  REQUIRE(places.size() == points.size());
  // Checkpoints change nothing.
  REQUIRE(locate<Dim>(lines, points, given.distance, given.side, 0) == places);

  const Judge judge(given, Dim);
  const double radius = std::min(given.distance, kMaxDistance);
  const double magnitude = lines.curve().box().magnitude();
  const Real slack = (magnitude + radius) * 0x1p-46 + 0x1p-495;
  int placed = 0;
  Real cost = 0;
  Real along = 0;
  Location latest;
  for (size_t k = 0; k < points.size(); ++k) {
    if (!places[k]) continue;
    REQUIRE(!(*places[k] < latest) && places[k]->fraction >= 0 && places[k]->fraction < 1, k);
    latest = *places[k];
    const std::vector<Place> there = judge.places_at(latest);
    REQUIRE(!there.empty(), k, latest.position());
    const Real away = Judge::distance(given.points[k], there[0]);
    REQUIRE(away <= radius + slack, k, away, radius);
    cost += away * std::min(judge.factor(given.points[k], *there.front().segment, 1),
                            judge.factor(given.points[k], *there.back().segment, 1));
    if (placed++ > 0) cost += kLengthShare * (Judge::along(there[0]) - along);
    along = Judge::along(there[0]);
  }

  const Merit best = judge.best(radius, slack / 256);
  REQUIRE(placed >= best.first, placed, best.first, radius);
  if (placed > best.first) return 1;
  const Real least = -best.second;
  const Real rounding = placed * ((magnitude + judge.length() + cost) * 0x1p-42 + 0x1p-490);
  REQUIRE(cost <= kCostGuarantee * least + rounding, cost, least, radius);
  return cost <= least + rounding ? 1 : static_cast<double>(cost / least);
}

template double check_placing<2>(const PlacingCase&);
template double check_placing<3>(const PlacingCase&);

}  // namespace frechet::test
