// The transition and final functions of the aggregate frechet_average. The first checks each row
// and keeps a copy of its X and Y. The second hands all rows to kernel/average/average.h.
#include "kernel/average/average.h"

#include <stdexcept>

#include "kernel/base/interrupt.h"
#include "pg/curves/spaces.h"
#include "pg/postgis/detoast.h"

namespace frechet::pg {
namespace {

constexpr const char* kName = "argument (curve)";

// The state is a linked list of rows, each followed by the bytes of its valid 2D line. It lies
// wholly in the server's memory, which hash aggregation counts against work_mem, and which is freed
// however the statement ends.
struct StoredRow {
  const StoredRow* previous;
  size_t size;

  std::string_view bytes() const { return {reinterpret_cast<const char*>(this + 1), size}; }
  SerializedLine line() const { return {bytes(), kName, 2}; }
};

// Serializes points as a LINESTRING of the type and SRID of `like`. A lone point is doubled.
std::string line_2d(const Layout& like, const std::vector<Point<2>>& points) {
  std::vector<Ordinates> vertices(std::max<size_t>(points.size(), 2), {points[0][0], points[0][1]});
  for (size_t k = 1; k < points.size(); ++k) vertices[k] = {points[k][0], points[k][1]};
  return serialize_line(like.without_z_and_m(), vertices);
}

template <class Space>
Datum add(FunctionCallInfo fcinfo) {
  MemoryContext group = nullptr;
  if (AggCheckCallContext(fcinfo, &group) == 0)
    throw std::logic_error("not called as an aggregate");
  const auto* latest =
      PG_ARGISNULL(0) ? nullptr : reinterpret_cast<StoredRow*>(PG_GETARG_POINTER(0));
  if (!PG_ARGISNULL(1)) {
    const Detoasted value(PG_GETARG_DATUM(1));
    const SerializedLine line(value.bytes(), kName, Space::kReadDimensions, Accepts::kGaps);
    if (line.size() > 0) {
      // This validates the row now, while an error can still tell what the value was.
      Space::prepare(line, kName);
      if (latest != nullptr) check_same_srid(latest->line(), line);
      const std::string bytes = line_2d(line.layout(), line.copy<2>());
      auto* row = static_cast<StoredRow*>(
          call_server([&] { return MemoryContextAlloc(group, sizeof(StoredRow) + bytes.size()); }));
      *row = {latest, bytes.size()};
      bytes.copy(reinterpret_cast<char*>(row + 1), bytes.size());
      latest = row;
    }
  }
  if (latest == nullptr) PG_RETURN_NULL();
  PG_RETURN_POINTER(latest);
}

Vertices<2> average_in(Plane /*space*/, std::vector<Vertices<2>> recordings) {
  return average<2>(std::move(recordings));
}

Vertices<2> average_in(Globe /*space*/, std::vector<Vertices<2>> recordings) {
  std::vector<Vertices<3>> centred;
  for (Vertices<2>& degrees : recordings) {
    centred.push_back(earth_centred(degrees.data(), static_cast<int>(degrees.size()), 0));
    degrees = Vertices<2>();
  }
  return map_each(average_on_globe(std::move(centred)), [](const Point<3>& vertex) {
    poll_interrupt(16);
    return degrees_of(vertex);
  });
}

// Leaves the state as it is, since a window may add to it.
template <class Space>
Datum finish(FunctionCallInfo fcinfo) {
  const auto* latest = reinterpret_cast<const StoredRow*>(PG_GETARG_POINTER(0));
  const StoredRow* other = latest;
  while (other != nullptr && other->bytes() == latest->bytes()) other = other->previous;
  // Equal rows are returned as they are, since converting them to the kernel's coordinates and
  // back would round.
  if (other == nullptr) return make_varlena(latest->bytes());

  std::vector<Vertices<2>> recordings;
  for (const StoredRow* row = latest; row != nullptr; row = row->previous) {
    recordings.push_back(row->line().copy<2>());
  }
  return make_varlena(line_2d(latest->line().layout(), average_in(Space{}, std::move(recordings))));
}

}  // namespace

FRECHET_FUNCTION(frechet_average_add, add<Plane>)
FRECHET_FUNCTION(frechet_average_add_geography, add<Globe>)
FRECHET_FUNCTION(frechet_average_finish, finish<Plane>)
FRECHET_FUNCTION(frechet_average_finish_geography, finish<Globe>)

}  // namespace frechet::pg
