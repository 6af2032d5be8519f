// The conditions by which a plain PostGIS index narrows a search. Each compares the indexed value's
// box with the box of a value that _frechet_box() builds from the query.
#pragma once

#include <cstdint>

namespace frechet::pg {

enum class BoxRole : int32_t {
  // The query's box, grown by the distance. A match lies inside it.
  kEnvelope = 0,
  // Squares around the query box's low and high corner. A match's box meets both, and that is all
  // there is to say of a box. On geography, which has only overlap, cubes around the query's ends,
  // or around two distant vertices of a ring.
  kFirstAnchor = 1,
  kSecondAnchor = 2,
  // The same as kEnvelope for a query that may have gaps. What shares a path with it meets that.
  kSurroundings = 3,
};
// Added to a role if the query is read as a closed curve.
constexpr int32_t kOfRing = 4;

}  // namespace frechet::pg
