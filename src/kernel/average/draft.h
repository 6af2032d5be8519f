// The first line of an average, and the scales at which it is refined. All come from the data.
#pragma once

#include "kernel/average/typical.h"

namespace frechet {

struct Scales {
  // A member passes a station if it comes this near.
  double reach;
  // Finer detail is noise.
  double grain;
  // A member's course is taken to within this, which leaves out its noise and its stops.
  double course_tolerance;
  // Stations divide a line into about so many steps, or fewer.
  int most_steps;
};

template <int Dim>
struct Draft {
  // The course of a central member that has as many laps as most. Two or more vertices.
  Vertices<Dim> line;
  Scales scales;
};

// Takes two or more members, and the extent of a typical one.
template <int Dim>
Draft<Dim> draft_of(const std::vector<Curve<Dim>>& members, double extent);

}  // namespace frechet
