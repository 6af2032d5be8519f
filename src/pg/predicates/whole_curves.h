// The predicates that compare two curves from end to end: frechet_within and
// frechet_within_undirected. predicate.h explains the members.
#pragma once

#include "kernel/cluster/key_tree.h"
#include "kernel/index/query.h"
#include "pg/predicates/predicate.h"

namespace frechet::pg {

// Tests keys for a relation to one curve, on its approximation in its space.
template <class Space>
class CurveKeyTest {
 public:
  using Simplified = std::shared_ptr<SimplifiedQuery<Space::kDim>>;

  // Borrows the shape. `simplified` must belong to that shape alone.
  CurveKeyTest(const typename Space::Shape& query, CurveRelation relation, double distance,
               Simplified simplified)
      : CurveKeyTest(Space::approximation_for(query, kApproximationVertices), relation, distance,
                     std::move(simplified)) {}

  Candidacy test(const IndexKey<Space::kDim>& key) {
    return query_.test(key, distance_.inner, distance_.outer);
  }

 private:
  CurveKeyTest(const Approximation<Space::kDim>& approximation, CurveRelation relation,
               double distance, Simplified simplified)
      : query_(approximation.curve, relation, std::move(simplified)),
        distance_(DistanceBounds::of<Space>(distance, approximation.error)) {}

  IndexQuery<Space::kDim> query_;
  DistanceBounds distance_;
};

struct WholeCurves {
  CurveRelation relation;

  template <class Space>
  using RowReading = Space;
  template <class Space>
  using QueryReading = Space;
  static constexpr uint8_t kRowKinds = kCurves;
  static constexpr const char* kProbeFunction = "_frechet_probe";

  static Parameters read_parameters(FunctionCallInfo /*fcinfo*/, double distance) {
    return {distance};
  }
  static constexpr const Names& argument_names() { return kCurveNames; }
  constexpr bool rejects_by_start() const { return relation == CurveRelation::kWithin; }

  static constexpr BoxConditions boxes() {
    return {QueryBox::kEnvelope, {QueryBox::kFirstAnchor, QueryBox::kSecondAnchor}};
  }
  static constexpr EstimateModel estimate() { return {EstimateModel::kWholeValues}; }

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

    class KeyTest : public CurveKeyTest<Space> {
     public:
      KeyTest(const Test& test, const Value& query)
          : CurveKeyTest<Space>(query.shape(), test.relation_, test.distance_, query.simplified()) {
      }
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

}  // namespace frechet::pg
