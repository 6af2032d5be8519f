// Cuts a part out of a stored line, and writes it as a value of its own.
#pragma once

#include "kernel/base/location.h"
#include "pg/postgis/serialized.h"

namespace frechet::pg {

// Returns the part that `stretch` marks on the line's own vertices. The caller gives the points at
// its ends, since interpolating them depends on the space. The result is a LINESTRING, or a
// MULTILINESTRING if a whole gap lies inside the stretch; a lone vertex is then doubled.
// An end that lies inside a gap is joined to the line as if the gap were an edge.
std::string serialize_part(const SerializedLine& line, const Stretch& stretch,
                           const Ordinates& start, const Ordinates& end, Direction direction);

}  // namespace frechet::pg
