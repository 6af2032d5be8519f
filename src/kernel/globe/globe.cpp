// Prepares the 3D versions of a curve on the globe. Most curves are split at once. A sparse one
// keeps its given vertices, and builds each version when it is first asked for.
#include "kernel/globe/globe.h"

#include "kernel/base/interrupt.h"
#include "kernel/exact/predicates.h"

namespace frechet {
namespace {

// One spare vertex is allocated for this many given ones. That is room to split the few long edges
// of a recorded track without a second allocation.
constexpr int kVerticesPerSpare = 16;

std::vector<Point<3>> moved_onto_sphere(std::vector<Point<3>> vertices) {
  for (Point<3>& vertex : vertices) {
    vertex = scaled_to(vertex, kMeanRadius);
    poll_interrupt(1);
  }
  return vertices;
}

}  // namespace

GlobeCurve::GlobeCurve(const Point<2>* degrees, int count)
    : given_(earth_centred(degrees, count, count / kVerticesPerSpare)), edges_(given_) {
  // A sparse curve is left unsplit. A track with only a few long edges costs less to split now than
  // to prepare twice.
  if (edges_.added_vertices(0) > 3 * count + 32) return;
  fully_split_.emplace(edges_.split(std::exchange(given_, {}), 0));
}

const Curve<3>& GlobeCurve::version(Surface surface, int skipped_halvings) const {
  const auto known = versions_.find({surface, skipped_halvings});
  if (known != versions_.end()) return known->second;
  std::vector<Point<3>> vertices =
      fully_split_
          ? std::vector<Point<3>>(fully_split_->data(), fully_split_->data() + fully_split_->size())
          : edges_.split(given_, skipped_halvings);
  if (surface == Surface::kSphere) vertices = moved_onto_sphere(std::move(vertices));
  return versions_.try_emplace({surface, skipped_halvings}, std::move(vertices)).first->second;
}

Approximation<3> GlobeCurve::approximation(Surface surface, int skipped_halvings) const {
  if (fully_split_) return {surface == Surface::kSphere ? on_sphere() : *fully_split_};
  return {version(surface, std::min(skipped_halvings, edges_.most_halvings())),
          edges_.sag(skipped_halvings)};
}

int GlobeCurve::approximation_size(int skipped_halvings) const {
  return fully_split_ ? 0
                      : static_cast<int>(given_.size()) + edges_.added_vertices(skipped_halvings);
}

// With this many vertices, the sag is usually a fraction of the error of an index key's sketch.
int GlobeCurve::most_approximation_vertices() const {
  return 2 * static_cast<int>(given_.size()) + kApproximationVertices;
}

Approximation<3> GlobeCurve::approximation_for(int wanted) const {
  if (fully_split_) return {*fully_split_};
  const int limit =
      3 * static_cast<int>(given_.size()) <= wanted ? wanted : most_approximation_vertices();
  int skipped_halvings = edges_.most_halvings();
  while (skipped_halvings > 0 && approximation_size(skipped_halvings - 1) <= limit)
    --skipped_halvings;
  return approximation(Surface::kEllipsoid, skipped_halvings);
}

Point<2> GlobeCurve::degrees_at(double position) const {
  return degrees_of(on_ellipsoid().at(position));
}

size_t GlobeCurve::allocated_bytes() const {
  constexpr size_t kSurfaces = 2;
  if (fully_split_) return kSurfaces * fully_split_->allocated_bytes() + edges_.allocated_bytes();
  // A curve has about one box for every kFanout - 1 vertices, and pads itself if it is short.
  const auto curve_bytes = [](size_t size) {
    return sizeof(Curve<3>) +
           (size + kFanout) * (sizeof(Point<3>) + sizeof(Box<3>) / (kFanout - 2));
  };
  size_t bytes = given_.capacity() * sizeof(Point<3>) + edges_.allocated_bytes() +
                 curve_bytes(most_approximation_vertices());
  for (const int skipped_halvings : kSkippedHalvingsByRound)
    bytes += kSurfaces * curve_bytes(approximation_size(skipped_halvings));
  return bytes;
}

bool too_far_apart(const Point<3>& p, const Point<3>& q, double metres) {
  return !Predicates<3>::points_within(p, q, Radius(chord_upper_bound(metres)));
}

}  // namespace frechet
