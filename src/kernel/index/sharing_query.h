// Tests index keys for frechet_shares_path and frechet_similar, so that a scan need read only the
// rows that their keys leave in doubt. This is the filter step of filter and refine.
//
// A key's sketch is a summary of its row, so sharing_bounds.h does the work.
#pragma once

#include <memory>

#include "kernel/index/key.h"
#include "kernel/index/sharing_bounds.h"

namespace frechet {

// One query, prepared for testing many keys.
template <int Dim>
class SharingQuery {
 public:
  // The query and its weights must outlive this object. Only kSimilar needs `fraction` and
  // `weights`.
  SharingQuery(const Lines<Dim>& query, SharingRelation relation, const Sharing& sharing,
               double fraction, const Weights<Dim>* weights);

  // What a key proves of the rows beneath it. The key must have landmarks.
  Candidacy test(const IndexKey<Dim>& key);

 private:
  // These are made for the first key whose box is near the query's.
  struct Prepared {
    explicit Prepared(const SharingQuery& owner);

    Summary<Dim> summary;
    SharingBounds<Dim> bounds;
  };

  bool sticks_out(const IndexKey<Dim>& key, double rounding) const;
  const Summary<Dim>& summary_of(const IndexKey<Dim>& key);
  void refine(const IndexKey<Dim>& key, const VertexRange& range);

  const Lines<Dim>& query_;
  SharingRelation relation_;
  Sharing sharing_;
  double fraction_;
  const Weights<Dim>* weights_;
  // The query's box, grown by the distance.
  Box<Dim> near_;
  std::unique_ptr<Prepared> prepared_;
  Summary<Dim> row_;
};

extern template class SharingQuery<2>;
extern template class SharingQuery<3>;

}  // namespace frechet
