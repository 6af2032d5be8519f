// Splits long edges by recursive bisection, and bounds how far they sag.
//
// The bounds rest on one picture. Normals on a great circle belong to points in a plane through the
// centre. Dividing by the semi-axes a, a and b turns the ellipsoid into the unit sphere, and so
// turns an edge into an arc of a unit circle.
#include "kernel/globe/long_edges.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vector_clones.h"

namespace frechet {
namespace {

// Within about 6 m of the antipode, rounding alone would turn an edge's great circle by
// centimetres.
constexpr double kAntipodalGap = 1e-6;

Point<3> halfway(const Point<3>& u, const Point<3>& v) { return scaled_to(vector_sum(u, v), 1); }

// Returns the first vertex from `from` on at which a long edge starts, or else `last`. Most blocks
// of a recorded track have none, which a loop without branches shows in vector instructions.
FRECHET_VECTOR_CLONES int next_long_edge(const Point<3>* vertices, int from, int last) {
  constexpr int kBlock = 32;
  if (is_long_edge(vertices[from], vertices[from + 1])) return from;
  for (; from + kBlock <= last; from += kBlock) {
    const Point<3>* block = vertices + from;
    int64_t long_edges = 0;
    for (int k = 0; k < kBlock; ++k)
      long_edges += static_cast<int64_t>(is_long_edge(block[k], block[k + 1]));
    if (long_edges > 0) break;
  }
  while (from < last && !is_long_edge(vertices[from], vertices[from + 1])) ++from;
  return from;
}

// Returns the length of the edge that starts at `vertex`, on the sphere of the mean radius. It is
// the same in both directions.
double arc_length(const std::vector<Point<3>>& vertices, int vertex) {
  const Point<3> u = unit_normal(vertices[vertex]);
  const Point<3> v = unit_normal(vertices[vertex + 1]);
  if (squared_norm(vector_sum(u, v)) < kAntipodalGap * kAntipodalGap) {
    throw GlobeFault{GlobeFault::kAntipodalEdge, vertex};
  }
  return arc_of_chord(kMeanRadius * distance_between(u, v));
}

int halvings_of(double arc) {
  // The ellipsoid's radius of curvature exceeds the mean radius by at most 0.45%.
  const double length = 1.005 * arc;
  int count = 1;
  while (length > kLongestPiece * (1 << count)) ++count;
  return count;
}

// A piece is halved this often in one go.
constexpr int kBatchDepth = 6;

// Does what write_halves() does at kBatchDepth, but breadth first. The points of one level do not
// wait for each other, so their roots and divisions run in vector instructions.
FRECHET_VECTOR_CLONES void write_batch(const Point<3>& u, const Point<3>& v, Point<3>* out) {
  constexpr int kPieces = 1 << kBatchDepth;
  std::array<Point<3>, kPieces + 1> normals;
  normals.front() = u;
  normals.back() = v;
#pragma GCC unroll 6
  for (int step = kPieces / 2; step > 0; step /= 2) {
    for (int k = step; k < kPieces; k += 2 * step)
      normals[k] = halfway(normals[k - step], normals[k + step]);
  }
  for (int k = 1; k < kPieces; ++k) out[k - 1] = point_with_normal(normals[k]);
}

// Writes the 2^depth - 1 points strictly between two unit normals.
void write_halves(const Point<3>& u, const Point<3>& v, int depth, Point<3>* out) {
  if (depth == 0) return;
  if (depth == kBatchDepth) return write_batch(u, v, out);
  const Point<3> middle = halfway(u, v);
  const int before = (1 << (depth - 1)) - 1;
  write_halves(u, middle, depth - 1, out);
  out[before] = point_with_normal(middle);
  write_halves(middle, v, depth - 1, out + before + 1);
}

// Whether halving the piece from p to q might give a vertex outside a box that contains both.
//
// Such a vertex is a point of the chord, scaled from the centre by a factor from 1 to
// 1 / sqrt(1 - x), where x is the square of half the unit circle's chord. For x up to 1 / 2 that is
// at most 1 + x / 2 + x^2. Also, a coordinate is a sinusoid of the angle t, so it peaks inside the
// piece only if its lower end exceeds its higher one times cos t = 1 - 2x. If not, a vertex 248 m
// or more from the ends falls short by far more than rounding. Each axis is rounded relative to its
// own size, so an edge along the equator is not searched for a Z other than 0.
bool may_leave(const Box<3>& box, const Point<3>& p, const Point<3>& q) {
  constexpr double kPolarRadius = kEquatorialRadius * (1 - kFlattening);
  const double x = squared_distance(p, q) * (1 / (4 * kPolarRadius * kPolarRadius));
  if (x > 0.5) return true;
  const double factor = 1 + x / 2 + x * x;
  const double cosine = 1 - 2 * x;
  for (int d = 0; d < 3; ++d) {
    const double low = std::min(p[d], q[d]);
    const double high = std::max(p[d], q[d]);
    const double size = std::max(-low, high);
    const double slack = size * kSplitVertexError + kSplitVertexUnderflow;
    if (low + slack > high * cosine && high * factor + slack > box.high[d] && size > 0) return true;
    if (high - slack < low * cosine && low * factor - slack < box.low[d] && size > 0) return true;
  }
  return false;
}

}  // namespace

LongEdges::LongEdges(const std::vector<Point<3>>& given) {
  const int last = static_cast<int>(given.size()) - 1;
  for (int from = 0; from < last;) {
    const int vertex = next_long_edge(given.data(), from, last);
    poll_interrupt(1 + vertex - from);
    if (vertex == last) break;
    const double arc = arc_length(given, vertex);
    const int halvings = halvings_of(arc);
    edges_.push_back({vertex, vertex + added_, halvings, static_cast<float>(arc / kMeanRadius)});
    most_halvings_ = std::max(most_halvings_, halvings);
    added_ += (1 << halvings) - 1;
    if (last + added_ >= kMaxVertices) throw GlobeFault{GlobeFault::kTooManyPieces, vertex};
    from = vertex + 1;
  }
}

int LongEdges::added_vertices(int skipped_halvings) const {
  if (skipped_halvings == 0) return added_;
  int count = 0;
  for (const Edge& edge : edges_) count += (1 << edge.depth(skipped_halvings)) - 1;
  return count;
}

std::vector<Point<3>> LongEdges::split(std::vector<Point<3>> given, int skipped_halvings) const {
  int end = static_cast<int>(given.size());
  int shift = added_vertices(skipped_halvings);
  given.reserve(end + shift);
  given.resize(end + shift);
  Point<3>* vertices = given.data();
  // This works from the back, so that no vertex is overwritten before it has moved.
  for (auto edge = edges_.rbegin(); shift > 0; ++edge) {
    const int depth = edge->depth(skipped_halvings);
    if (depth == 0) continue;
    const int next = edge->vertex + 1;
    poll_interrupt((end - next) + (1 << depth));
    std::copy_backward(vertices + next, vertices + end, vertices + end + shift);
    const Point<3> arrival = unit_normal(vertices[next + shift]);
    shift -= (1 << depth) - 1;
    write_halves(unit_normal(vertices[next - 1]), arrival, depth, vertices + next + shift);
    end = next;
  }
  return given;
}

// A polyline inscribed in a unit arc of angle t <= pi projects onto the chord without moving back,
// by at most 1 - cos(t / 2) <= t^2 / 8. With n the angle between the normals, t <= n a / b, and the
// way back to the ellipsoid stretches by at most a: 6,422 km times n^2 / 8. On the sphere, t <= n
// (a / b)^2 gives 6,458 km. A piece that can be halved has a bound of over 4 mm, so the 0.6% to
// spare covers the rounding of the angle, and the nanometres by which vertices are off.
double LongEdges::sag(int skipped_halvings) const {
  constexpr double kRadius = 6.5e6;
  if (skipped_halvings == 0) return 0;
  double angle = 0;
  for (const Edge& edge : edges_) {
    angle = std::max(angle, double{edge.angle} / (1 << edge.depth(skipped_halvings)));
  }
  return kRadius * angle * angle / 8;
}

Box<3> LongEdges::box(const std::vector<Point<3>>& given) const {
  struct End {
    Point<3> point;
    Point<3> normal;
  };
  struct Piece {
    End from;
    End to;
  };
  auto box = Box<3>::around(given.front());
  for (const Point<3>& vertex : given) box.extend(Box<3>::around(vertex));
  // The search is breadth first, so that the box is nearly final before any piece is halved many
  // times.
  std::vector<Piece> pieces;
  std::vector<Piece> halves;
  pieces.reserve(8);
  halves.reserve(8);
  for (const Edge& edge : edges_) {
    const Point<3>& p = given[edge.vertex];
    const Point<3>& q = given[edge.vertex + 1];
    poll_interrupt(4);
    if (!may_leave(box, p, q)) continue;
    pieces.assign(1, {{p, unit_normal(p)}, {q, unit_normal(q)}});
    for (int depth = 0; depth < edge.halvings; ++depth) {
      halves.clear();
      for (const auto& [from, to] : pieces) {
        if (!may_leave(box, from.point, to.point)) continue;
        const Point<3> normal = halfway(from.normal, to.normal);
        const End middle = {point_with_normal(normal), normal};
        box.extend(Box<3>::around(middle.point));
        halves.push_back({from, middle});
        halves.push_back({middle, to});
      }
      poll_interrupt(static_cast<int64_t>(4 * pieces.size()));
      pieces.swap(halves);
    }
  }
  return box;
}

double LongEdges::original_position(double position) const {
  const auto next =
      std::upper_bound(edges_.begin(), edges_.end(), position,
                       [](double value, const Edge& edge) { return value < edge.first_piece; });
  if (next == edges_.begin()) return position;
  const Edge& edge = next[-1];
  const int pieces = 1 << edge.halvings;
  const double along = position - edge.first_piece;
  return along < pieces ? edge.vertex + along / pieces : (edge.vertex + 1) + (along - pieces);
}

}  // namespace frechet
