// The judge: Alt and Godau's decider, cell by cell, in integers. It shares no code with the kernel.
// Distances must be finite.
#pragma once

#include "support/polyline.h"

namespace frechet::test::naive {

bool within(const Polyline& a, const Polyline& b, double distance);

// The same with a free start and a free end on the track.
bool contains(const Polyline& track, const Polyline& route, double distance);

// The same for two rings, each of which ends on its first vertex, from any start on `b`.
bool within_closed(const Polyline& a, const Polyline& b, double distance);

// The line through two different points, and where it enters (side -1) and leaves (side 1) discs.
struct Line {
  Vertex start;
  Vertex end;
  double radius;

  bool meets(const Vertex& center) const;
  // The sign of the first root minus the second. The line must meet the discs.
  int compare(const Vertex& first, int first_side, const Vertex& second, int second_side) const;
  // The sign of a root minus a fraction of the way from start to end.
  int compare(const Vertex& center, int side, double fraction) const;
};

}  // namespace frechet::test::naive
