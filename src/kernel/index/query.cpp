// Bounds a row's distance from the query by the landmarks of its key, and then by decisions on its
// sketch. A rank is found by an exponential search and bisection over such decisions.
#include "kernel/index/query.h"

#include <utility>

#include "kernel/curve/scan.h"
#include "kernel/exact/predicates.h"

namespace frechet {
namespace {

// Ranks are this precise, relative to their size. Finer ones cost more than the reads they save.
constexpr double kRankTolerance = 0.02;
// The least step of the search for a rank, as a share of the query's diagonal. It keeps that search
// short where the bound and the error are almost 0.
constexpr double kLeastRankStep = 1.0 / 65536;
constexpr int kMostRankDecisions = 24;

// A scalar std::max with a constant compiles to a branch, which no CPU can predict here.
double positive_part(double x) {
  const TwoDoubles pair = {x, x};
  return (pair > TwoDoubles{} ? pair : TwoDoubles{})[0];
}

template <int Dim>
bool vertices_are_near(const Curve<Dim>& from, const Curve<Dim>& to, double distance) {
  const Radius radius(distance);
  return std::all_of(from.data(), from.data() + from.size(), [&](const Point<Dim>& vertex) {
    return scans<Dim>.touches(to, 0, to.last(), vertex, radius);
  });
}

}  // namespace

// Returns the squared distance from one of the query's landmarks to the range of one of the key's.
template <int Dim>
inline double IndexQuery<Dim>::squared_gap(const KeyBounds<Dim>& bounds, Landmark theirs,
                                           Landmark ours) const {
  double sum = 0;
  for (int d = 0; d < Dim; ++d) {
    const double value = landmarks_[ours * Dim + d];
    const double gap = positive_part(
        std::max(bounds.low[theirs * Dim + d] - value, value - bounds.high[theirs * Dim + d]));
    sum += gap * gap;
  }
  return sum;
}

template <int Dim>
double IndexQuery<Dim>::lower_bound(const KeyBounds<Dim>& bounds) const {
  // These are how far the query's box must stick out of a row's box, and the reverse.
  double query_excess = -kInfinity;
  double curve_excess = -kInfinity;
#pragma GCC unroll 3
  for (int d = 0; d < Dim; ++d) {
    const int low = kLowCorner * Dim + d;
    const int high = kHighCorner * Dim + d;
    query_excess = std::max(query_excess, std::max(bounds.low[low] - landmarks_[low],
                                                   landmarks_[high] - bounds.high[high]));
    curve_excess = std::max(curve_excess, std::max(landmarks_[low] - bounds.high[low],
                                                   bounds.low[high] - landmarks_[high]));
  }
  double bound = relation_ == CurveRelation::kInsideQuery ? curve_excess : query_excess;
  if (relation_ == CurveRelation::kWithin || relation_ == CurveRelation::kWithinUndirected) {
    double squared = std::max(squared_gap(bounds, kStart, kStart), squared_gap(bounds, kEnd, kEnd));
    if (relation_ == CurveRelation::kWithinUndirected) {
      squared = std::min(
          squared, std::max(squared_gap(bounds, kStart, kEnd), squared_gap(bounds, kEnd, kStart)));
    }
    bound = std::max(std::max(bound, curve_excess),
                     std::sqrt(positive_part(squared - kUnderflowError)));
  }
  return positive_part(bound) * (1 - kSquaredDistanceError);
}

// The first row that shares every landmark with the query is most likely the query itself. That is
// quick to recheck, and not worth simplifying the query for. This returns true at most once.
template <int Dim>
bool IndexQuery<Dim>::is_first_likely_copy(double bound) {
  return bound == 0 && relation_ == CurveRelation::kWithin &&
         !std::exchange(met_likely_copy_, true);
}

template <int Dim>
Candidacy IndexQuery<Dim>::test(const IndexKey<Dim>& key, double inner, double outer) {
  const double bound = lower_bound(key.bounds());
  if (bound > outer) return Candidacy::kNo;
  if (key.sketch_size() == 0 || is_first_likely_copy(bound)) return Candidacy::kMaybe;
  const Curve<Dim>& query = simplified_->for_next_sketch(query_, sketches_tested_);
  for (const Detail detail : {Detail::kCoarse, Detail::kFine}) {
    const Sketch<Dim> sketch(key, detail);
    const double error = next_up(key.sketch_error(detail) + simplified_->error);
    if (inner > error &&
        relation_holds(relation_, sketch.curve(), query, next_down(inner - error))) {
      return Candidacy::kYes;
    }
    if (!relation_holds(relation_, sketch.curve(), query, next_up(outer + error)))
      return Candidacy::kNo;
    if (!key.has_fine_sketch()) break;
  }
  return Candidacy::kMaybe;
}

template <int Dim>
void IndexQuery<Dim>::note_neighbour(double upper_bound, size_t wanted) {
  nearest_.push(upper_bound);
  if (nearest_.size() > wanted) nearest_.pop();
}

template <int Dim>
double IndexQuery<Dim>::rank(const IndexKey<Dim>& key, size_t wanted) {
  const double bound = lower_bound(key.bounds());
  // No wanted row is likely to be farther than this.
  const double farthest_wanted = nearest_.size() >= wanted ? nearest_.top() : kInfinity;
  if (key.sketch_size() == 0 || bound >= farthest_wanted) return bound;
  const Sketch<Dim> sketch(key);
  // Different routes between the same terminals can share their landmarks too, so the sketch is
  // checked.
  if (is_first_likely_copy(bound) &&
      vertices_are_near(sketch.curve(), query_, key.sketch_error())) {
    note_neighbour(0, wanted);
    return 0;
  }
  const Curve<Dim>& query = simplified_->of(query_);
  const double error = next_up(key.sketch_error() + simplified_->error);
  const auto sketch_within = [&](double distance) {
    return relation_holds(relation_, sketch.curve(), query, distance);
  };
  double high = next_up(farthest_wanted + error);
  if (farthest_wanted < kInfinity && !sketch_within(high)) return farthest_wanted;

  // The landmarks' bound is often nearly the distance, so gallop up from it, and then bisect.
  double low = bound;
  double step = std::sqrt(squared_span(query.box(), query.box())) * kLeastRankStep;
  for (int turn = 0; turn < kMostRankDecisions; ++turn) {
    const double tolerance = low * kRankTolerance + error / 2;
    if (high <= low + tolerance) break;
    step = std::max(tolerance, 4 * step);
    const double middle = std::min(low + step, (low + high) / 2);
    (sketch_within(middle) ? high : low) = middle;
  }
  note_neighbour(high + error, wanted);
  return std::max(bound, next_down(low - error));
}

template class IndexQuery<2>;
template class IndexQuery<3>;

}  // namespace frechet
