// Chooses the line from which an average starts, and the distances that steer its refinement. The
// line is a medoid: the recording that is nearest to the others. The user gives no distance, so all
// are measured from how far the recordings are apart.
#pragma once

#include "kernel/average/measurements.h"

namespace frechet {

// The distances at which a draft is refined, in the units of the coordinates.
struct Scales {
  // A recording passes a station if it comes this near.
  double match_distance;
  // Detail that is finer than this is noise.
  double noise;
  // A recording's course is the recording simplified to within this, which leaves out its noise and
  // its stops.
  double course_tolerance;
  // Stations divide a line into about this many steps, or fewer.
  int most_steps;
};

template <int Dim>
struct Draft {
  // The course of a central recording that has the median number of laps. It has two or more
  // vertices.
  Vertices<Dim> line;
  Scales scales;
};

// Takes two or more recordings, and the diagonal of a typical one's bounding box.
template <int Dim>
Draft<Dim> draft_of(const std::vector<Curve<Dim>>& recordings, double extent);

}  // namespace frechet
