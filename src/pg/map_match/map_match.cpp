// The entry points of frechet_map_match and frechet_snap. Each loads the roads, or keeps those of
// the previous call, and runs the kernel's matcher. One returns a row for each leg of the walk, and
// the other for each fix.
#include "kernel/curve/stretch.h"
#include "pg/curves/degrees_warning.h"
#include "pg/curves/distances.h"
#include "pg/curves/line_spaces.h"
#include "pg/curves/results.h"
#include "pg/map_match/road_network.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/times.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace frechet::pg {
namespace {

constexpr const char* kTrackName = "second argument (track)";

// The overload for string literals is this very function, since one in SQL could not keep the
// network. It parses the track as the type that both functions return in their tenth column.
EdgesQuery query_of(FunctionCallInfo fcinfo) {
  constexpr int kGeomColumn = 9;
  EdgesQuery query = {std::string(Detoasted(PG_GETARG_DATUM(0)).bytes()), PG_GETARG_DATUM(1),
                      InvalidOid, checked_distance(PG_GETARG_FLOAT8(2)), PG_GETARG_BOOL(3)};
  call_server([&] {
    Oid* types = nullptr;
    int count = 0;
    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    query.track_type = types[1];
    pfree(types);
    if (query.track_type != TEXTOID) return;
    TupleDesc columns = reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo)->setDesc;
    query.track_type = TupleDescAttr(columns, kGeomColumn)->atttypid;
    Oid parser = InvalidOid;
    Oid parameter = InvalidOid;
    getTypeInputInfo(query.track_type, &parser, &parameter);
    query.track = OidInputFunctionCall(parser, TextDatumGetCString(query.track), parameter, -1);
  });
  return query;
}

// One call's track and roads.
template <class Space>
struct Matching {
  const Prepared<LinesOn<Space>>& track;
  RoadNetwork<Space>& network;
  double distance;

  bool is_fix(int vertex) const { return track.shape().original({vertex, 0}).fraction == 0; }

  Track<Space::kDim> for_kernel() const {
    Track<Space::kDim> result = {track.shape().lines(),
                                 [this](int vertex) { return is_fix(vertex); }};
    if (track.line().layout().has_m) {
      result.time_of = [this](int vertex) {
        const int fix = track.shape().original({vertex, 0}).vertex;
        return time_of(track.line().layout(), track.line().vertex(fix));
      };
    }
    return result;
  }

  // Converts an offset along an arc to one along its edge as it is stored.
  double stored_offset(Arc arc, double offset) const {
    return arc.forward() ? offset : network.roads().length(arc) - offset;
  }
};

template <class Space>
void add_legs(const Rows& rows, const Matching<Space>& matching) {
  const auto& [track, network, distance] = matching;
  const Roads<Space::kDim>& roads = network.roads();
  int seq = 0;
  int part = 0;
  for (const Leg& leg : network.matcher().match(matching.for_kernel(), distance)) {
    part += leg.starts_part ? 1 : 0;
    const Arc stored = Arc::forward_on(leg.arc.edge());
    const bool forward = leg.arc.forward();
    const double length = roads.length(stored);
    const double low = matching.stored_offset(leg.arc, forward ? leg.from : leg.to);
    const double high = matching.stored_offset(leg.arc, forward ? leg.to : leg.from);
    Stretch piece = {roads.locate(stored, low), roads.locate(stored, high)};
    std::array<double, 2> fractions = {low / length, high / length};
    // An edge of no length is taken whole.
    if (length == 0) {
      piece.to = {roads.segments(stored), 0};
      fractions = {0, 1};
    }
    rows.add(Int32GetDatum(++seq), Int32GetDatum(part), Int64GetDatum(roads.id(stored.edge())),
             BoolGetDatum(forward), BoolGetDatum(leg.matched),
             position_datum(track, leg.track.from), position_datum(track, leg.track.to),
             Float8GetDatum(fractions[forward ? 0 : 1]), Float8GetDatum(fractions[forward ? 1 : 0]),
             part_of(network.edge(stored.edge()), piece, !forward), part_of(track, leg.track));
  }
}

// Adds the rows of frechet_snap in order, and between them those of the fixes that have no place.
template <class Space>
class FixRows {
 public:
  FixRows(const Rows& rows, const Matching<Space>& matching, const Walk& legs)
      : rows_(rows), matching_(matching), given_(matching.track.line()), legs_(legs) {}

