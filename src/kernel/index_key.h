// The stored keys of the Fréchet index. docs/index.md gives the format.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/curve.h"

namespace frechet {

constexpr int kKeyVersion = 1;
constexpr int kSketchVertices = 48;

struct UnreadableKey {
  int version;
};

// What moves by at most the distance between two close curves: the start, the end, and the low and
// high corner of the bounding box. In the plane, these are the paper's 8 coordinates.
enum Landmark { kStart, kEnd, kLowCorner, kHighCorner, kLandmarkCount };

template <int Dim>
std::array<double, kLandmarkCount * Dim> landmarks_of(const Curve<Dim>& curve) {
  std::array<double, kLandmarkCount * Dim> result;
  for (int d = 0; d < Dim; ++d) {
    result[kStart * Dim + d] = curve.front()[d];
    result[kEnd * Dim + d] = curve.back()[d];
    result[kLowCorner * Dim + d] = curve.box().low[d];
    result[kHighCorner * Dim + d] = curve.box().high[d];
  }
  return result;
}

// What a key says of the rows beneath it.
template <int Dim>
struct KeyBounds {
  static constexpr int kCount = kLandmarkCount * Dim;
  static constexpr int32_t kMixedSrids = INT32_MIN;

  // False if every row is empty or no curve; the other members then mean nothing.
  bool has_curves = false;
  int32_t srid = 0;
  // Bounds on every curve's landmarks.
  std::array<float, kCount> low{};
  std::array<float, kCount> high{};

  void extend(const KeyBounds& other);
  std::string encode() const;
};

// A key, read in place from bytes of any alignment.
template <int Dim>
class IndexKey {
 public:
  // Throws UnreadableKey.
  explicit IndexKey(std::string_view bytes);

  // The key of one row.
  static std::string encode(const Curve<Dim>& curve, int32_t srid);

  const KeyBounds<Dim>& bounds() const { return bounds_; }

  // Rows have a sketch unless their coordinates exceed the range of floats.
  int sketch_size() const { return sketch_size_; }
  // Bounds the Fréchet distance between the sketch and the row's curve.
  double sketch_error() const { return sketch_error_; }
  void decode_sketch(Point<Dim>* vertices) const;

 private:
  KeyBounds<Dim> bounds_;
  int sketch_size_ = 0;
  float sketch_error_ = 0;
  const char* sketch_ = nullptr;
};

extern template struct KeyBounds<2>;
extern template struct KeyBounds<3>;
extern template class IndexKey<2>;
extern template class IndexKey<3>;

}  // namespace frechet
