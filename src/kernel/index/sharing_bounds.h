// Settles frechet_shares_path and frechet_similar for most pairs from their summaries alone. One
// query is prepared, and tested against many rows.
//
// Let the errors of the two summaries add up to e. A path that the originals share at a distance d,
// the summaries share at d + e, and one that the summaries share at d - e, the originals share at
// d. Its span differs by at most twice the error of the measured side. So an outer bound on the
// paths at the looser values can rule a row out, and an inner bound at the stricter values can
// prove a match. A sieve (sieve.h) goes first, and a sweep (path_sweep.h) gives both bounds.
#pragma once

#include <memory>

#include "kernel/index/operator_box.h"
#include "kernel/index/path_sweep.h"
#include "kernel/index/sieve.h"

namespace frechet {

// What is asked of a row: frechet_shares_path(row, query), frechet_shares_path(query, row) or
// frechet_similar. The values appear in query plans.
enum class SharingRelation : int32_t { kRowAlongQuery = 0, kQueryAlongRow = 1, kSimilar = 2 };
constexpr int kSharingRelationCount = 3;

// The answers kYes and kNo are those of SharedPaths::any() and is_covered() on the originals.
template <int Dim>
class SharingBounds {
 public:
  // Borrows the query, which must hide no gaps. Only kSimilar needs `fraction`, and a query with
  // weights. A row needs none, but fewer rows stay in doubt if they have them.
  SharingBounds(const Summary<Dim>& query, SharingRelation relation, const Sharing& sharing,
                double fraction);

  // Returns false only if no row inside the box matches.
  bool may_match(const Box<Dim>& box);
  // Returns false only if the row does not match. This is the first step of test(), and several
  // times cheaper.
  bool may_match(const Summary<Dim>& row);
  Candidacy test(const Summary<Dim>& row);
  // After may_match() has passed a row, all its shared paths lie between these vertices. Unless
  // they are its ends, the stretch between them is not followed whole.
  VertexRange range_in_doubt(const Summary<Dim>& row) const;

 private:
  enum class Measured : uint8_t { kRow, kQuery };

  // A range of the query's segments that may be near a block of the row.
  struct NearRange {
    int block;
    int first;
    int last;
  };

  Sieve<Dim> make_sieve(SieveFor purpose) const;
  bool are_enough(const Pieces& near) const;
  bool is_long_enough(int pieces) const;
  bool has_long_run(const Pieces& near) const;
  bool advances_enough(int first, int end) const;
  double least_span_on(const Summary<Dim>& row, Measured side) const;
  double outer_span(const Summary<Dim>& row, Measured measured) const;
  Pieces keep_long_visits(const Summary<Dim>& row);
  bool strays_too_far();
  bool list_near_blocks();
  void transpose_near_blocks();
  const std::vector<Stretch>* sweep(Measured measured, Bound bound, double resolution,
                                    int first_segment, double most_unshared);
  Candidacy test_path(Measured measured);
  Candidacy test_coverages();
  bool settles_coverage(Measured measured, Bound bound);

  SharingRelation relation_;
  Sharing sharing_;
  double fraction_;
  SweptSummary<Dim> query_;
  // The margin for rounding on the query, and on both it and the latest row.
  double query_rounding_;
  double rounding_ = 0;
  // A lower bound on the span of each line of the query.
  double least_query_span_;
  Sieve<Dim> sieve_;
  // On the globe, boxes have a sieve of their own, which is made for the first one.
  std::unique_ptr<Sieve<Dim>> box_sieve_;

  // The rest is about the latest row.
  SweptSummary<Dim> row_;
  // Whatever counts has a stretch of the query that is this long.
  double least_query_length_ = 0;
  std::vector<Pieces> near_pieces_;
  // How many pieces are near a visit that is long enough for a path.
  int kept_pieces_ = 0;
  std::vector<Stretch> visits_;
  NearBlocks near_row_;
  NearBlocks near_query_;
  std::vector<NearRange> near_ranges_;
  PathSweep<Dim> sweep_;
};

extern template class SharingBounds<2>;
extern template class SharingBounds<3>;

}  // namespace frechet
