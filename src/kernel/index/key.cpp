// Encodes and reads index keys, in the format of docs/internals/index_keys.md. Bounds are rounded
// outwards to floats. Reading checks the sizes and ranges of the fields, since a page may be
// damaged.
#include "kernel/index/key.h"

#include <cstring>
#include <numeric>
#include <optional>

#include "kernel/base/bytes.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/simplify/douglas_peucker.h"

namespace frechet {
namespace {

// What a key stores after its header and its box: nothing, ranges of landmarks, or one row's
// landmarks and sketch.
enum Layout : uint8_t { kNoLandmarks = 0, kRanges = 1, kSketched = 2 };

// Keys of every version start with this.
struct Header {
  uint8_t version;
  uint8_t dimensions;
  uint8_t layout;
  uint8_t sketch_size;
  int32_t srid;
};

constexpr uint8_t kVersionWithoutFineSketch = 2;
// A fine sketch keeps one in this many of the row's vertices.
constexpr int kVerticesPerFineVertex = 9;
// It is stored only if its error is at most this share of the other sketch's.
constexpr double kLeastRefinement = 0.75;

// One coordinate of a sketch's vertex, in steps of the Grid.
using GridCode = uint16_t;
constexpr double kLargestCode = UINT16_MAX;
// A row with a larger coordinate gets no sketch. This leaves room for the upper bound of each
// landmark to be a finite float.
constexpr double kLargestSketched = 1e38;

// Returns at least the next float, for a value within kLargestSketched. A key with a sketch stores
// only lower bounds, and this gives the upper ones.
float float_after(float value) { return value + (std::abs(value) * kFloatSpacing + FLT_MIN); }

// The grid on which a sketch's vertices lie: 2^16 steps across each side of the bounding box.
template <int Dim>
struct Grid {
  explicit Grid(const KeyBounds<Dim>& bounds) {
    for (int d = 0; d < Dim; ++d) {
      origin[d] = bounds.low[kLowCorner * Dim + d];
      step[d] = (bounds.high[kHighCorner * Dim + d] - origin[d]) / kLargestCode;
    }
  }

  GridCode encode(int d, double value) const {
    return static_cast<GridCode>(
        std::clamp((value - origin[d]) / step[d] + 0.5, 0.0, kLargestCode));
  }
  double decode(int d, GridCode code) const { return origin[d] + code * step[d]; }
  // Writes this many stored vertices, and returns their end.
  Point<Dim>* decode(const char* bytes, int count, Point<Dim>* vertices) const {
    for (int k = 0; k < count; ++k, ++vertices) {
      for (int d = 0; d < Dim; ++d, bytes += sizeof(GridCode))
        (*vertices)[d] = decode(d, read_bytes<GridCode>(bytes));
    }
    return vertices;
  }

