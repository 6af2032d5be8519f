// The predicates that compare a curve from end to end with another, or with a part of another:
// frechet_within, frechet_within_undirected and frechet_contains. predicate.h explains the members.
#pragma once

#include "kernel/cluster/key_tree.h"
#include "kernel/index/query.h"
#include "pg/predicates/predicate.h"

namespace frechet::pg {

struct WholeCurves {
  Match match;

  template <class Space>
  using Reading = Space;
  static constexpr uint8_t kRowKinds = kCurves;
  static constexpr const char* kProbeFunction = "_frechet_probe";

  static Parameters read_parameters(FunctionCallInfo /*fcinfo*/, double distance) {
    return {distance};
  }
  constexpr const Names& argument_names() const {
    return match == Match::kContainsQuery ? kTrackAndRoute : kCurveNames;
  }
  constexpr bool rejects_by_start() const { return match == Match::kWithin; }

  constexpr BoxConditions boxes() const {
    if (match == Match::kInsideQuery) return {QueryBox::kEnvelope, {}};
    if (match == Match::kContainsQuery) {
      return {std::nullopt, {QueryBox::kFirstAnchor, QueryBox::kSecondAnchor}};
    }
    return {QueryBox::kEnvelope, {QueryBox::kFirstAnchor, QueryBox::kSecondAnchor}};
  }
  constexpr EstimateModel estimate() const {
    return {match == Match::kWithin || match == Match::kWithinUndirected};
  }

  template <class Space>
  class Test {
   public:
    using Value = Prepared<Space>;

    Test(const WholeCurves& predicate, const Parameters& parameters)
        : match_(predicate.match), distance_(checked_distance(parameters.distance)) {}

    bool decide(const Value& row, const Value& query) const {
      return !row.empty() && !query.empty() &&
             !Space::ends_too_far(match_, row.shape(), query.shape(), distance_) &&
             Space::decide(row.shape(), query.shape(), distance_,
                           [this](const auto& a, const auto& b, double kernel_distance) {
                             return holds(match_, a, b, kernel_distance);
                           });
    }

    class KeyTest {
     public:
      KeyTest(const Test& test, const Value& query)
          : KeyTest(test, query, Space::rough(query.shape(), kRoughVertices)) {}

      Candidacy test(const IndexKey<Space::kDim>& key) {
        return query_.test(key, distance_.inner, distance_.outer);
      }

     private:
      KeyTest(const Test& test, const Value& query, const Approximation<Space::kDim>& rough)
          : query_(rough.curve, test.match_, query.outline()),
            distance_(DistanceBounds::of<Space>(test.distance_, rough.error)) {}

      IndexQuery<Space::kDim> query_;
      DistanceBounds distance_;
    };

    static std::string key_of(const Value& value) {
      return quick_key(Space::rough(value.shape(), kSketchVertices), value.shape().box());
    }

    double unlikeness(const Value& a, const Value& b) const {
      return Space::measure(a.shape(), b.shape(), [this](const auto& first, const auto& second) {
        return least_distance(match_, first, second);
      });
    }

   private:
    Match match_;
    double distance_;
  };
};

inline constexpr WholeCurves kWithin = {Match::kWithin};
inline constexpr WholeCurves kWithinUndirected = {Match::kWithinUndirected};
// frechet_contains, with the track as the row, and with the route as the row.
inline constexpr WholeCurves kContainsQuery = {Match::kContainsQuery};
inline constexpr WholeCurves kInsideQuery = {Match::kInsideQuery};

}  // namespace frechet::pg
