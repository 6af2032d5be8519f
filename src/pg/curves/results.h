// Builds the results of SQL functions: the rows of a set-returning function, and the positions,
// points and parts of a line that go into them.
#pragma once

#include "pg/border/border.h"
#include "pg/curves/prepared.h"

extern "C" {
#include "funcapi.h"
#include "utils/tuplestore.h"
}

namespace frechet::pg {

// Collects a set-returning function's rows, which spill to disk past work_mem.
class Rows {
 public:
  explicit Rows(FunctionCallInfo fcinfo)
      : result_(reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo)) {
    // Looking the row type up instead would leave memory behind until the statement ends.
    call_server([&] { InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC); });
  }

  // Each column is a plain Datum, or a string with the payload of a varlena.
  template <class... Columns>
  void add(const Columns&... columns) const {
    constexpr size_t kCount = sizeof...(columns);
    constexpr std::array<bool, kCount> kAllocated = {std::is_same_v<Columns, std::string>...};
    std::array<Datum, kCount> values = {datum_of(columns)...};
    std::array<bool, kCount> nulls{};
    call_server([&] {
      tuplestore_putvalues(result_->setResult, result_->setDesc, values.data(), nulls.data());
    });
    for (size_t k = 0; k < kCount; ++k) {
      if (kAllocated[k]) pfree(as_varlena(values[k]));
    }
    poll_interrupt(64);
  }

 private:
  static Datum datum_of(Datum value) { return value; }
  static Datum datum_of(const std::string& payload) { return make_varlena(payload); }

  ReturnSetInfo* result_;
};

// Users count vertices from 1, and know nothing of the vertices that split long edges.
template <class Space>
Datum position_datum(const Prepared<Space>& curve, const Location& at) {
  return Float8GetDatum(1 + Space::original(curve.shape(), at).position());
}

// Z and M are interpolated along the edge.
template <class Space>
Ordinates ordinates_at(const Prepared<Space>& curve, const Location& at) {
  const Location given = Space::original(curve.shape(), at);
  Ordinates vertex = curve.line().vertex(given.vertex);
  if (given.fraction == 0) return vertex;
  vertex = interpolate(vertex, curve.line().vertex(given.vertex + 1), given.fraction);
  Space::correct_xy(curve.shape(), at.position(), vertex);
  return vertex;
}

// The stretch as a serialized line, with the value's own vertices between its ends.
template <class Space>
std::string part_of(const Prepared<Space>& track, const Stretch& stretch, bool reversed = false) {
  const Stretch given = {Space::original(track.shape(), stretch.from),
                         Space::original(track.shape(), stretch.to)};
  std::vector<Ordinates> vertices = {ordinates_at(track, stretch.from)};
  for (int k = 1; k <= given.inner_vertices(); ++k) {
    vertices.push_back(track.line().vertex(given.from.vertex + k));
    poll_interrupt(2);
  }
  vertices.push_back(ordinates_at(track, stretch.to));
  if (reversed) std::reverse(vertices.begin(), vertices.end());
  return serialize_line(track.line().layout(), vertices);
}

}  // namespace frechet::pg
