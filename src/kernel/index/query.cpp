#include "kernel/index/query.h"

#include <utility>

#include "kernel/curve/sketch.h"
#include "kernel/exact/predicates.h"

namespace frechet {
namespace {

// The index is not told a search's LIMIT. It spends effort on about this many nearest rows.
constexpr size_t kExpectedNeighbours = 12;
constexpr int kOutlineVertices = 128;
// A search that meets no more sketches than this would not earn back the outline's cost.
constexpr int kSketchesBeforeOutline = 3;

// A scalar std::max with a constant compiles to a branch, which no CPU can predict here.
double positive_part(double x) {
  const TwoDoubles pair = {x, x};
  return (pair > TwoDoubles{} ? pair : TwoDoubles{})[0];
}

template <int Dim>
class Sketch {
 public:
  explicit Sketch(const IndexKey<Dim>& key) : curve_(decode(key), key.sketch_size()) {}
  const Curve<Dim>& curve() const { return curve_; }

 private:
  const Point<Dim>* decode(const IndexKey<Dim>& key) {
    key.decode_sketch(vertices_.data());
    return vertices_.data();
  }

  std::array<Point<Dim>, kSketchVertices> vertices_;
  Curve<Dim> curve_;
};

}  // namespace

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
  // How far the query's box must stick out of a curve's, and the reverse.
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
  double bound = match_ == Match::kInsideQuery ? curve_excess : query_excess;
  if (match_ == Match::kWithin || match_ == Match::kWithinUndirected) {
    double squared = std::max(squared_gap(bounds, kStart, kStart), squared_gap(bounds, kEnd, kEnd));
    if (match_ == Match::kWithinUndirected) {
      squared = std::min(
          squared, std::max(squared_gap(bounds, kStart, kEnd), squared_gap(bounds, kEnd, kStart)));
    }
    bound = std::max(std::max(bound, curve_excess),
                     std::sqrt(positive_part(squared - kUnderflowError)));
  }
  return positive_part(bound) * (1 - kSquaredDistanceError);
}

template <int Dim>
const Curve<Dim>& IndexQuery<Dim>::outline() {
  if (query_.size() <= kOutlineVertices) return query_;
  if (!outline_->curve) {
    const std::vector<int> kept = simplify(query_, kOutlineVertices);
    std::vector<Point<Dim>> vertices;
    vertices.reserve(kept.size());
    for (const int vertex : kept) vertices.push_back(query_[vertex]);
    outline_->error = simplification_error<Dim>(query_, kept, vertices);
    outline_->curve.emplace(std::move(vertices));
  }
  return *outline_->curve;
}

template <int Dim>
Candidacy IndexQuery<Dim>::test(const IndexKey<Dim>& key, double inner, double outer) {
  const double bound = lower_bound(key.bounds());
  if (bound > outer) return Candidacy::kNo;
  if (key.sketch_size() == 0) return Candidacy::kMaybe;
  // A row that shares every landmark is most likely the query itself, which is quick to recheck.
  if (bound == 0 && match_ == Match::kWithin && !std::exchange(met_twin_, true)) {
    return Candidacy::kMaybe;
  }
  const Sketch<Dim> sketch(key);
  const bool outlined = outline_->curve || ++sketches_tested_ > kSketchesBeforeOutline;
  const Curve<Dim>& query = outlined ? outline() : query_;
  const double error = next_up(key.sketch_error() + outline_->error);
  if (inner > error && holds(match_, sketch.curve(), query, next_down(inner - error))) {
    return Candidacy::kYes;
  }
  return holds(match_, sketch.curve(), query, next_up(outer + error)) ? Candidacy::kMaybe
                                                                      : Candidacy::kNo;
}

template <int Dim>
double IndexQuery<Dim>::rank(const IndexKey<Dim>& key) {
  const double bound = lower_bound(key.bounds());
  const bool full = nearest_.size() == kExpectedNeighbours;
  if (key.sketch_size() == 0 || (full && bound >= nearest_.front())) return bound;
  const Sketch<Dim> sketch(key);
  const Curve<Dim>& query = outline();
  const double error = next_up(key.sketch_error() + outline_->error);
  if (full && !holds(match_, sketch.curve(), query, next_up(nearest_.front() + error))) {
    return nearest_.front();
  }
  const double estimate = least_distance(match_, sketch.curve(), query);
  nearest_.push_back(estimate);
  std::push_heap(nearest_.begin(), nearest_.end());
  if (full) {
    std::pop_heap(nearest_.begin(), nearest_.end());
    nearest_.pop_back();
  }
  return std::max(bound, next_down(next_down(estimate) - error));
}

template class IndexQuery<2>;
template class IndexQuery<3>;

}  // namespace frechet
