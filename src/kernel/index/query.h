// One query curve against the keys of the index.
//
// Every kind of match obeys the triangle inequality in the indexed curve. So if a sketch is within
// e of its row, a sketch that matches at d - e proves a match at d, and one that fails at d + e
// rules it out.
#pragma once

#include <memory>
#include <optional>
#include <queue>
#include <tuple>

#include "kernel/index/key.h"
#include "kernel/measure/relation.h"
#include "kernel/simplify/douglas_peucker.h"

namespace frechet {

// A query, simplified on first use. Comparing a sketch with it is several times faster.
template <int Dim>
struct SimplifiedQuery {
  static constexpr int kVertices = 128;
  // A search that meets no more sketches than this would not earn back the outline's cost.
  static constexpr int kSketchesBefore = 3;

  // The query must always be the same. A short one is its own outline.
  const Curve<Dim>& of(const Curve<Dim>& query) {
    if (query.size() <= kVertices) return query;
    if (!curve) std::tie(curve, error) = simplified_with_error(query, kVertices);
    return *curve;
  }
  // The same once it pays, and the query until then. `error` holds for either.
  const Curve<Dim>& for_next_sketch(const Curve<Dim>& query, int& sketches_tested) {
    return curve || ++sketches_tested > kSketchesBefore ? of(query) : query;
  }

  std::optional<Curve<Dim>> curve;
  double error = 0;
};

template <int Dim>
class IndexQuery {
 public:
  // Borrows the curve. Searches for one curve may share its outline.
  IndexQuery(
      const Curve<Dim>& query, CurveRelation relation,
      std::shared_ptr<SimplifiedQuery<Dim>> simplified = std::make_shared<SimplifiedQuery<Dim>>())
      : query_(query),
        relation_(relation),
        landmarks_(landmarks_of(query)),
        simplified_(std::move(simplified)) {}

  CurveRelation relation() const { return relation_; }

  // No curve within the bounds matches at a smaller distance. O(1).
  double lower_bound(const KeyBounds<Dim>& bounds) const;

  // kYes if the row matches at `inner`; kNo if nothing beneath the key matches at `outer`.
  Candidacy test(const IndexKey<Dim>& key, double inner, double outer);

  // A lower bound for a nearest-neighbour search, tightened by the sketch where that is likely to
  // save reading the row before the `wanted` >= 1 nearest are found.
  double rank(const IndexKey<Dim>& key, size_t wanted);

 private:
  bool is_first_twin(double bound);
  void note_neighbour(double upper_bound, size_t wanted);
  double squared_gap(const KeyBounds<Dim>& bounds, Landmark theirs, Landmark ours) const;

  const Curve<Dim>& query_;
  CurveRelation relation_;
  std::array<double, kLandmarkCount * Dim> landmarks_;
  std::shared_ptr<SimplifiedQuery<Dim>> simplified_;
  int sketches_tested_ = 0;
  bool met_twin_ = false;
  // How far at most the nearest rows that rank() has met seem to be. No answer depends on it.
  std::priority_queue<double> nearest_;
};

extern template class IndexQuery<2>;
extern template class IndexQuery<3>;

}  // namespace frechet
