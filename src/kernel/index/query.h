// Tests one query curve against the keys of the index, for range and nearest-neighbour searches.
//
// A key's landmarks give a lower bound on the distance, which rules out most keys. The sketch
// settles most of the rest, because every CurveRelation obeys the triangle inequality in the
// indexed curve. If a sketch is within e of its row, a sketch that matches at d - e proves a match
// at d, and one that fails at d + e rules it out.
#pragma once

#include <memory>
#include <optional>
#include <queue>
#include <tuple>

#include "kernel/index/key.h"
#include "kernel/measure/relation.h"
#include "kernel/simplify/douglas_peucker.h"

namespace frechet {

// An approximation of a query, made on first use. A sketch is compared with it several times faster
// than with the query.
template <int Dim>
struct SimplifiedQuery {
  static constexpr int kVertices = 128;
  // A search that meets no more sketches than this would not earn back the cost of simplifying.
  static constexpr int kSketchesBefore = 3;

  // Returns the approximation, or the query itself if that is short. Every call must pass the same
  // query.
  const Curve<Dim>& of(const Curve<Dim>& query) {
    if (query.size() <= kVertices) return query;
    if (!curve) std::tie(curve, error) = simplified_with_error(query, kVertices);
    return *curve;
  }
  // Returns the query for the first few sketches, and the approximation once that pays or exists.
  // `error` is right for whichever was returned.
  const Curve<Dim>& for_next_sketch(const Curve<Dim>& query, int& sketches_tested) {
    return curve || ++sketches_tested > kSketchesBefore ? of(query) : query;
  }

  std::optional<Curve<Dim>> curve;
  double error = 0;
};

template <int Dim>
class IndexQuery {
 public:
  // Borrows the curve. Searches for the same curve may share its approximation.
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

  // kYes proves that the row matches at the distance `inner`. kNo proves that nothing beneath the
  // key matches at `outer`. The two differ where the caller's distance or query has an error of its
  // own.
  Candidacy test(const IndexKey<Dim>& key, double inner, double outer);

  // Returns a lower bound on the distance, for a nearest-neighbour search. The sketch tightens it
  // where that is likely to save reading the row before the `wanted` >= 1 nearest are found.
  double rank(const IndexKey<Dim>& key, size_t wanted);

 private:
  bool is_first_likely_copy(double bound);
  void note_neighbour(double upper_bound, size_t wanted);
  double squared_gap(const KeyBounds<Dim>& bounds, Landmark theirs, Landmark ours) const;

  const Curve<Dim>& query_;
  CurveRelation relation_;
  std::array<double, kLandmarkCount * Dim> landmarks_;
  std::shared_ptr<SimplifiedQuery<Dim>> simplified_;
  int sketches_tested_ = 0;
  bool met_likely_copy_ = false;
  // Estimated upper bounds on the distances of the nearest rows that rank() has met. They steer its
  // effort, and no answer depends on them.
  std::priority_queue<double> nearest_;
};

extern template class IndexQuery<2>;
extern template class IndexQuery<3>;

}  // namespace frechet
