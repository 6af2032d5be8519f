// Lets the kernel's clustering compare rows by frechet_similar. A summary of each kept row settles
// most comparisons, so that the row itself is seldom read again.
#pragma once

#include "kernel/cluster/clusters.h"
#include "kernel/cluster/similarity.h"
#include "pg/cluster/kept_curves.h"
#include "pg/predicates/shared_paths.h"

namespace frechet::pg {

// The row that is being clustered. Its members mean the same as those of PredicateSubject.
template <class Space>
class SimilarSubject final : public Subject<Space::kDim> {
 public:
  using Values = LinesOn<Space>;
  using Test = SharedLines::Test<Space>;

  // The summaries and footprints have the same numbers as the curves.
  struct Kept : KeptCurves<Values> {
    Spool summaries{cache_budget() / 8};
    // A footprint is not worth a read from disk, so the rows that exceed work_mem get none.
    std::deque<Footprint<Space::kDim>> footprints;
  };

  SimilarSubject(SharedCurve<Values> value, const Test& test, Kept& kept)
      : value_(std::move(value)),
        test_(test),
        kept_(kept),
        filter_(value_->shape().lines(), value_->shape().weights(test.sharing().distance),
                test.sharing().directed, test.fraction()) {}

  std::string key() override { return filter_.key(); }
  Candidacy test(const IndexKey<Space::kDim>& key) override {
    return filter_.may_match(key.bounds()) ? Candidacy::kMaybe : Candidacy::kNo;
  }
  bool is_alike(int kept) override {
    if (static_cast<size_t>(kept) < kept_.footprints.size() &&
        !filter_.may_match(kept_.footprints[kept])) {
      return false;
    }
    const Candidacy candidacy = filter_.test(kept_.summaries.read(kept));
    return candidacy == Candidacy::kMaybe ? test_.decide(*kept_.find(kept), *value_)
                                          : candidacy == Candidacy::kYes;
  }
  double unlikeness(int kept) override { return test_.unlikeness(*value_, *kept_.find(kept)); }

  void keep(Datum stored) {
    const size_t number = kept_.count();
    if (number == kept_.footprints.size() &&
        number < cache_budget() / sizeof(Footprint<Space::kDim>)) {
      kept_.footprints.push_back(filter_.footprint());
    }
    kept_.keep(stored, value_);
    kept_.summaries.append(filter_.summary_bytes());
  }

 private:
  SharedCurve<Values> value_;
  Test test_;
  Kept& kept_;
  SimilarityFilter<Space::kDim> filter_;
};

}  // namespace frechet::pg
