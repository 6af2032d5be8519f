// Warns of a distance that is meant in metres, but that geometry in longitude and latitude takes
// for degrees. It serves the functions whose result would then look right and be nonsense.
#pragma once

#include "pg/border/border.h"
#include "pg/postgis/serialized.h"
#include "pg/postgis/wgs84_srids.h"

namespace frechet::pg {

// One object warns only once, so that a statement over many rows does too.
class DegreesWarning {
 public:
  void check(const Layout& layout, double distance) {
    // This is 11 km, which is no distance between a track and its road.
    constexpr double kMostDegrees = 0.1;
    if (was_given_ || layout.geodetic || !is_on_wgs84(layout.srid) || distance <= kMostDegrees ||
        std::isinf(distance)) {
      return;
    }
    was_given_ = true;
    const std::string text = number_text(distance);
    call_server([&] {
      ereport(WARNING,
              errmsg("the distance %s is in degrees, as the geometry has SRID %d", text.c_str(),
                     layout.srid),
              errhint("For metres, cast the lines to geography, as in geom::geography."));
    });
  }

 private:
  bool was_given_ = false;
};

}  // namespace frechet::pg
