#include "kernel/index_key.h"

#include <cstring>

#include "kernel/bytes.h"
#include "kernel/sketch.h"

namespace frechet {
namespace {

enum Kind : uint8_t { kNoCurves = 0, kRanges = 1, kSketched = 2 };

struct Header {
  uint8_t version;
  uint8_t dimensions;
  uint8_t kind;
  uint8_t sketch_size;
  int32_t srid;
};

using Code = uint16_t;
constexpr double kLargestCode = UINT16_MAX;
// Leaves room for a landmark's upper bound to be finite.
constexpr double kLargestSketched = 1e38;

// At least the next float, for a value within kLargestSketched.
float float_after(float value) { return value + (std::abs(value) * 0x1p-23F + FLT_MIN); }

// The grid on which a sketch's vertices lie: 2^16 steps across each side of the bounding box.
template <int Dim>
struct Grid {
  explicit Grid(const KeyBounds<Dim>& bounds) {
    for (int d = 0; d < Dim; ++d) {
      origin[d] = bounds.low[kLowCorner * Dim + d];
      step[d] = (bounds.high[kHighCorner * Dim + d] - origin[d]) / kLargestCode;
    }
  }

  Code encode(int d, double value) const {
    return static_cast<Code>(std::clamp((value - origin[d]) / step[d] + 0.5, 0.0, kLargestCode));
  }
  double decode(int d, Code code) const { return origin[d] + code * step[d]; }

  Point<Dim> origin;
  Point<Dim> step;
};

}  // namespace

template <int Dim>
void KeyBounds<Dim>::extend(const KeyBounds& other) {
  if (!other.has_curves) return;
  if (!has_curves) *this = other;
  if (srid != other.srid) srid = kMixedSrids;
  for (int k = 0; k < kCount; ++k) {
    low[k] = std::min(low[k], other.low[k]);
    high[k] = std::max(high[k], other.high[k]);
  }
}

template <int Dim>
std::string KeyBounds<Dim>::encode() const {
  std::string bytes;
  append_bytes(
      bytes, Header{kKeyVersion, Dim, has_curves ? kRanges : kNoCurves, 0, has_curves ? srid : 0});
  if (has_curves) {
    append_bytes(bytes, low);
    append_bytes(bytes, high);
  }
  return bytes;
}

template <int Dim>
std::string IndexKey<Dim>::encode(const Curve<Dim>& curve, int32_t srid) {
  const bool sketched = curve.box().magnitude() <= kLargestSketched;
  const auto landmarks = landmarks_of(curve);
  KeyBounds<Dim> bounds{true, srid};
  for (int k = 0; k < bounds.kCount; ++k) {
    bounds.low[k] = float_below(landmarks[k]);
    bounds.high[k] = sketched ? float_after(bounds.low[k]) : float_above(landmarks[k]);
  }
  if (!sketched) return bounds.encode();

  const Grid<Dim> grid(bounds);
  const std::vector<int> kept = simplify(curve, kSketchVertices);
  std::string codes;
  std::vector<Point<Dim>> decoded(kept.size());
  for (size_t k = 0; k < kept.size(); ++k) {
    for (int d = 0; d < Dim; ++d) {
      const Code code = grid.encode(d, curve[kept[k]][d]);
      append_bytes(codes, code);
      decoded[k][d] = grid.decode(d, code);
    }
  }
  std::string bytes;
  append_bytes(bytes, Header{kKeyVersion, Dim, kSketched, static_cast<uint8_t>(kept.size()), srid});
  append_bytes(bytes, bounds.low);
  append_bytes(bytes, float_above(simplification_error<Dim>(curve, kept, decoded)));
  return bytes + codes;
}

template <int Dim>
IndexKey<Dim>::IndexKey(std::string_view bytes) {
  Header header{};
  const auto take = [&](auto& value) {
    if (bytes.size() < sizeof value) throw UnreadableKey{header.version};
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  };
  take(header);
  bool sound =
      header.version == kKeyVersion && header.dimensions == Dim && header.kind <= kSketched;
  bounds_.has_curves = header.kind != kNoCurves;
  bounds_.srid = header.srid;
  if (header.kind == kRanges) {
    take(bounds_.low);
    take(bounds_.high);
  } else if (header.kind == kSketched) {
    take(bounds_.low);
    take(sketch_error_);
    for (int k = 0; k < bounds_.kCount; ++k) bounds_.high[k] = float_after(bounds_.low[k]);
    sketch_size_ = header.sketch_size;
    sketch_ = bytes.data();
    sound &= sketch_size_ >= 2 && sketch_size_ <= kSketchVertices && sketch_error_ >= 0;
  }
  // Rules out NaN, and an infinite landmark in a sketched key. Counted, so that it vectorizes.
  const float ceiling = sketch_size_ > 0 ? FLT_MAX : HUGE_VALF;
  int ordered = 0;
  for (int k = 0; k < bounds_.kCount; ++k) {
    ordered += static_cast<int>(bounds_.low[k] <= bounds_.high[k]) &
               static_cast<int>(bounds_.high[k] <= ceiling);
  }
  if (!sound || ordered != bounds_.kCount || bytes.size() != sizeof(Code) * Dim * sketch_size_) {
    throw UnreadableKey{header.version};
  }
}

template <int Dim>
void IndexKey<Dim>::decode_sketch(Point<Dim>* vertices) const {
  const Grid<Dim> grid(bounds_);
  for (int k = 0; k < sketch_size_; ++k) {
    const auto codes = read_bytes<std::array<Code, Dim>>(sketch_ + k * Dim * sizeof(Code));
    for (int d = 0; d < Dim; ++d) vertices[k][d] = grid.decode(d, codes[d]);
  }
}

template struct KeyBounds<2>;
template struct KeyBounds<3>;
template class IndexKey<2>;
template class IndexKey<3>;

}  // namespace frechet
