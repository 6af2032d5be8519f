// The entry points of frechet_subcurves and frechet_timed_passes, which return each pass of a track
// along a route: from its nearest point to its nearest point, or from line to line.
#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"
#include "kernel/subcurves/passes.h"
#include "kernel/subcurves/timed_passes.h"
#include "pg/curves/arguments.h"
#include "pg/curves/results.h"
#include "pg/curves/tracks.h"
#include "pg/postgis/times.h"

namespace frechet::pg {
namespace {

constexpr Names kTrackAndSegment = {kTrackAndRoute[0], "second argument (segment)"};

// One line of a bridged track that contains the route.
template <class Space>
struct MatchingLine {
  const Prepared<TracksOn<Space>>& track;
  // The line's first vertex among those of all the track's lines.
  int first;
  Comparison<Space::kDim> seen;
  double limit;

  Stretch in_track(const Stretch& pass) const {
    return {{first + pass.from.vertex, pass.from.fraction},
            {first + pass.to.vertex, pass.to.fraction}};
  }

  // The rounding of a pass's ends must not put it beyond the distance that it was found at.
  Datum distance_of(const Stretch& pass) const {
    const double measured = Space::from_kernel(distance(Excerpt(seen.a, pass).curve(), seen.b));
    return Float8GetDatum(std::min(measured, limit));
  }
};

// Reads the arguments, and calls add_rows(rows, line) for each MatchingLine. So neither function
// has a row unless frechet_contains is true.
template <class Space, class AddRows>
Datum rows_of_each_line(FunctionCallInfo fcinfo, const Names& names, const AddRows& add_rows) {
  const Rows rows(fcinfo);
  const double limit = checked_distance(PG_GETARG_FLOAT8(2));
  const auto [given, route] =
      call_site_state<UnlikeArguments<TracksOn<Space>, Space>>(fcinfo).load_both(fcinfo, names);
  if (given.empty() || route.empty()) PG_RETURN_VOID();
  const BridgedTrack<Space> bridged(given, limit);
  const TrackLines<Space>& lines = bridged.value().shape();
  for (const int line : lines.containing(route.shape(), limit)) {
    add_rows(rows, MatchingLine<Space>{bridged.value(), lines.lines().first(line),
                                       Space::comparison(lines.shapes()[line], route.shape(), limit,
                                                         contains<Space::kDim>),
                                       limit});
  }
  PG_RETURN_VOID();
}

template <class Space>
void add_passes(const Rows& rows, const MatchingLine<Space>& line) {
  for (const Stretch& pass : find_passes(line.seen.a, line.seen.b, line.seen.distance)) {
    const Stretch part = line.in_track(pass);
    rows.add(position_datum(line.track, part.from), position_datum(line.track, part.to),
             line.distance_of(pass), part_of(line.track, part));
  }
}

template <class Space>
void add_timed_passes(const Rows& rows, const MatchingLine<Space>& line) {
  const auto& track = line.track;
  const Layout& layout = track.line().layout();
  const auto time_datum = [&](const Ordinates& point) {
    return layout.has_m ? std::optional(Float8GetDatum(time_of(layout, point))) : std::nullopt;
  };
  for (const TimedPass& pass : find_timed_passes(line.seen.a, line.seen.b, line.seen.distance)) {
    const Stretch part = line.in_track(pass.stretch);
    const Stretch given = {track.shape().original(part.from), track.shape().original(part.to)};
    // After a pause on the very start line, the clock starts when the recording resumes.
    const Ordinates start = given.from.fraction == 0 ? track.line().edge_start(given.from.vertex)
                                                     : ordinates_at(track, part.from);
    const Ordinates end = ordinates_at(track, part.to);
    rows.add(position_datum(track, part.from), position_datum(track, part.to), time_datum(start),
             time_datum(end), Float8GetDatum(Space::from_kernel(pass.shortfall)),
             line.distance_of(pass.stretch),
             serialize_part(track.line(), given, start, end, Direction::kForward));
  }
}

template <class Space>
Datum passes(FunctionCallInfo fcinfo) {
  return rows_of_each_line<Space>(fcinfo, kTrackAndRoute, add_passes<Space>);
}

template <class Space>
Datum timed_passes(FunctionCallInfo fcinfo) {
  return rows_of_each_line<Space>(fcinfo, kTrackAndSegment, add_timed_passes<Space>);
}

}  // namespace

FRECHET_FUNCTION(frechet_subcurves, passes<Plane>)
FRECHET_FUNCTION(frechet_subcurves_geography, passes<Globe>)
FRECHET_FUNCTION(frechet_timed_passes, timed_passes<Plane>)
FRECHET_FUNCTION(frechet_timed_passes_geography, timed_passes<Globe>)

}  // namespace frechet::pg
