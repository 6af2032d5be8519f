// First chooses the cells that the traversal passes, and then where on its segment each vertex is
// tied.
#include "kernel/matching/short_traversal.h"

#include <stdexcept>

#include "kernel/curve/stretch.h"
#include "kernel/decide/lowest_traversal.h"
#include "kernel/matching/alignment.h"

namespace frechet {
namespace {

// The lowest and the highest path through the cells that a traversal within the distance can take.
template <int Dim>
class Corridor {
 public:
  explicit Corridor(const FreeSpace<Dim>& space) : space_(space), end_(space.end()) {}

  // Returns the lowest path that is nowhere below `floor`. The floor must not be above highest().
  CellPath lowest(const CellPath& floor = {}) {
    LowestTraversal<Dim, Observer> traversal(space_, none_, unlimited_, Pace::kEveryLine);
    traversal.start({0, 0}, Origin::kCorner);
    for (int vertex = 1; vertex < end_[0] && !floor.empty(); ++vertex) {
      if (floor[vertex] > floor[vertex - 1]) require(traversal.extend(vertex, floor[vertex]));
    }
    require(traversal.extend(end_[0], end_[1]));
    return cells([&](int vertex) { return traversal.y(vertex); });
  }

  // The highest traversal is the lowest one of the diagram in which the curves are swapped.
  CellPath highest() {
    const FreeSpace<Dim> transposed = space_.transposed();
    LowestTraversal<Dim, Observer> traversal(transposed, none_, unlimited_, Pace::kEveryLine);
    traversal.start({0, 0}, Origin::kCorner);
    require(traversal.extend(end_[1], end_[0]));
    return cells([&](int vertex) { return traversal.x(vertex); });
  }

 private:
  static void require(Progress progress) {
    if (progress != Progress::kReached) throw std::logic_error("the curves have no traversal");
  }

  template <class Crossing>
  CellPath cells(const Crossing& crossing) const {
    CellPath path(end_[0] + 1, end_[1] - 1);
    path[0] = 0;
    for (int vertex = 1; vertex < end_[0]; ++vertex) {
      path[vertex] = std::min(vertex_before(crossing(vertex).slot), end_[1] - 1);
    }
    return path;
  }

  const FreeSpace<Dim>& space_;
  Corner end_;
  Observer none_;
  WorkBudget unlimited_;
};

// Ties `count` vertices to a segment in order, and writes where to `fractions`. Vertices whose
// nearest points are out of order meet halfway, which is isotonic regression under the maximum
// norm. Two more passes then move each point to within the distance of its vertex.
template <int Dim>
void tie_to_segment(const Point<Dim>& start, const Point<Dim>& end, const Point<Dim>* vertices,
                    int count, double distance, double* fractions, std::vector<double>& scratch) {
  scratch.resize(count);
  double least = 1;
  for (int k = count - 1; k >= 0; --k) {
    fractions[k] = nearest_fraction(vertices[k], start, end);
    scratch[k] = least = std::min(least, fractions[k]);
  }
  double most = 0;
  for (int k = 0; k < count; ++k) {
    most = std::max(most, fractions[k]);
    fractions[k] = (most + scratch[k]) / 2;
  }
  const Radius radius(distance);
  const auto bound = [&](int k, double fraction, Root root) {
    return squared_distance(interpolate(start, end, fraction), vertices[k]) <= radius.surely_within
               ? fraction
               : Predicates<Dim>::root_fraction(start, end, vertices[k], root, distance);
  };
  most = 0;
  for (int k = 0; k < count; ++k) {
    most = std::max(most, fractions[k]);
    fractions[k] = most = std::max(most, bound(k, most, Root::kEntry));
  }
  least = 1;
  for (int k = count - 1; k >= 0; --k) {
    least = std::min(least, fractions[k]);
    fractions[k] = least = std::min(least, bound(k, least, Root::kExit));
  }
  poll_interrupt(8 * count);
}

// Returns, for each inner vertex of `own`, the fraction at which it is tied to its segment of
// `other`.
template <int Dim>
std::vector<double> tie_all(const Curve<Dim>& own, const Curve<Dim>& other,
                            const std::vector<int>& segments, double distance) {
  std::vector<double> fractions(own.last());
  std::vector<double> scratch;
  for (int first = 1, end = 1; first < own.last(); first = end) {
    const int segment = segments[first];
    while (end < own.last() && segments[end] == segment) ++end;
    tie_to_segment<Dim>(other[segment], other[segment + 1], own.data() + first, end - first,
                        distance, fractions.data() + first, scratch);
  }
  return fractions;
}

}  // namespace

template <int Dim>
std::vector<Leash> short_traversal(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  const FreeSpace<Dim> space(a, b, distance);
  Corridor<Dim> corridor(space);
  const CellPath highest = corridor.highest();
  CellPath rows = align(a, b, corridor.lowest(), highest);
  for (size_t vertex = 0; vertex < rows.size(); ++vertex)
    rows[vertex] = std::min(rows[vertex], highest[vertex]);
  rows = corridor.lowest(rows);

  std::vector<int> columns(b.last());
  for (int column = 0; column < a.last(); ++column) {
    std::fill(columns.begin() + rows[column] + 1, columns.begin() + rows[column + 1] + 1, column);
  }
  // A vertex's free interval may only just touch that of a later vertex. At the distance itself,
  // rounding could put its entry after the other's exit.
  const double loose = distance + rounding_of(a, b, distance) / 4;
  const std::vector<double> on_b = tie_all(a, b, rows, loose);
  const std::vector<double> on_a = tie_all(b, a, columns, loose);
  std::vector<Leash> leashes;
  leashes.reserve(a.last() + b.last());
  for (int i = 0; i < a.last(); ++i) {
    if (i > 0) leashes.push_back({Location{i, 0}, Location::on_segment(rows[i], on_b[i])});
    for (int j = rows[i] + 1; j <= rows[i + 1]; ++j) {
      leashes.push_back({Location::on_segment(i, on_a[j]), Location{j, 0}});
    }
  }
  return leashes;
}

template std::vector<Leash> short_traversal(const Curve<2>&, const Curve<2>&, double);
template std::vector<Leash> short_traversal(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet
