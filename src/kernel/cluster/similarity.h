// What clustering can tell about frechet_similar without reading the other row again. This is the
// filter step of filter and refine, with the filters in the order of their cost.
#pragma once

#include <optional>

#include "kernel/cluster/footprint.h"
#include "kernel/cluster/support_ranges.h"
#include "kernel/index/sharing_bounds.h"

namespace frechet {

// One row, prepared for comparing with many.
template <int Dim>
class SimilarityFilter {
 public:
  // `weights` must be those of `lines`, and give the distance. Neither is used afterwards.
  SimilarityFilter(const Lines<Dim>& lines, const Weights<Dim>& weights, bool directed,
                   double fraction);
  SimilarityFilter(const SimilarityFilter&) = delete;
  SimilarityFilter& operator=(const SimilarityFilter&) = delete;

  // What must be kept of this row, so that later ones can test it. The summary's bytes last for one
  // statement, so they have no version, and reading does not check them. There are none if even a
  // coarse summary is too large.
  std::string key() const { return ranges_.encode(); }
  std::string summary_bytes() const;
  Footprint<Dim> footprint() const { return {summary_, sharing_.distance}; }

  // Returns false only if no row beneath the key is similar to this one.
  bool may_match(const KeyBounds<Dim>& key) const { return ranges_overlap(ranges_, key); }
  // Returns false only if the row with that footprint is not similar to this one.
  bool may_match(const Footprint<Dim>& footprint);
  // Says what another row's summary_bytes() prove.
  Candidacy test(std::string_view bytes);

 private:
  void read_other(std::string_view bytes);
  bool samples_may_match() const;

  Sharing sharing_;
  double fraction_;
  KeyBounds<Dim> ranges_;
  Summary<Dim> summary_;
  Curve<Dim> summary_curve_;
  // Many rows meet no other, so these are prepared on first use.
  std::optional<Probes<Dim>> probes_;
  std::optional<SharingBounds<Dim>> bounds_;
  // The summary that is being tested.
  Summary<Dim> other_;
};

extern template class SimilarityFilter<2>;
extern template class SimilarityFilter<3>;

}  // namespace frechet
