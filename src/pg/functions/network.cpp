// The entry point of frechet_network, which reads an array of tracks and returns a row for each
// edge of the network that they travel.
#include "kernel/network/network.h"

#include "kernel/network/growth.h"
#include "pg/curves/degrees_warning.h"
#include "pg/curves/results.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/times.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/array.h"
}

namespace frechet::pg {
namespace {

void check_arguments(double distance, int min_tracks) {
  if (!(distance > 0) || std::isinf(distance)) {
    throw SqlError{sqlstate::kInvalidParameter,
                   "distance must be finite and above 0, but is " + number_text(distance),
                   "Pass how far apart two recordings of one road can be, such as 50 metres."};
  }
  if (min_tracks < 1) {
    throw SqlError{sqlstate::kInvalidParameter,
                   "min_tracks must be at least 1, but is " + std::to_string(min_tracks),
                   "Pass 1 to keep every edge."};
  }
}

SqlError error_for(const NetworkFault& fault) {
  constexpr const char* kHint =
      "Pass fewer tracks, such as those of one region, or a larger distance.";
  switch (fault.kind) {
    case NetworkFault::kTooManySamples:
      return {sqlstate::kLimitExceeded,
              "the tracks are over " + std::to_string(kMaxSamples / 2) +
                  " times as long as the distance",
              kHint};
    case NetworkFault::kTooManyStations:
      return {sqlstate::kLimitExceeded,
              "the network is over about " + std::to_string(kMaxStations / 2) +
                  " times as long as the distance",
              kHint};
    default:
      return {sqlstate::kInvalidParameter, "distance is too small for the tracks' coordinates",
              "Pass at least a trillionth of the largest coordinate."};
  }
}

// Calls visit(subscript, datum) for each member that is not NULL.
template <class Visit>
void for_each_member(ArrayType* array, const Visit& visit) {
  if (ARR_NDIM(array) > 1) {
    throw SqlError{sqlstate::kInvalidParameter, "tracks must be an array of one dimension",
                   "Make it with array_agg, from one track in each row."};
  }
  if (ARR_NDIM(array) == 0) return;
  ArrayIterator members = call_server([&] { return array_create_iterator(array, 0, nullptr); });
  Datum member = 0;
  bool is_null = false;
  for (int k = 0; array_iterate(members, &member, &is_null); ++k) {
    poll_interrupt(16);
    if (!is_null) visit(ARR_LBOUND(array)[0] + k, member);
  }
  array_free_iterator(members);
}

template <class Space>
void add_track(NetworkBuilder<Space::kDim>& builder, int subscript, const SerializedLine& track,
               const std::string& name) {
  if (track.size() == 1 && !track.is_linestring()) {
    throw SqlError{
        sqlstate::kInvalidParameter, name + " is a point, not a line",
        "Leave it out, for example with FILTER (WHERE ST_Dimension(geom::geometry) = 1)."};
  }
  const auto points = Space::points(track, name.c_str());
  std::vector<int> ends = track.gap_ends();
  ends.push_back(track.size());
  int first = 0;
  for (const int end : ends) {
    Recording<Space::kDim> recording = {{points.begin() + first, points.begin() + end}, {}};
    for (int fix = first; fix < end && track.layout().has_m; ++fix) {
      recording.times.push_back(time_of(track.layout(), track.vertex(fix)));
      poll_interrupt(4);
    }
    builder.add(subscript, std::move(recording));
    first = end;
  }
}

Point<2> coordinates_of(const Point<2>& point) { return point; }
Point<2> coordinates_of(const Point<3>& point) { return degrees_of(point); }

template <int Dim>
void add_row(const Rows& rows, int id, const NetworkEdge<Dim>& edge, const Layout& layout) {
  std::vector<Ordinates> vertices;
  for (const Point<Dim>& vertex : edge.line) {
    const auto [x, y] = coordinates_of(vertex);
    vertices.push_back({x, y});
    poll_interrupt(16);
  }
  std::vector<Datum> subscripts;
  for (const int track : edge.tracks) subscripts.push_back(Int32GetDatum(track));
  ArrayType* tracks = call_server([&] {
    return construct_array(subscripts.data(), static_cast<int>(subscripts.size()), INT4OID,
                           sizeof(int32), /*elmbyval=*/true, TYPALIGN_INT);
  });
  rows.add(Int32GetDatum(id), Int32GetDatum(edge.nodes[0] + 1), Int32GetDatum(edge.nodes[1] + 1),
           Int32GetDatum(edge.counts[0]), Int32GetDatum(edge.counts[1]), PointerGetDatum(tracks),
           serialize_line(layout, vertices));
  pfree(tracks);
}

template <class Space>
Datum network_rows(FunctionCallInfo fcinfo) try {
  const Rows rows(fcinfo);
  const double distance = PG_GETARG_FLOAT8(1);
  const int min_tracks = PG_GETARG_INT32(2);
  check_arguments(distance, min_tracks);
  NetworkBuilder<Space::kDim> builder(Space::to_kernel(distance));
  std::optional<Layout> layout;
  ArrayType* array = call_server([&] { return PG_GETARG_ARRAYTYPE_P(0); });
  for_each_member(array, [&](int subscript, Datum member) {
    const std::string name = "track " + std::to_string(subscript);
    const Detoasted value(member);
    const SerializedLine track(value.bytes(), name.c_str(), Space::kReadDimensions, Accepts::kGaps);
    if (track.size() == 0) return;
    if (!layout) layout = track.layout().without_z_and_m();
    check_srid(layout->srid, track);
    call_site_state<DegreesWarning>(fcinfo).check(*layout, distance);
    add_track<Space>(builder, subscript, track, name);
  });
  if (PointerGetDatum(array) != PG_GETARG_DATUM(0)) pfree(array);
  if (!layout) PG_RETURN_VOID();

  int id = 0;
  for (const auto& edge : builder.build(min_tracks)) add_row(rows, ++id, edge, *layout);
  PG_RETURN_VOID();
} catch (const NetworkFault& fault) {
  throw error_for(fault);
}

}  // namespace

FRECHET_FUNCTION(frechet_network, network_rows<Plane>)
FRECHET_FUNCTION(frechet_network_geography, network_rows<Globe>)

}  // namespace frechet::pg