  Point<Dim> origin;
  Point<Dim> step;
};

// Chooses the vertices of the sketch. An approximation that is already small enough was simplified
// for this purpose, so all of its vertices are kept.
template <int Dim>
std::vector<int> sketch_vertices(const Approximation<Dim>& approximation) {
  if (approximation.error == 0 || approximation.curve.size() > kSketchVertices) {
    return douglas_peucker(approximation.curve, kSketchVertices);
  }
  std::vector<int> all(approximation.curve.last() + 1);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

// Some vertices of a curve on the grid, and their Fréchet distance from the approximated row.
template <int Dim>
struct RoundedSketch {
  RoundedSketch(const Approximation<Dim>& approximation, const Grid<Dim>& grid,
                std::vector<int> vertices)
      : kept(std::move(vertices)), codes(kept.size()) {
    const Curve<Dim>& curve = approximation.curve;
    std::vector<Point<Dim>> decoded(kept.size());
    for (size_t k = 0; k < kept.size(); ++k) {
      for (int d = 0; d < Dim; ++d) {
        codes[k][d] = grid.encode(d, curve[kept[k]][d]);
        decoded[k][d] = grid.decode(d, codes[k][d]);
      }
    }
    error =
        float_above(widened(simplification_error<Dim>(curve, kept, decoded), approximation.error));
  }

  std::vector<int> kept;
  std::vector<std::array<GridCode, Dim>> codes;
  float error;
};

// Returns nothing if a fine sketch would not be worth its bytes.
template <int Dim>
std::optional<RoundedSketch<Dim>> fine_sketch(const Approximation<Dim>& approximation,
                                              const Grid<Dim>& grid,
                                              const RoundedSketch<Dim>& coarse) {
  const int limit =
      std::min(approximation.curve.size() / kVerticesPerFineVertex, kFineSketchVertices);
  if (limit <= kSketchVertices) return std::nullopt;
  RoundedSketch<Dim> fine(approximation, grid, douglas_peucker(approximation.curve, limit));
  if (fine.kept.size() == coarse.kept.size() || fine.error > kLeastRefinement * coarse.error)
    return std::nullopt;
  return fine;
}

// Appends how many vertices the fine sketch adds to each segment, and then their codes. A longer
// run of Douglas–Peucker keeps all the vertices of a shorter one.
template <int Dim>
void append_additions(std::string& bytes, const RoundedSketch<Dim>& coarse,
                      const RoundedSketch<Dim>& fine) {
  std::string codes;
  for (size_t end = 1, k = 1; end < coarse.kept.size(); ++end, ++k) {
    uint8_t added = 0;
    for (; fine.kept[k] < coarse.kept[end]; ++k, ++added) append_bytes(codes, fine.codes[k]);
    append_bytes(bytes, added);
  }
  bytes += codes;
}

// An upper bound on the length of the curve.
template <int Dim>
double length_bound(const Curve<Dim>& curve) {
  return polyline_length(curve) * (1 + kLengthSumError) + kLengthUnderflowError;
}

template <int Dim>
std::string encode_head(const KeyBounds<Dim>& bounds, Layout layout, size_t sketch_size,
                        uint8_t version = kVersionWithoutFineSketch) {
  std::string bytes;
  append_bytes(bytes, Header{version, Dim, layout, static_cast<uint8_t>(sketch_size), bounds.srid});
  append_bytes(bytes, bounds.row_kinds);
  append_bytes(bytes, bounds.box.flags);
  append_bytes(bytes, bounds.box.low);
  append_bytes(bytes, bounds.box.high);
  return bytes;
}

// The constructor reads all that precedes the landmarks, and take() reads on from there.
template <int Dim>
struct KeyReader {
  explicit KeyReader(std::string_view bytes) : rest(bytes) {
    take(header);
    require(header.dimensions == Dim && header.layout <= kSketched);
    if (header.version == 1) {
      row_kinds = (header.layout == kNoLandmarks ? 0 : kCurves) |
                  (header.layout == kSketched ? 0 : kRowsWithoutLandmarks);
      return;
    }
    require(header.version == kVersionWithoutFineSketch ||
            (header.version == kKeyVersion && header.layout == kSketched));
    take(row_kinds);
    take(box.flags);
    take(box.low);
    take(box.high);
  }

  void require(bool condition) const {
    if (!condition) throw UnreadableKey{header.version};
  }
  template <class T>
  void take(T& value) {
    std::memcpy(&value, skip(sizeof value), sizeof value);
  }
  // Returns where the skipped bytes start.
  const char* skip(size_t count) {
    require(rest.size() >= count);
    const char* start = rest.data();
    rest.remove_prefix(count);
    return start;
  }

  std::string_view rest;
  Header header{};
  uint8_t row_kinds = 0;
  OperatorBox<Dim> box = OperatorBox<Dim>::unknown();
};

}  // namespace

template <int Dim>
void KeyBounds<Dim>::extend(const KeyBounds& other) {
  if (other.has_landmarks() && !has_landmarks()) {
    srid = other.srid;
    low = other.low;
    high = other.high;
  } else if (other.has_landmarks()) {
    if (srid != other.srid) srid = kMixedSrids;
    for (int k = 0; k < kCount; ++k) {
      low[k] = std::min(low[k], other.low[k]);
      high[k] = std::max(high[k], other.high[k]);
    }
  }
  row_kinds |= other.row_kinds;
  box.extend(other.box);
}

template <int Dim>
std::string KeyBounds<Dim>::encode() const {
  std::string bytes = encode_head(*this, has_landmarks() ? kRanges : kNoLandmarks, 0);
  if (has_landmarks()) {
    append_bytes(bytes, low);
    append_bytes(bytes, high);
  }
  return bytes;
}

template <int Dim>
std::string IndexKey<Dim>::encode(const Approximation<Dim>& approximation, const Box<Dim>& extent,
                                  int32_t srid, RowKind kind, const OperatorBox<Dim>& box,
                                  Detail detail) {
  const Curve<Dim>& curve = approximation.curve;
  const bool sketched = kind != kOtherShapes && extent.magnitude() <= kLargestSketched;
  const auto landmarks = landmarks_of(curve, extent);
  KeyBounds<Dim> bounds{kind, srid, {}, {}, box};
  for (int k = 0; k < bounds.kCount; ++k) {
    bounds.low[k] = float_below(landmarks[k]);
    bounds.high[k] = sketched ? float_after(bounds.low[k]) : float_above(landmarks[k]);
  }
  if (!sketched) return bounds.encode();

  const Grid<Dim> grid(bounds);
  const RoundedSketch<Dim> sketch(approximation, grid, sketch_vertices(approximation));
  const auto fine =
      detail == Detail::kFine ? fine_sketch(approximation, grid, sketch) : std::nullopt;
  std::string bytes = encode_head(bounds, kSketched, sketch.kept.size(),
                                  fine ? kKeyVersion : kVersionWithoutFineSketch);
  append_bytes(bytes, bounds.low);
  append_bytes(bytes, sketch.error);
  append_bytes(bytes, approximation.error == 0 ? float_above(length_bound(curve)) : HUGE_VALF);
  if (fine) {
    append_bytes(bytes, fine->error);
    append_bytes(bytes, static_cast<uint8_t>(fine->kept.size() - sketch.kept.size()));
  }
  for (const auto& codes : sketch.codes) append_bytes(bytes, codes);
  if (fine) append_additions(bytes, sketch, *fine);
  return bytes;
}

template <int Dim>
IndexKey<Dim>::IndexKey(std::string_view bytes) {
  KeyReader<Dim> reader(bytes);
  const Header& header = reader.header;
  bounds_.row_kinds = reader.row_kinds;
  bounds_.srid = header.srid;
  bounds_.box = reader.box;
  reader.require(bounds_.has_landmarks() == (header.layout != kNoLandmarks));
  if (header.layout == kRanges) {
    reader.take(bounds_.low);
    reader.take(bounds_.high);
  } else if (header.layout == kSketched) {
    reader.take(bounds_.low);
    reader.take(sketch_error_);
    if (header.version > 1) reader.take(length_);
    if (header.version == kKeyVersion) {
      reader.take(fine_error_);
      added_vertices_ = static_cast<uint8_t>(*reader.skip(1));
      reader.require(added_vertices_ > 0 && fine_error_ >= 0 &&
                     header.sketch_size + added_vertices_ <= kFineSketchVertices);
    }
    for (int k = 0; k < bounds_.kCount; ++k) bounds_.high[k] = float_after(bounds_.low[k]);
    sketch_size_ = header.sketch_size;
    sketch_ = reader.skip(sizeof(GridCode) * Dim * sketch_size_);
    reader.require(sketch_size_ >= 2 && sketch_size_ <= kSketchVertices && sketch_error_ >= 0 &&
                   length_ >= 0);
    if (has_fine_sketch())
      additions_ = reader.skip(sketch_size_ - 1 + sizeof(GridCode) * Dim * added_vertices_);
  }
  // This rules out NaN, and an infinite landmark in a key with a sketch. The loop counts instead of
  // branching, so that it vectorizes.
  const float ceiling = sketch_size_ > 0 ? FLT_MAX : HUGE_VALF;
  int ordered = 0;
  for (int k = 0; k < bounds_.kCount; ++k) {
    ordered += static_cast<int>(bounds_.low[k] <= bounds_.high[k]) &
               static_cast<int>(bounds_.high[k] <= ceiling);
  }
  reader.require(ordered == bounds_.kCount && reader.rest.empty());
}

template <int Dim>
OperatorBox<Dim> IndexKey<Dim>::read_box(std::string_view bytes) {
  return KeyReader<Dim>(bytes).box;
}

// Rounding moves a vertex by half a step on each axis, so this has room to spare.
template <int Dim>
double IndexKey<Dim>::vertex_error() const {
  const Box<Dim> box = bounds_.enclosure();
  double sides = 0;
  for (int d = 0; d < Dim; ++d) sides += box.high[d] - box.low[d];
  return sides * (0.51 / kLargestCode);
}

template <int Dim>
void IndexKey<Dim>::decode_sketch(Point<Dim>* vertices, Detail detail) const {
  if (detail == Detail::kFine && has_fine_sketch()) {
    decode_fine_part(vertices, 0, sketch_size_ - 1);
  } else {
    Grid<Dim>(bounds_).decode(sketch_, sketch_size_, vertices);
  }
}

// Most keys are never decoded, so the counts were not checked. Damaged ones must do no harm, so the
// last segment gets whatever vertices are left.
template <int Dim>
Point<Dim>* IndexKey<Dim>::decode_fine_part(Point<Dim>* vertices, int first, int last) const {
  constexpr size_t kVertexBytes = Dim * sizeof(GridCode);
  const Grid<Dim> grid(bounds_);
  const char* const added = additions_ + sketch_size_ - 1;
  for (int segment = 0, before = 0; segment < last; ++segment) {
    const int left = added_vertices_ - before;
    const int count = segment + 2 == sketch_size_
                          ? left
                          : std::min<int>(static_cast<uint8_t>(additions_[segment]), left);
    if (segment >= first) {
      vertices = grid.decode(sketch_ + segment * kVertexBytes, 1, vertices);
      vertices = grid.decode(added + before * kVertexBytes, count, vertices);
    }
    before += count;
  }
  return grid.decode(sketch_ + last * kVertexBytes, 1, vertices);
}

template struct KeyBounds<2>;
template struct KeyBounds<3>;
template class IndexKey<2>;
template class IndexKey<3>;

}  // namespace frechet
