// Small road networks, and map matching on them against a search through all short walks.
#pragma once

#include "kernel/map_match/map_match.h"
#include "support/choices.h"
#include "support/polyline.h"

namespace frechet::test {

struct TestEdge {
  Polyline shape;
  EdgeRules rules;
};

struct MatchingCase {
  std::vector<TestEdge> edges;
  // The lines of the track.
  std::vector<Polyline> track;
  // One for each of their vertices, or none.
  std::vector<double> times = {};
};

// With loops, duplicates, one-way edges and edges of no length, often on a grid that makes ties.
MatchingCase matching_case(Choices& choices, int dimensions);

// Matches, and throws unless the result keeps every promise that can be told from it alone.
template <int Dim>
Walk checked_match(const MatchingCase& given, double distance);

// Snaps, and throws unless that agrees with checked_match() and keeps its own promises.
template <int Dim>
SnappedWalk checked_snap(const MatchingCase& given, double distance);

// Also throws unless the guarantees hold, mostly at the very least distance at which they apply.
// Returns whether the result was matched throughout.
template <int Dim>
bool check_guarantee(const MatchingCase& given, Choices& choices);

}  // namespace frechet::test
