// The entry point of frechet_map_match. It loads the roads, or keeps those of the previous call,
// runs the kernel's matcher, and returns a row for each leg of the walk.
#include "pg/curves/line_spaces.h"
#include "pg/curves/results.h"
#include "pg/map_match/road_network.h"
#include "pg/postgis/detoast.h"

extern "C" {
#include "utils/lsyscache.h"
}

namespace frechet::pg {
namespace {

constexpr const char* kTrackName = "second argument (track)";

Oid track_type(FunctionCallInfo fcinfo) {
  return call_server([&] {
    Oid* types = nullptr;
    int count = 0;
    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    const Oid type = types[1];
    pfree(types);
    return type;
  });
}

template <class Space>
void add_row(const Rows& rows, int seq, int part, const Leg& leg, const RoadNetwork<Space>& network,
             const Prepared<LinesOn<Space>>& track) {
  const Roads<Space::kDim>& roads = network.roads();
  const Arc stored = Arc::forward_on(leg.arc.edge());
  const bool forward = leg.arc.forward();
  const double length = roads.length(stored);
  const double low = forward ? leg.from : length - leg.to;
  const double high = forward ? leg.to : length - leg.from;
  Stretch piece = {roads.locate(stored, low), roads.locate(stored, high)};
  std::array<double, 2> fractions = {low / length, high / length};
  // An edge of no length is taken whole.
  if (length == 0) {
    piece.to = {roads.segments(stored), 0};
    fractions = {0, 1};
  }
  rows.add(Int32GetDatum(seq), Int32GetDatum(part), Int64GetDatum(roads.id(stored.edge())),
           BoolGetDatum(forward), BoolGetDatum(leg.matched), position_datum(track, leg.track.from),
           position_datum(track, leg.track.to), Float8GetDatum(fractions[forward ? 0 : 1]),
           Float8GetDatum(fractions[forward ? 1 : 0]),
           part_of(network.edge(stored.edge()), piece, !forward), part_of(track, leg.track));
}

template <class Space>
Datum map_match(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const EdgesQuery query = {std::string(Detoasted(PG_GETARG_DATUM(0)).bytes()), PG_GETARG_DATUM(1),
                            track_type(fcinfo), checked_distance(PG_GETARG_FLOAT8(2)),
                            PG_GETARG_BOOL(3)};
  const Prepared<LinesOn<Space>> track(Detoasted(query.track).bytes(), kTrackName);
  if (track.empty()) PG_RETURN_VOID();

  auto& kept = call_site_state<std::unique_ptr<RoadNetwork<Space>>>(fcinfo);
  std::unique_ptr<RoadNetwork<Space>> network = std::move(kept);
  if (network && !network->answers(query, track.srid())) network.reset();
  if (!network) network = std::make_unique<RoadNetwork<Space>>(query, track.srid());

  const auto is_fix = [&](int vertex) { return track.shape().original({vertex, 0}).fraction == 0; };
  int seq = 0;
  int part = 0;
  for (const Leg& leg : network->matcher().match({track.shape().lines(), is_fix},
                                                 Space::to_kernel(query.distance))) {
    part += leg.starts_part ? 1 : 0;
    add_row(rows, ++seq, part, leg, *network, track);
  }
  if (network->is_reusable()) kept = std::move(network);
  PG_RETURN_VOID();
}

}  // namespace

FRECHET_FUNCTION(frechet_map_match, map_match<Plane>)
FRECHET_FUNCTION(frechet_map_match_geography, map_match<Globe>)

}  // namespace frechet::pg
