// The predicates that compare a curve from end to end with another, or with a part of another:
// frechet_within, frechet_within_undirected and frechet_contains. predicate.h explains the members.
#pragma once

#include "kernel/cluster/key_tree.h"
#include "kernel/index/query.h"
#include "pg/predicates/predicate.h"

namespace frechet::pg {

struct WholeCurves {
  CurveRelation relation;

  template <class Space>
  using Reading = Space;
  static constexpr uint8_t kRowKinds = kCurves;
  static constexpr const char* kProbeFunction = "_frechet_probe";

  static Parameters read_parameters(FunctionCallInfo /*fcinfo*/, double distance) {
    return {distance};
  }
  constexpr const Names& argument_names() const {
    return relation == CurveRelation::kContainsQuery ? kTrackAndRoute : kCurveNames;
  }
  constexpr bool rejects_by_start() const { return relation == CurveRelation::kWithin; }

  constexpr BoxConditions boxes() const {
    if (relation == CurveRelation::kInsideQuery) return {QueryBox::kEnvelope, {}};
    if (relation == CurveRelation::kContainsQuery) {
      return {std::nullopt, {QueryBox::kFirstAnchor, QueryBox::kSecondAnchor}};
    }
    return {QueryBox::kEnvelope, {QueryBox::kFirstAnchor, QueryBox::kSecondAnchor}};
  }
  constexpr EstimateModel estimate() const {
    const bool whole =
        relation == CurveRelation::kWithin || relation == CurveRelation::kWithinUndirected;
    return {whole ? EstimateModel::kWholeValues : EstimateModel::kParts};
  }

  template <class Space>
  class Test {
   public:
    using Value = Prepared<Space>;

    Test(const WholeCurves& predicate, const Parameters& parameters)
        : relation_(predicate.relation), distance_(checked_distance(parameters.distance)) {}

    bool decide(const Value& row, const Value& query) const {
      return !row.empty() && !query.empty() &&
             !Space::ends_too_far(relation_, row.shape(), query.shape(), distance_) &&
             Space::decide(row.shape(), query.shape(), distance_,
                           [this](const auto& a, const auto& b, double kernel_distance) {
                             return relation_holds(relation_, a, b, kernel_distance);
                           });
    }

    class KeyTest {
     public:
      KeyTest(const Test& test, const Value& query)
          : KeyTest(test, query, Space::approximation_for(query.shape(), kApproximationVertices)) {}

      Candidacy test(const IndexKey<Space::kDim>& key) {
        return query_.test(key, distance_.inner, distance_.outer);
      }

     private:
      KeyTest(const Test& test, const Value& query, const Approximation<Space::kDim>& approximation)
          : query_(approximation.curve, test.relation_, query.simplified()),
            distance_(DistanceBounds::of<Space>(test.distance_, approximation.error)) {}

      IndexQuery<Space::kDim> query_;
      DistanceBounds distance_;
    };

    static std::string key_of(const Value& value) {
      return quick_key(Space::approximation_for(value.shape(), kSketchVertices),
                       value.shape().box());
    }

    double unlikeness(const Value& a, const Value& b) const {
      return Space::measure(a.shape(), b.shape(), [this](const auto& first, const auto& second) {
        return least_distance(relation_, first, second);
      });
    }

   private:
    CurveRelation relation_;
    double distance_;
  };
};

inline constexpr WholeCurves kWithin = {CurveRelation::kWithin};
inline constexpr WholeCurves kWithinUndirected = {CurveRelation::kWithinUndirected};
// frechet_contains, with the track as the row, and with the route as the row.
inline constexpr WholeCurves kContainsQuery = {CurveRelation::kContainsQuery};
inline constexpr WholeCurves kInsideQuery = {CurveRelation::kInsideQuery};

}  // namespace frechet::pg