  void add(int vertex, const SnappedFix& place) {
    // The kernel has a lone vertex twice.
    const int fix = matching_.track.shape().original({vertex, 0}).vertex;
    if (fix < next_fix_) return;
    add_unplaced(fix);
    while (leg_ < place.leg) enter_next_leg();
    const Leg& leg = legs_[leg_];
    const Roads<Space::kDim>& roads = matching_.network.roads();
    const Arc stored = Arc::forward_on(leg.arc.edge());
    const double offset = matching_.stored_offset(leg.arc, place.offset);
    if (!edge_) edge_.emplace(matching_.network.edge(stored.edge()));
    const double distance =
        distance_in(Space(), matching_.track.curve()[vertex], roads.at(stored, offset));
    rows_.add(Int32GetDatum(fix + 1), point(next_fix_++), Int32GetDatum(leg_ + 1),
              Int32GetDatum(part_), Int64GetDatum(roads.id(stored.edge())),
              BoolGetDatum(leg.arc.forward()),
              Float8GetDatum(offset > 0 ? offset / roads.length(stored) : 0),
              Float8GetDatum(before_leg_ + (place.offset - leg.from)), Float8GetDatum(distance),
              serialize_line(edge_->line().layout(),
                             {ordinates_at(*edge_, roads.locate(stored, offset))}),
              Float8GetDatum(place.confidence));
  }

  void add_unplaced(int end) {
    const std::optional<Datum> none;
    for (; next_fix_ < end; ++next_fix_) {
      rows_.add(Int32GetDatum(next_fix_ + 1), point(next_fix_), none, none, none, none, none, none,
                none, none, none);
    }
  }

 private:
  std::string point(int fix) const { return serialize_line(given_.layout(), {given_.vertex(fix)}); }

  void enter_next_leg() {
    const bool starts_part = legs_[++leg_].starts_part;
    part_ += starts_part ? 1 : 0;
    before_leg_ = starts_part ? 0 : before_leg_ + legs_[leg_ - 1].length();
    edge_.reset();
  }

  const Rows& rows_;
  const Matching<Space>& matching_;
  const SerializedLine& given_;
  const Walk& legs_;
  int next_fix_ = 0;
  int leg_ = -1;
  int part_ = 0;
  // The length of the part up to the present leg, and that leg's edge once a fix has needed it.
  double before_leg_ = 0;
  std::optional<Prepared<Space>> edge_;
};

template <class Space>
void add_fixes(const Rows& rows, const Matching<Space>& matching) {
  const SnappedWalk snapped =
      matching.network.matcher().snap(matching.for_kernel(), matching.distance);
  FixRows<Space> fix_rows(rows, matching, snapped.legs);
  auto place = snapped.fixes.begin();
  for (int vertex = 0; place != snapped.fixes.end(); ++vertex) {
    if (!matching.is_fix(vertex)) continue;
    if (const std::optional<SnappedFix>& found = *place++) fix_rows.add(vertex, *found);
  }
  fix_rows.add_unplaced(matching.track.line().size());
}

template <class Space>
struct CallSite {
  std::unique_ptr<RoadNetwork<Space>> network;
  DegreesWarning warning;
};

template <class Space, void (*kAddRows)(const Rows&, const Matching<Space>&)>
Datum matched_rows(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const EdgesQuery query = query_of(fcinfo);
  const Prepared<LinesOn<Space>> track(Detoasted(query.track).bytes(), kTrackName);
  if (track.empty()) PG_RETURN_VOID();

  auto& site = call_site_state<CallSite<Space>>(fcinfo);
  site.warning.check(track.line().layout(), query.distance);
  std::unique_ptr<RoadNetwork<Space>> network = std::move(site.network);
  if (network && !network->answers(query, track.srid())) network.reset();
  if (!network) network = std::make_unique<RoadNetwork<Space>>(query, track.srid());
  kAddRows(rows, {track, *network, Space::to_kernel(query.distance)});
  if (network->is_reusable()) site.network = std::move(network);
  PG_RETURN_VOID();
}

}  // namespace

FRECHET_FUNCTION(frechet_map_match, matched_rows<Plane, add_legs<Plane>>)
FRECHET_FUNCTION(frechet_map_match_geography, matched_rows<Globe, add_legs<Globe>>)
FRECHET_FUNCTION(frechet_snap, matched_rows<Plane, add_fixes<Plane>>)
FRECHET_FUNCTION(frechet_snap_geography, matched_rows<Globe, add_fixes<Globe>>)

}  // namespace frechet::pg
