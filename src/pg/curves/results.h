// Builds the results of SQL functions: the rows of a set-returning function, and the positions,
// points and parts of a line that go into them.
#pragma once

#include "pg/border/border.h"
#include "pg/curves/prepared.h"
#include "pg/postgis/part.h"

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

  // Each column is a plain Datum, a string with the payload of a varlena, or a std::optional of
  // either, which is NULL if it is empty.
  template <class... Columns>
  void add(const Columns&... columns) const {
    constexpr size_t kCount = sizeof...(columns);
    constexpr std::array<bool, kCount> kAllocated = {
        std::is_convertible_v<Columns, std::optional<std::string>>...};
    std::array<Datum, kCount> values = {datum_of(columns)...};
    std::array<bool, kCount> nulls = {is_null(columns)...};
    call_server([&] {
      tuplestore_putvalues(result_->setResult, result_->setDesc, values.data(), nulls.data());
    });
    for (size_t k = 0; k < kCount; ++k) {
      if (kAllocated[k] && !nulls[k]) pfree(as_varlena(values[k]));
    }
    poll_interrupt(64);
  }

 private:
  static Datum datum_of(Datum value) { return value; }
  static Datum datum_of(const std::string& payload) { return make_varlena(payload); }
  template <class Value>
  static Datum datum_of(const std::optional<Value>& value) {
    return value ? datum_of(*value) : Datum{0};
  }

  template <class Value>
  static bool is_null(const Value& /*value*/) {
    return false;
  }
  template <class Value>
  static bool is_null(const std::optional<Value>& value) {
    return !value;
  }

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
  if (given.fraction == 0) return curve.line().vertex(given.vertex);
  Ordinates vertex = interpolate(curve.line().edge_start(given.vertex),
                                 curve.line().vertex(given.vertex + 1), given.fraction);
  Space::correct_xy(curve.shape(), at.position(), vertex);
  return vertex;
}

// The stretch as a serialized line, with the value's own vertices between its ends, and its gaps.
template <class Space>
std::string part_of(const Prepared<Space>& track, const Stretch& stretch, bool reversed = false) {
  const Stretch given = {Space::original(track.shape(), stretch.from),
                         Space::original(track.shape(), stretch.to)};
  return serialize_part(track.line(), given, ordinates_at(track, stretch.from),
                        ordinates_at(track, stretch.to), backward_if(reversed));
}

}  // namespace frechet::pg
