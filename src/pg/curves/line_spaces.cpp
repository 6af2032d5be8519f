// Prepares each line of a value in its space, and joins them into the kernel's Lines on demand.
#include "pg/curves/line_spaces.h"

#include "kernel/base/interrupt.h"

namespace frechet::pg {

template <class Space>
LineSet<Space>::LineSet(const SerializedLine& value, const char* name) : firsts_{0} {
  firsts_.insert(firsts_.end(), value.gap_ends().begin(), value.gap_ends().end());
  firsts_.push_back(value.size());
  shapes_.reserve(firsts_.size() - 1);
  int64_t vertices = 0;
  for (size_t line = 0; line + 1 < firsts_.size(); ++line) {
    const auto& shape =
        shapes_.emplace_back(Space::prepare(value, name, {firsts_[line], firsts_[line + 1]}));
    if (line == 0) box_ = shape.box();
    box_.extend(shape.box());
    vertices += shape.size();
    if (vertices > kMaxVertices) fail_for_pieces(value, name);
    poll_interrupt(64);
  }
}

template <class Space>
auto LineSet<Space>::lines() const -> const Lines<kDim>& {
  if (lines_) return *lines_;
  if (shapes_.size() == 1) return lines_.emplace(Space::curve(shapes_[0]));
  std::vector<Point<kDim>> vertices;
  std::vector<int> firsts = {0};
  for (const auto& shape : shapes_) {
    const Curve<kDim>& curve = Space::curve(shape);
    vertices.insert(vertices.end(), curve.data(), curve.data() + curve.last() + 1);
    firsts.push_back(static_cast<int>(vertices.size()));
    poll_interrupt(curve.size());
  }
  return lines_.emplace(std::move(vertices), std::move(firsts));
}

template <class Space>
auto LineSet<Space>::weights(double distance) const -> const Weights<kDim>& {
  return has_weights(distance) ? *weights_ : weights_.emplace(lines(), distance);
}

template <class Space>
double LineSet<Space>::coverage_by(const LineSet& other, const Sharing& sharing) const {
  if (!std::exchange(was_weighed_, true)) return coverage_once(lines(), other.lines(), sharing);
  return coverage(lines(), weights(sharing.distance), other.lines(), sharing);
}

template <class Space>
Location LineSet<Space>::original(const Location& at) const {
  const int line = lines().line_of(at.vertex);
  // A line of one vertex has two equal ones in the kernel, and both stand for that one.
  if (firsts_[line + 1] - firsts_[line] == 1) return {firsts_[line], 0};
  const Location own =
      Space::original(shapes_[line], {at.vertex - lines().first(line), at.fraction});
  return {firsts_[line] + own.vertex, own.fraction};
}

template <class Space>
void LineSet<Space>::correct_xy(double position, Ordinates& vertex) const {
  const int line = lines().line_of(static_cast<int>(position));
  Space::correct_xy(shapes_[line], position - lines().first(line), vertex);
}

// Includes what may be prepared later, as a cache counts a value only once: the lines, their
// reverse and their weights, and all of them unrolled if one is a ring.
template <class Space>
size_t LineSet<Space>::allocated_bytes() const {
  const bool has_rings = std::any_of(shapes_.begin(), shapes_.end(), [](const auto& shape) {
    return shape.front() == shape.back();
  });
  const size_t copies = (shapes_.size() == 1 ? 3 : 5) + (has_rings ? 4 : 0);
  size_t bytes = 0;
  for (const auto& shape : shapes_) {
    bytes += sizeof shape + shape.allocated_bytes() + shape.size() * copies * sizeof(Point<3>);
  }
  return bytes;
}

template class LineSet<Plane>;
template class LineSet<Globe>;

}  // namespace frechet::pg
