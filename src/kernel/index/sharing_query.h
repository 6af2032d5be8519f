// Shared paths with one query, against the keys of the index.
//
// A sketch is within e of its row. So a path that the row shares at a distance d, the sketch shares
// at d + e, and its span on the sketch is at most 2e less. The sketch of a ring is a ring, as it
// keeps both ends, but so may be that of a line whose ends are merely close.
#pragma once

#include <vector>

#include "kernel/index/key.h"
#include "kernel/shared_paths/coverage.h"

namespace frechet {

// The values appear in query plans.
enum class SharingRelation : int32_t { kRowAlongQuery = 0, kQueryAlongRow = 1, kSimilar = 2 };
constexpr int kSharingRelationCount = 3;

// The query in pieces of about equal weight. Whatever covers it comes near enough of them.
template <int Dim>
class Pieces {
 public:
  Pieces(const Lines<Dim>& lines, const Weights<Dim>& weights);

  bool may_be_covered(const Box<Dim>& box, double distance, double fraction) const;
  bool may_be_covered(const Curve<Dim>& curve, double distance, double fraction) const;

 private:
  struct Piece {
    Box<Dim> box;
    double share;
  };

  template <class IsNear>
  bool enough_are(const IsNear& is_near, double fraction) const;

  std::vector<Piece> pieces_;
};

template <int Dim>
class SharingQuery {
 public:
  // Borrows the lines. Only kSimilar needs a fraction, and the query's weights.
  SharingQuery(const Lines<Dim>& query, SharingRelation relation, const Sharing& sharing,
               double fraction, const Weights<Dim>* weights);

  // Requires a key with landmarks.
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
  std::optional<Pieces<Dim>> pieces_;
  // The query with fewer vertices, once enough sketches have been met to pay for that.
  int sketches_met_ = 0;
  std::optional<Curve<Dim>> simplified_curve_;
  std::optional<Lines<Dim>> simplified_;
  double simplified_error_ = 0;
};

extern template class Pieces<2>;
extern template class Pieces<3>;
extern template class SharingQuery<2>;
extern template class SharingQuery<3>;

}  // namespace frechet
