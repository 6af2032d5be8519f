// The relations that a predicate can ask for between a whole curve and a query, and the decision
// and the distance that belong to each.
#pragma once

#include <cstdint>

#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"
#include "kernel/measure/undirected.h"

namespace frechet {

// The values appear in query plans.
enum class CurveRelation : int32_t {
  kWithin = 0,
  kWithinUndirected = 1,
  kContainsQuery = 2,
  kInsideQuery = 3,
};
constexpr int kRelationCount = 4;

template <int Dim>
bool relation_holds(CurveRelation relation, const Curve<Dim>& curve, const Curve<Dim>& query,
                    double distance) {
  switch (relation) {
    case CurveRelation::kWithin:
      return within(curve, query, distance);
    case CurveRelation::kWithinUndirected:
      return within_undirected(curve, query, distance);
    case CurveRelation::kContainsQuery:
      return contains(curve, query, distance);
    case CurveRelation::kInsideQuery:
      break;
  }
  return contains(query, curve, distance);
}

// The smallest double at which relation_holds() is true.
template <int Dim>
double least_distance(CurveRelation relation, const Curve<Dim>& curve, const Curve<Dim>& query) {
  switch (relation) {
    case CurveRelation::kWithin:
      return distance(curve, query);
    case CurveRelation::kWithinUndirected:
      return distance_undirected(curve, query);
    case CurveRelation::kContainsQuery:
      return subcurve_distance(curve, query);
    case CurveRelation::kInsideQuery:
      break;
  }
  return subcurve_distance(query, curve);
}

}  // namespace frechet
