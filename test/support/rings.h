// Closed curves against the judge, for the unit tests and the fuzzer.
#pragma once

#include "kernel/measure/closed.h"
#include "support/curves.h"
#include "support/generators.h"

namespace frechet::test {

// The line, closed if it is open, and begun at one of its vertices.
inline Polyline ring_of(Polyline line, int first = 0) {
  if (line.size() > 1 && line.front() == line.back()) line.pop_back();
  std::rotate(line.begin(), line.begin() + first % static_cast<int>(line.size()), line.end());
  line.push_back(line.front());
  return line;
}

inline Polyline ring_of(const Polyline& line, Choices& choices) {
  return ring_of(line, choices.below(static_cast<int>(line.size())));
}

inline PolylinePair rings_of(const PolylinePair& lines, Choices& choices) {
  return {ring_of(lines.a, choices),
          ring_of(choices.one_in(4) ? reversed(lines.b) : lines.b, choices)};
}

// The distance is the least that the predicate passes, and the judge agrees.
template <int Dim>
void check_closed(const CurvePair<Dim>& rings, Choices& choices) {
  const bool directed = !choices.one_in(3);
  const auto judge = [&](double distance) {
    return naive::within_closed(rings.lines.a, rings.lines.b, distance) ||
           (!directed && naive::within_closed(rings.lines.a, reversed(rings.lines.b), distance));
  };
  const double least = distance_closed(rings.a, rings.b, ways_round(directed));
  REQUIRE(least >= 0 && !std::signbit(least) && judge(least), least, directed);
  REQUIRE(least == 0 || !judge(next_down(least)), least, directed);
  for (const double delta : distances_around(choices, rings.lines, least)) {
    REQUIRE(within_closed(rings.a, rings.b, delta, ways_round(directed)) == (delta >= least), delta,
            least, directed);
    REQUIRE(within_closed(rings.b, rings.a, delta, ways_round(directed)) == (delta >= least), delta,
            least, directed);
  }
}

}  // namespace frechet::test
