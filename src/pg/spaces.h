// The spaces in which the SQL functions compare curves. Entry points are templates over these.
#pragma once

#include <memory>
#include <optional>

#include "kernel/curve.h"
#include "kernel/globe.h"
#include "kernel/interrupt.h"
#include "pg/serialized.h"

namespace frechet::pg {

// Geometry, in its own units.
template <int Dim>
struct Flat {
  static constexpr int kDim = Dim;
  static constexpr int kReadDimensions = Dim;
  using Shape = Curve<Dim>;

  // Throws SqlError. The shape may borrow from the line's bytes.
  static Shape prepare(const SerializedLine& line, const char* name);
  static const Curve<Dim>& curve(const Shape& shape) { return shape; }

  // Run a predicate or a distance of the kernel in the space's units.
  template <class Test>
  static bool decide(const Shape& a, const Shape& b, double distance, const Test& test) {
    return test(a, b, distance);
  }
  template <class Measure>
  static double measure(const Shape& a, const Shape& b, const Measure& measure) {
    return measure(a, b);
  }

  // Conversions between the space's units and distances between the results of curve().
  static double kernel_at_least(double distance) { return distance; }
  static double kernel_at_most(double distance) { return distance; }
  static double distance_at_least(double kernel_distance) { return kernel_distance; }

  // From a position on curve() to one among the line's vertices; both count from 0.
  static double original_position(const Shape& /*shape*/, double position) { return position; }
  // Corrects X and Y of a vertex that was interpolated linearly.
  static void place(const Shape& /*shape*/, double /*position*/, Ordinates& /*vertex*/) {}
};

using Plane = Flat<2>;
using Space3d = Flat<3>;

// Geography, in metres.
struct Globe {
  static constexpr int kDim = 3;
  static constexpr int kReadDimensions = 2;
  using Shape = GlobeCurve;

  static Shape prepare(const SerializedLine& line, const char* name);
  static const Curve<3>& curve(const Shape& shape) { return shape.on_ellipsoid(); }

  template <class Test>
  static bool decide(const Shape& a, const Shape& b, double metres, const Test& test) {
    return decide_in_metres(a, b, metres, test);
  }
  template <class Measure>
  static double measure(const Shape& a, const Shape& b, const Measure& measure) {
    return measure_in_metres(a, b, measure);
  }

  static double kernel_at_least(double metres) {
    return chord_of_arc(std::min(metres, kQuarterCircle));
  }
  static double kernel_at_most(double metres) { return chord_upper_bound(metres); }
  static double distance_at_least(double chord) { return metres_lower_bound(chord); }

  static double original_position(const Shape& shape, double position) {
    return shape.original_position(position);
  }
  static void place(const Shape& shape, double position, Ordinates& vertex) {
    const Point<2> degrees = shape.degrees_at(position);
    std::copy(degrees.begin(), degrees.end(), vertex.begin());
  }
};

// A serialized value, validated and prepared. It keeps the bytes, as the datum will not last.
template <class Space>
class Prepared {
 public:
  Prepared(std::string_view bytes, const char* name)
      : size_(bytes.size()),
        storage_(aligned_copy(bytes)),
        line_(this->bytes(), name, Space::kReadDimensions) {
    if (line_.size() > 0) shape_.emplace(Space::prepare(line_, name));
  }

  std::string_view bytes() const { return {storage_.get() + kHeaderBytes, size_}; }
  const SerializedLine& line() const { return line_; }
  int32_t srid() const { return line_.layout().srid; }

  bool empty() const { return !shape_; }
  const typename Space::Shape& shape() const { return *shape_; }
  const Curve<Space::kDim>& curve() const { return Space::curve(*shape_); }

  size_t allocated_bytes() const {
    return sizeof *this + size_ + (shape_ ? shape_->allocated_bytes() : 0);
  }

 private:
  // Coordinates are aligned when the bytes follow a full varlena header.
  static constexpr size_t kHeaderBytes = 4;

  static std::unique_ptr<char[]> aligned_copy(std::string_view bytes) {
    std::unique_ptr<char[]> copy(new char[kHeaderBytes + bytes.size()]);
    for (size_t done = 0; done < bytes.size();) {
      const size_t copied = bytes.copy(copy.get() + kHeaderBytes + done, size_t{1} << 20, done);
      done += copied;
      poll_interrupt(static_cast<int64_t>(copied / sizeof(Point<2>)));
    }
    return copy;
  }

  size_t size_;
  std::unique_ptr<char[]> storage_;
  SerializedLine line_;
  std::optional<typename Space::Shape> shape_;
};

// Throws SqlError unless the two are equal.
void check_same_srid(const SerializedLine& a, const SerializedLine& b);

}  // namespace frechet::pg
