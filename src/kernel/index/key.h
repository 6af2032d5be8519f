// The keys of the Fréchet index, which is a GiST: what they say of the rows beneath them, and how
// they are encoded. docs/internals/index_keys.md gives the format.
//
// Every key bounds the *landmarks* of its rows, as the paper's kd-tree does. The key of a single
// row also has a *sketch*: the row's curve, simplified by Douglas–Peucker and rounded to a grid,
// with a proven bound on its Fréchet distance from the row. A long row's key has a *fine
// sketch* too, which adds vertices to that one and has a bound of its own.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/curve/approximation.h"
#include "kernel/index/operator_box.h"

namespace frechet {

// The latest version. Only a key with a fine sketch needs it, and any other is written as
// version 2.
constexpr int kKeyVersion = 3;
// A sketch, and a fine sketch, have at most this many vertices.
constexpr int kSketchVertices = 48;
constexpr int kFineSketchVertices = 255;

// Which sketch is meant. If a key has only one, both mean that.
enum class Detail : uint8_t { kCoarse, kFine };

// Thrown for a key that is damaged, or of an unknown version.
struct UnreadableKey {
  int version;
};

// The landmarks of a curve are its start, its end, and the low and high corner of its bounding box.
// If two curves are within a distance, no coordinate of their landmarks differs by more. In the
// plane, these are the paper's 8 coordinates.
enum Landmark { kStart, kEnd, kLowCorner, kHighCorner, kLandmarkCount };

template <int Dim>
std::array<double, kLandmarkCount * Dim> landmarks_of(const Curve<Dim>& curve,
                                                      const Box<Dim>& extent) {
  std::array<double, kLandmarkCount * Dim> result;
  for (int d = 0; d < Dim; ++d) {
    result[kStart * Dim + d] = curve.front()[d];
    result[kEnd * Dim + d] = curve.back()[d];
    result[kLowCorner * Dim + d] = extent.low[d];
    result[kHighCorner * Dim + d] = extent.high[d];
  }
  return result;
}

template <int Dim>
std::array<double, kLandmarkCount * Dim> landmarks_of(const Curve<Dim>& curve) {
  return landmarks_of(curve, curve.box());
}

// The kinds of row beneath a key, as bits. Empty rows set no bit.
enum RowKind : uint8_t {
  kCurves = 1,
  // Their landmarks and sketch are those of the curve that bridges the gaps.
  kLinesWithGaps = 2,
  // Their landmarks and sketch are those of the outer ring.
  kPolygons = 4,
  // No Fréchet function accepts these. Their landmarks serve only to keep neighbours on one page.
  kOtherShapes = 8,
  // Rows of any kind that have no landmarks. Keys of version 1 do not say whether there are any, so
  // all but those with a sketch are read with this bit.
  kRowsWithoutLandmarks = 16,
};
constexpr uint8_t kKindsWithLandmarks = kCurves | kLinesWithGaps | kPolygons | kOtherShapes;

// What a key says of the rows beneath it.
template <int Dim>
struct KeyBounds {
  static constexpr int kCount = kLandmarkCount * Dim;
  static constexpr int32_t kMixedSrids = INT32_MIN;

  uint8_t row_kinds = 0;
  // The SRID of the rows that have landmarks, or kMixedSrids if they differ.
  int32_t srid = 0;
  // Bounds on those rows' landmarks, at the index landmark * Dim + axis.
  std::array<float, kCount> low{};
  std::array<float, kCount> high{};
  OperatorBox<Dim> box;

  bool has_curves() const { return (row_kinds & kCurves) != 0; }
  bool has_landmarks() const { return (row_kinds & kKindsWithLandmarks) != 0; }

  Box<Dim> range_of(Landmark landmark) const {
    Box<Dim> range;
    for (int d = 0; d < Dim; ++d) {
      range.low[d] = low[landmark * Dim + d];
      range.high[d] = high[landmark * Dim + d];
    }
    return range;
  }
  // Returns a box around all the rows that have landmarks.
  Box<Dim> enclosure() const { return {range_of(kLowCorner).low, range_of(kHighCorner).high}; }

