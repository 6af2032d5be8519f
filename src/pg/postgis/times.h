// Reads the times of a recording, which are seconds in M.
#pragma once

#include "pg/postgis/serialized.h"

namespace frechet::pg {

// M comes last among the ordinates. The layout must have it.
inline double time_of(const Layout& layout, const Ordinates& vertex) {
  return vertex[layout.width() - 1];
}

// Returns an argument called `seconds`. Throws SqlError if it is negative or NaN.
double checked_seconds(double seconds);

// Returns the time of each vertex. Throws SqlError, calling the value `name`, unless the value has
// M, and every time is finite and no earlier than the one before.
std::vector<double> checked_times(const SerializedLine& track, const char* name);

}  // namespace frechet::pg
