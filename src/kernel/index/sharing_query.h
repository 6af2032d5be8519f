// Tests index keys for frechet_shares_path and frechet_similar, so that a scan need read only the
// rows that their keys leave in doubt. This is the filter step of filter and refine.
//
// The key of a row holds a sketch, which is within a Fréchet distance e of the row. So a path that
// the row shares at a distance d, the sketch shares at d + e, and its span on the sketch is at most
// 2e less. Searching the sketch with those looser values can rule a row out, and searching it with
// values that are as much stricter can prove a match. For frechet_similar, a key can only rule a
// row out, by showing that too much of the row or of the query is far from the other.
//
// The sketch of a ring is a ring, as it keeps both ends. But so may be the sketch of a line whose
// ends are merely close, so a closed sketch proves no match.
#pragma once

#include <vector>

#include "kernel/index/key.h"
#include "kernel/shared_paths/coverage.h"

namespace frechet {

// What is asked of a row: frechet_shares_path(row, query), frechet_shares_path(query, row) or
// frechet_similar. The values appear in query plans.
enum class SharingRelation : int32_t { kRowAlongQuery = 0, kQueryAlongRow = 1, kSimilar = 2 };
constexpr int kSharingRelationCount = 3;

// The query, cut into pieces of about equal weight (coverage.h), with a box around each. A row that
// covers a fraction of the query must come near pieces that weigh at least that fraction.
template <int Dim>
class WeighedPieces {
 public:
  WeighedPieces(const Lines<Dim>& lines, const Weights<Dim>& weights);

  // These return false only if nothing in the box, or on the curve, can cover that fraction.
  bool may_be_covered(const Box<Dim>& box, double distance, double fraction) const;
  bool may_be_covered(const Curve<Dim>& curve, double distance, double fraction) const;

 private:
  struct Piece {
    Box<Dim> box;
    // The piece's share of the query's weight.
    double share;
  };

  template <class IsNear>
  bool enough_are_near(const IsNear& is_near, double fraction) const;

  std::vector<Piece> pieces_;
};

// One query, prepared for testing many keys.
template <int Dim>
class SharingQuery {
 public:
  // The query must outlive this object. Only kSimilar needs `fraction` and the query's `weights`.
  SharingQuery(const Lines<Dim>& query, SharingRelation relation, const Sharing& sharing,
               double fraction, const Weights<Dim>* weights);

  // What a key proves of the rows beneath it. The key must have landmarks.
  Candidacy test(const IndexKey<Dim>& key);

 private:
  Candidacy test_path(const IndexKey<Dim>& key, const Curve<Dim>& sketch, double rounding);
  double span_within_a_lap() const;
  bool strays_too_far(const IndexKey<Dim>& key, const Curve<Dim>& sketch, double error) const;
  bool shares_path(const Lines<Dim>& row, const Lines<Dim>& query, const Sharing& sharing) const;
  void prepare_simplified();

  const Lines<Dim>& query_;
  SharingRelation relation_;
  Sharing sharing_;
  double fraction_;
  // Whether a line of the query may be shared for being whole, though it is short of the span.
  bool has_short_line_ = false;
  std::optional<WeighedPieces<Dim>> pieces_;
  // The query with fewer vertices, once enough sketches have been met to pay for that.
  int sketches_met_ = 0;
  std::optional<Curve<Dim>> simplified_curve_;
  std::optional<Lines<Dim>> simplified_;
  double simplified_error_ = 0;
};

extern template class WeighedPieces<2>;
extern template class WeighedPieces<3>;
extern template class SharingQuery<2>;
extern template class SharingQuery<3>;

}  // namespace frechet
