// The two senses in which the rows of a cluster are alike, each as a Subject for the kernel.
#pragma once

#include "kernel/cluster/clusters.h"
#include "pg/cluster/kept_curves.h"
#include "pg/curves/arguments.h"
#include "pg/functions/sharing.h"

namespace frechet::pg {

// By frechet_within, or frechet_within_undirected.
template <class Space>
class WithinSubject final : public Subject<Space::kDim> {
 public:
  using Values = Space;
  struct Test {
    Match match;
    double distance;
  };

  WithinSubject(SharedCurve<Space> curve, const Test& test, KeptCurves<Space>& kept)
      : curve_(std::move(curve)),
        test_(test),
        kept_(kept),
        rough_(Space::rough(curve_->shape(), kRoughVertices)),
        query_(rough_.curve, test.match),
        inner_(narrowed(Space::kernel_at_least(test.distance), rough_.error)),
        outer_(widened(Space::kernel_at_most(test.distance), rough_.error)) {}

  std::string key() override {
    return quick_key(Space::rough(curve_->shape(), kSketchVertices), curve_->shape().box());
  }

  Candidacy test(const IndexKey<Space::kDim>& key) override {
    return query_.test(key, inner_, outer_);
  }

  bool is_alike(int kept) override {
    const SharedCurve<Space> other = kept_.find(kept);
    return typename CurveArguments<Space>::Pair{*curve_, *other}.match(test_.match, test_.distance);
  }

  double unlikeness(int kept) override {
    return Space::measure(
        curve_->shape(), kept_.find(kept)->shape(),
        [&](const auto& a, const auto& b) { return least_distance(test_.match, a, b); });
  }

 private:
  SharedCurve<Space> curve_;
  Test test_;
  KeptCurves<Space>& kept_;
  Approximation<Space::kDim> rough_;
  IndexQuery<Space::kDim> query_;
  double inner_;
  double outer_;
};

// By frechet_similar.
template <class Space>
class SimilarSubject final : public Subject<Space::kDim> {
 public:
  using Values = LinesOn<Space>;
  using Test = SharingTest;

  SimilarSubject(SharedCurve<Values> value, const Test& test, KeptCurves<Values>& kept)
      : value_(std::move(value)),
        test_(test),
        kept_(kept),
        query_(value_->shape().lines(), test.match, test.sharing, test.fraction,
               &value_->shape().weights(test.sharing.distance)) {}

  std::string key() override {
    const Lines<Space::kDim>& lines = value_->shape().lines();
    return IndexKey<Space::kDim>::encode(lines.curve(), 0,
                                         lines.count() > 1 ? kLinesWithGaps : kCurves);
  }

  Candidacy test(const IndexKey<Space::kDim>& key) override { return query_.test(key); }
  bool is_alike(int kept) override { return test_.holds(*kept_.find(kept), *value_); }

  double unlikeness(int kept) override {
    const SharedCurve<Values> other = kept_.find(kept);
    return -std::min(covered(value_->shape(), other->shape()),
                     covered(other->shape(), value_->shape()));
  }

 private:
  double covered(const LineSet<Space>& a, const LineSet<Space>& b) const {
    return coverage(a.lines(), a.weights(test_.sharing.distance), b.lines(), test_.sharing);
  }

  SharedCurve<Values> value_;
  Test test_;
  KeptCurves<Values>& kept_;
  SharingQuery<Space::kDim> query_;
};

}  // namespace frechet::pg
