// Shared paths against their definition: windows that slide along `a`, judged by contains().
#pragma once

#include <optional>
#include <vector>

#include "kernel/index/sharing_query.h"
#include "support/curves.h"
#include "support/generators.h"

namespace frechet::test {

// Two values with gaps, and what is asked of them.
struct SharingCase {
  PolylinePair pair;
  // As Lines takes them.
  std::vector<int> a_firsts;
  std::vector<int> b_firsts;
  Sharing sharing;
};

// Cuts gaps into a plane pair, closes some of its lines, and chooses the other arguments.
SharingCase sharing_case(Choices& choices, PolylinePair pair);

// Moves a case of ordinary size to a plane that touches the Earth, in three dimensions.
SharingCase on_earth(Choices& choices, SharingCase plane);

// The greatest distance between two points of a line.
double span_of(const Polyline& line);

// The first place from `from` towards `to` at which the true span of the part behind is `span`.
std::optional<Location> true_span_end(const Polyline& line, const Location& from,
                                      const Location& to, double span);

// Checks the rows and the agreement of all functions. Returns the number of shared rows.
template <int Dim>
int check_shared_paths(const SharingCase& given, Choices& choices);

// Checks a key of `a` against a query with `b`. Returns what the key alone said.
template <int Dim>
Candidacy check_sharing_query(const SharingCase& given, SharingRelation relation, Choices& choices);

}  // namespace frechet::test
