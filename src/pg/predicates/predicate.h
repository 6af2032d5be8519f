// What an indexed predicate is: one constant object, from which the plain call, the index scan, its
// recheck, the planner and the clusters each take what they need. table.h lists them all.
//
// An index compares a *row* with a *query*. In a plain call, they are the first argument and the
// second. A predicate's type has these members:
//
//   RowReading<Space>       How the row is read, such as RingsOn<Space>.
//   QueryReading<Space>     How the query is read.
//   kRowKinds               The kinds of row that RowReading accepts, as bits of an index key.
//   kProbeFunction          The SQL function that packs the query and its parameters for a scan.
//   read_parameters()       The parameters of a call.
//   argument_names()        What errors call the two values.
//   rejects_by_start()      Whether a value's first vertex can show that it does not match.
//   boxes()                 How a plain PostGIS index narrows the search.
//   estimate()              How the planner is to estimate the number of matches.
//   Test<Space>             The predicate with checked parameters. Its constructor throws SqlError.
//     decide(row, query)    The exact answer.
//     KeyTest               Made from a Test and a query that is not empty, which must outlive it.
//       test(key)           What an index key proves of the rows beneath it.
//
// For clusters, a Test also has unlikeness(a, b), and what else its subject in pg/cluster/ asks.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "kernel/curve/approximation.h"
#include "kernel/index/key.h"
#include "pg/curves/arguments.h"

namespace frechet::pg {

// The arguments that follow the two values, not yet checked. A predicate uses those that it has.
struct Parameters {
  double distance = 0;
  // Of shared paths: min_span, or the fraction.
  double amount = 0;
  bool directed = false;
};

// The parameters after the distance start here, both in a plain call and in a probe function's.
constexpr int kFirstOption = 3;

// A box that _frechet_box() makes of a query and a distance. The values appear in query plans.
enum class QueryBox : int32_t {
  // The query's box, grown by the distance.
  kEnvelope = 0,
  // Squares around the low and the high corner of the query's box. On geography, where PostGIS has
  // only overlap, they are cubes around the query's ends.
  kFirstAnchor = 1,
  kSecondAnchor = 2,
  // The envelope of a query that may have gaps.
  kEnvelopeOfLines = 3,
  // The first three, of a query that is read as a closed curve. On geography, the anchors are
  // around two distant vertices.
  kEnvelopeOfRing = 4,
  kFirstAnchorOfRing = 5,
  kSecondAnchorOfRing = 6,
};

// What must be true of the box of a row that matches.
struct BoxConditions {
  std::optional<QueryBox> lies_inside;
  std::array<std::optional<QueryBox>, 2> overlaps;
};

// The inputs to the model in pg/index/selectivity.cpp.
struct EstimateModel {
  enum Compared : uint8_t { kWholeValues, kParts };

  Compared compared;
  // How far the ends of two matching values may be apart beyond the distance, as a share of the
  // query's size.
  double play_of_ends = 0;
};

// A distance in the kernel's units, rounded both ways and moved by the error of an approximate
// query. A match at `inner` proves one at the distance, and a failure at `outer` rules one out.
struct DistanceBounds {
  double inner;
  double outer;

  template <class Space>
  static DistanceBounds of(double distance, double query_error) {
    return {narrowed(Space::kernel_at_least(distance), query_error),
            widened(Space::kernel_at_most(distance), query_error)};
  }
};

}  // namespace frechet::pg
