// Prepares a value that may have gaps, such as a paused ride or a MULTILINESTRING of roads, as a
// set of lines. LinesOn<Space> extends a space of spaces.h to such values.
#pragma once

#include <optional>
#include <vector>

#include "kernel/shared_paths/coverage.h"
#include "pg/curves/spaces.h"

namespace frechet::pg {

// The lines of one value. Each is prepared as a curve of its own, so that no gap is ever taken for
// an edge.
template <class Space>
class LineSet {
 public:
  static constexpr int kDim = Space::kDim;

  // Throws SqlError, whose message calls the value `name`. The value's bytes must outlive this
  // object.
  LineSet(const SerializedLine& value, const char* name);

  // The lines and their weights are prepared on first use. They last as long as this object is not
  // moved.
  const Lines<kDim>& lines() const;
  const Weights<kDim>& weights(double distance) const;
  bool has_weights(double distance) const { return weights_ && weights_->distance() == distance; }
  const std::vector<typename Space::Shape>& shapes() const { return shapes_; }
  // The box of lines(), which is known without preparing them.
  const Box<kDim>& box() const { return box_; }

  // The share of these lines that the others cover. It keeps the weights from its second call on.
  double coverage_by(const LineSet& other, const Sharing& sharing) const;

  // Converts a location on lines() to one on the value's own vertices.
  Location original(const Location& at) const;
  // Does what Space::correct_xy does (spaces.h), for a position on lines().
  void correct_xy(double position, Ordinates& vertex) const;

  size_t allocated_bytes() const;

 private:
  std::vector<typename Space::Shape> shapes_;
  // Each line's first vertex in the value, and then the number of vertices.
  std::vector<int> firsts_;
  Box<kDim> box_{};
  mutable std::optional<Lines<kDim>> lines_;
  mutable std::optional<Weights<kDim>> weights_;
  mutable bool was_weighed_ = false;
};

// A space whose shapes are LineSets. It has those members of a space that reading a value and
// returning parts of it need.
template <class Space>
struct LinesOn {
  static constexpr int kDim = Space::kDim;
  static constexpr int kReadDimensions = Space::kReadDimensions;
  static constexpr Accepts kAccepts = Accepts::kGaps;
  using Shape = LineSet<Space>;

  static Shape prepare(const SerializedLine& value, const char* name) { return {value, name}; }
  static const Curve<kDim>& curve(const Shape& shape) { return shape.lines().curve(); }
  static Location original(const Shape& shape, const Location& at) { return shape.original(at); }
  static void correct_xy(const Shape& shape, double position, Ordinates& vertex) {
    shape.correct_xy(position, vertex);
  }
};

extern template class LineSet<Plane>;
extern template class LineSet<Globe>;

}  // namespace frechet::pg