  // Grows these bounds to cover the other's rows too.
  void extend(const KeyBounds& other);
  std::string encode() const;
};

// A key of version 1, 2 or 3, read in place from bytes of any alignment. The bytes must outlive it.
template <int Dim>
class IndexKey {
 public:
  // Throws UnreadableKey.
  explicit IndexKey(std::string_view bytes);
  // Makes a key without a sketch, as on an inner page.
  explicit IndexKey(const KeyBounds<Dim>& bounds) : bounds_(bounds) {}
  // Returns the same as bounds().box, at a fraction of the cost.
  static OperatorBox<Dim> read_box(std::string_view bytes);

  // Encodes the key of one row. `curve` is the row's curve, or what RowKind says stands for it.
  static std::string encode(const Curve<Dim>& curve, int32_t srid, RowKind kind = kCurves,
                            const OperatorBox<Dim>& box = OperatorBox<Dim>::unknown(),
                            Detail detail = Detail::kCoarse) {
    return encode({curve}, curve.box(), srid, kind, box, detail);
  }
  // Does the same from an approximation of that curve, and the curve's own exact box.
  static std::string encode(const Approximation<Dim>& approximation, const Box<Dim>& extent,
                            int32_t srid, RowKind kind, const OperatorBox<Dim>& box,
                            Detail detail = Detail::kCoarse);

  const KeyBounds<Dim>& bounds() const { return bounds_; }

  // This is 0 for inner keys, for kOtherShapes, and for rows whose coordinates are too large for
  // floats.
  int sketch_size(Detail detail = Detail::kCoarse) const {
    return sketch_size_ + (detail == Detail::kFine ? added_vertices_ : 0);
  }
  bool has_fine_sketch() const { return added_vertices_ > 0; }
  // Bounds the Fréchet distance between the sketch and the row's curve.
  double sketch_error(Detail detail = Detail::kCoarse) const {
    return detail == Detail::kFine && has_fine_sketch() ? fine_error_ : sketch_error_;
  }
  // Bounds the distance of a sketch's vertex from the vertex that it stands for.
  double vertex_error() const;
  // The row's curve is no longer than this, which may be infinite.
  double length() const { return length_; }
  // Writes sketch_size() vertices.
  void decode_sketch(Point<Dim>* vertices, Detail detail = Detail::kCoarse) const;
  // Writes the part of the fine sketch between two vertices of the coarse one, and returns its end.
  // The key must have a fine sketch, and there must be room for all of it.
  Point<Dim>* decode_fine_part(Point<Dim>* vertices, int first, int last) const;

 private:
  KeyBounds<Dim> bounds_;
  int sketch_size_ = 0;
  int added_vertices_ = 0;
  float sketch_error_ = 0;
  float fine_error_ = 0;
  float length_ = HUGE_VALF;
  const char* sketch_ = nullptr;
  // How many vertices the fine sketch adds to each segment, and then their codes.
  const char* additions_ = nullptr;
};

// The sketch of a key that has one, as a curve.
template <int Dim>
class Sketch {
 public:
  explicit Sketch(const IndexKey<Dim>& key, Detail detail = Detail::kCoarse)
      : curve_(decode(key, detail), key.sketch_size(detail)) {}
  const Curve<Dim>& curve() const { return curve_; }

 private:
  const Point<Dim>* decode(const IndexKey<Dim>& key, Detail detail) {
    key.decode_sketch(vertices_.data(), detail);
    return vertices_.data();
  }

  std::array<Point<Dim>, kFineSketchVertices> vertices_;
  Curve<Dim> curve_;
};

extern template struct KeyBounds<2>;
extern template struct KeyBounds<3>;
extern template class IndexKey<2>;
extern template class IndexKey<3>;

}  // namespace frechet
