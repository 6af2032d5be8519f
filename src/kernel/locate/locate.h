// Places points along lines, in order: the stops of a trip on its shape, or sparse fixes on a
// route. locate.cpp describes the method.
//
// A *placing* gives some of the points a place on the lines. Each place is within the distance of
// its point, and none is before the place of an earlier point. The *cost* of a placing is the sum
// of those distances, plus kLengthShare of the length from the first place to the last.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

// This share keeps a trip in progress on the near leg of a line that comes back along itself.
constexpr double kLengthShare = 0.01;
// A point on the wrong side of its segment counts this many times its distance. At a vertex, it
// must be on the wrong side of both segments.
constexpr double kWrongSideFactor = 1.25;
// The cost of the result is at most this many times the least.
constexpr double kCostGuarantee = 1.25;

// The side of the lines on which the points are expected. In three dimensions, the lines must lie
// on a globe around the origin, and are seen from outside.
enum class Side { kBoth, kRight, kLeft };

// The search remembers about this many choices, or 32 MB of them, before it starts to trade time
// for memory.
constexpr size_t kRememberedChoices = 4'000'000;

// Returns a place or nothing for each point. As many are placed as possible, at a distance that may
// exceed the given one by rounding. Of equally cheap places, the earlier is taken.
//
// The time for a point grows with the number of times that the lines come near it, among the places
// that the order leaves open to it. It is otherwise about logarithmic.
template <int Dim>
std::vector<std::optional<Location>> locate(const Lines<Dim>& lines,
                                            const std::vector<Point<Dim>>& points, double distance,
                                            Side side,
                                            size_t remembered_choices = kRememberedChoices);

}  // namespace frechet
