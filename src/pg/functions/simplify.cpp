// The entry point of frechet_simplify, which drops vertices from each line of a value and keeps the
// rest of the value as it is.
#include "kernel/base/interrupt.h"
#include "kernel/simplify/simplification.h"
#include "pg/curves/spaces.h"
#include "pg/postgis/detoast.h"

namespace frechet::pg {
namespace {

constexpr const char* kName = "first argument (curve)";

template <class Space>
Datum simplified(FunctionCallInfo fcinfo) {
  const double tolerance = checked_distance(PG_GETARG_FLOAT8(1), "tolerance");
  const Detoasted value(PG_GETARG_DATUM(0));
  const SerializedLine lines(value.bytes(), kName, Space::kReadDimensions, Accepts::kSeparateLines);
  if (lines.size() == 0) return make_varlena(value.bytes());

  std::vector<int> ends = lines.gap_ends();
  ends.push_back(lines.size());
  std::vector<int> kept;
  int first = 0;
  for (const int end : ends) {
    for (const int vertex :
         simplify_within(Space::prepare(lines, kName, {first, end}), tolerance)) {
      kept.push_back(first + vertex);
    }
    first = end;
    poll_interrupt(64);
  }
  return make_varlena(lines.thinned(value.bytes(), kept));
}

}  // namespace

FRECHET_FUNCTION(frechet_simplify, simplified<Plane>)
FRECHET_FUNCTION(frechet_simplify_geography, simplified<Globe>)

}  // namespace frechet::pg
