// The predicate frechet_within_closed, which compares loops and the outlines of polygons wherever
// they start. predicate.h explains the members.
#pragma once

#include "kernel/index/ring_query.h"
#include "kernel/measure/closed.h"
#include "pg/predicates/predicate.h"

namespace frechet::pg {

// A polygon has no direction.
inline bool direction_counts(const SerializedLine& a, const SerializedLine& b, bool directed) {
  return directed && !a.is_polygon() && !b.is_polygon();
}

struct ClosedCurves {
  template <class Space>
  using RowReading = RingsOn<Space>;
  template <class Space>
  using QueryReading = RingsOn<Space>;
  static constexpr uint8_t kRowKinds = kCurves | kPolygons;
  static constexpr const char* kProbeFunction = "_frechet_closed_probe";

  static Parameters read_parameters(FunctionCallInfo fcinfo, double distance) {
    return {distance, 0, PG_GETARG_BOOL(kFirstOption)};
  }
  static constexpr const Names& argument_names() { return kCurveNames; }
  static constexpr bool rejects_by_start() { return true; }

  static constexpr BoxConditions boxes() {
    return {QueryBox::kEnvelopeOfRing,
            {QueryBox::kFirstAnchorOfRing, QueryBox::kSecondAnchorOfRing}};
  }
  static constexpr EstimateModel estimate() { return {EstimateModel::kWholeValues}; }

  template <class Space>
  class Test {
   public:
    using Value = Prepared<RingsOn<Space>>;

    Test(const ClosedCurves& /*predicate*/, const Parameters& parameters)
        : distance_(checked_distance(parameters.distance)), directed_(parameters.directed) {}

    bool decide(const Value& row, const Value& query) const {
      if (row.empty() || query.empty()) return false;
      const bool directed = direction_counts(row.line(), query.line(), directed_);
      return Space::decide(row.shape(), query.shape(), distance_,
                           [directed](const auto& a, const auto& b, double kernel_distance) {
                             return within_closed(a, b, kernel_distance, ways_round(directed));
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
          : query_(approximation.curve, test.directed_ && !query.line().is_polygon(),
                   query.simplified()),
            distance_(DistanceBounds::of<Space>(test.distance_, approximation.error)) {}

      RingQuery<Space::kDim> query_;
      DistanceBounds distance_;
    };

   private:
    double distance_;
    bool directed_;
  };
};

inline constexpr ClosedCurves kWithinClosed = {};

}  // namespace frechet::pg
