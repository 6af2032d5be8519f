// The ways in which a curve can match a query.
#pragma once

#include <cstdint>

#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"
#include "kernel/measure/undirected.h"

namespace frechet {

// The values appear in query plans.
enum class Match : int32_t {
  kWithin = 0,
  kWithinUndirected = 1,
  kContainsQuery = 2,
  kInsideQuery = 3,
};
constexpr int kMatchCount = 4;

template <int Dim>
bool holds(Match match, const Curve<Dim>& curve, const Curve<Dim>& query, double distance) {
  switch (match) {
    case Match::kWithin:
      return within(curve, query, distance);
    case Match::kWithinUndirected:
      return within_undirected(curve, query, distance);
    case Match::kContainsQuery:
      return contains(curve, query, distance);
    case Match::kInsideQuery:
      break;
  }
  return contains(query, curve, distance);
}

// The smallest double at which holds() is true.
template <int Dim>
double least_distance(Match match, const Curve<Dim>& curve, const Curve<Dim>& query) {
  switch (match) {
    case Match::kWithin:
      return distance(curve, query);
    case Match::kWithinUndirected:
      return distance_undirected(curve, query);
    case Match::kContainsQuery:
      return subcurve_distance(curve, query);
    case Match::kInsideQuery:
      break;
  }
  return subcurve_distance(query, curve);
}

}  // namespace frechet
