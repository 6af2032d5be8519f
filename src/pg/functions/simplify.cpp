// The entry point of frechet_simplify, which drops vertices from each line of a value and keeps the
// rest of the value as it is. A third argument limits how far times may move.
#include "kernel/base/interrupt.h"
#include "kernel/simplify/simplification.h"
#include "pg/curves/spaces.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/times.h"

namespace frechet::pg {
namespace {

template <class Space>
Datum simplified(FunctionCallInfo fcinfo) {
  const bool is_timed = PG_NARGS() == 3;
  const char* name = is_timed ? "first argument (track)" : "first argument (curve)";
  const double tolerance = checked_distance(PG_GETARG_FLOAT8(1), "tolerance");
  const double seconds = is_timed ? checked_seconds(PG_GETARG_FLOAT8(2)) : kInfinity;
  const Detoasted value(PG_GETARG_DATUM(0));
  const SerializedLine lines(value.bytes(), name, Space::kReadDimensions, Accepts::kSeparateLines);
  if (lines.size() == 0) return make_varlena(value.bytes());
  const std::vector<double> times =
      seconds < kInfinity ? checked_times(lines, name) : std::vector<double>();

  std::vector<int> ends = lines.gap_ends();
  ends.push_back(lines.size());
  std::vector<int> kept;
  int first = 0;
  for (const int end : ends) {
    const TimeLimit limit = {seconds, times.empty() ? nullptr : &times[first]};
    for (const int vertex :
         simplify_within(Space::prepare(lines, name, {first, end}), tolerance, limit)) {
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
