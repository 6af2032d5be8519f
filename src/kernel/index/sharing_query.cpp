// The tests of a key, from the cheapest on: its box, its sketch, and its fine sketch.
#include "kernel/index/sharing_query.h"

#include "kernel/base/margins.h"

namespace frechet {
namespace {

// With an error under this share of the distance, a finer sketch would settle few more rows.
constexpr double kSmallError = 0.15;

}  // namespace

template <int Dim>
SharingQuery<Dim>::SharingQuery(const Lines<Dim>& query, SharingRelation relation,
                                const Sharing& sharing, double fraction,
                                const Weights<Dim>* weights)
    : query_(query),
      relation_(relation),
      sharing_(sharing),
      fraction_(fraction),
      weights_(weights) {
  sharing_.distance = std::min(sharing.distance, kMaxDistance);
  near_ = query.curve().box().grown(sharing_.distance);
}

template <int Dim>
SharingQuery<Dim>::Prepared::Prepared(const SharingQuery& owner)
    : summary(owner.query_, owner.sharing_.distance, owner.weights_),
      bounds(summary, owner.relation_, owner.sharing_, owner.fraction_) {}

// Whether the row leaves the query's box so far that it cannot be covered. The row weighs no more
// than its length. A part of it whose ends are s apart weighs at least s - 3 distance, as the steps
// that lie wholly in it reach that far. The row must be a single line that comes near the query.
template <int Dim>
bool SharingQuery<Dim>::sticks_out(const IndexKey<Dim>& key, double rounding) const {
  const Box<Dim> low = key.bounds().range_of(kLowCorner);
  const Box<Dim> high = key.bounds().range_of(kHighCorner);
  const double loss = 3 * sharing_.distance + 4 * rounding;
  double unshared = 0;
  for (int d = 0; d < Dim; ++d) {
    unshared = std::max(unshared, std::max(near_.low[d] - low.high[d] - loss, 0.0) +
                                      std::max(high.low[d] - near_.high[d] - loss, 0.0));
  }
  return unshared > (1 - fraction_ + kCoverageFilterMargin) * key.length();
}

// The sketch of a ring is closed, as it keeps both ends.
template <int Dim>
const Summary<Dim>& SharingQuery<Dim>::summary_of(const IndexKey<Dim>& key) {
  row_.vertices.resize(key.sketch_size());
  key.decode_sketch(row_.vertices.data());
  row_.error = key.sketch_error();
  row_.box = key.bounds().enclosure();
  row_.hides_gaps = key.bounds().row_kinds != kCurves;
  row_.may_have_rings = row_.vertices.front() == row_.vertices.back();
  row_.most_length = key.length() + 2 * key.sketch_size() * key.vertex_error();
  return row_;
}

// Replaces the vertices of the latest summary by a range of the fine sketch.
template <int Dim>
void SharingQuery<Dim>::refine(const IndexKey<Dim>& key, const VertexRange& range) {
  std::vector<Point<Dim>>& vertices = row_.vertices;
  vertices.resize(key.sketch_size(Detail::kFine));
  row_.most_length = key.length() + 2 * key.sketch_size(Detail::kFine) * key.vertex_error();
  row_.error = key.sketch_error(Detail::kFine);
  vertices.resize(key.decode_fine_part(vertices.data(), range.first, range.last) - vertices.data());
}

template <int Dim>
Candidacy SharingQuery<Dim>::test(const IndexKey<Dim>& key) {
  const Box<Dim> box = key.bounds().enclosure();
  // This exceeds what SharedPaths allows for rounding.
  const double rounding =
      (std::min(box.magnitude(), kMaxCoordinate) + near_.magnitude()) * kSharingFilterMargin +
      kSharingFilterUnderflow;
  for (int d = 0; d < Dim; ++d) {
    if (std::max(box.low[d] - near_.high[d], near_.low[d] - box.high[d]) > rounding)
      return Candidacy::kNo;
  }
  if (relation_ == SharingRelation::kSimilar && key.bounds().row_kinds == kCurves &&
      sticks_out(key, rounding)) {
    return Candidacy::kNo;
  }
  if (!prepared_) prepared_ = std::make_unique<Prepared>(*this);
  SharingBounds<Dim>& bounds = prepared_->bounds;
  if (!bounds.may_match(box)) return Candidacy::kNo;
  if (key.sketch_size() == 0) return Candidacy::kMaybe;
  const Summary<Dim>& coarse = summary_of(key);
  if (!key.has_fine_sketch() || coarse.error <= kSmallError * sharing_.distance)
    return bounds.test(coarse);
  if (!bounds.may_match(coarse)) return Candidacy::kNo;
  // A coverage needs the whole row, and a path only the part where it may be.
  refine(key, relation_ == SharingRelation::kSimilar ? VertexRange{0, coarse.segments()}
                                                     : bounds.range_in_doubt(coarse));
  return bounds.test(row_);
}

template class SharingQuery<2>;
template class SharingQuery<3>;

}  // namespace frechet
