// Several polylines with gaps between them, such as a ride with pauses or a MULTILINESTRING.
//
// They are stored end to end as one Curve, so that its boxes and scans serve them all. The segment
// from the end of one line to the start of the next is a *bridge*. It belongs to no line, and code
// that walks the curve must skip it.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "kernel/curve/scan.h"

namespace frechet {

// The vertices from `first` to `last`, both included.
struct VertexRange {
  int first;
  int last;
};

template <int Dim>
class Lines {
 public:
  // Makes a single line of a curve, which must outlive this object.
  explicit Lines(const Curve<Dim>& curve) : curve_(&curve), firsts_{0, curve.last() + 1} {}
  // `firsts` holds each line's first vertex, and then the number of vertices. A line has at least
  // two, which may be equal.
  Lines(std::vector<Point<Dim>> vertices, std::vector<int> firsts)
      : owned_(std::make_unique<Curve<Dim>>(std::move(vertices))),
        curve_(owned_.get()),
        firsts_(std::move(firsts)) {}

  const Curve<Dim>& curve() const { return *curve_; }
  int count() const { return static_cast<int>(firsts_.size()) - 1; }
  // The first and the last vertex of a line, as indices into curve().
  int first(int line) const { return firsts_[line]; }
  int last(int line) const { return firsts_[line + 1] - 1; }
  int line_of(int vertex) const {
    return static_cast<int>(std::upper_bound(firsts_.begin(), firsts_.end(), vertex) -
                            firsts_.begin()) -
           1;
  }
  bool is_bridge(int segment) const { return count() > 1 && last(line_of(segment)) == segment; }
  // A ring is a line of two segments or more that ends exactly where it starts.
  bool is_ring(int line) const {
    return last(line) - first(line) >= 2 && curve()[first(line)] == curve()[last(line)];
  }
  bool has_rings() const { return has_rings_; }

  // Finds the first segment of a line that meets a disc, among the given vertices. Returns the
  // range from its start to the end of its line.
  std::optional<VertexRange> first_near(const VertexRange& among, const Point<Dim>& center,
                                        const Radius& radius) const {
    for (int vertex = among.first; vertex < among.last; ++vertex) {
      if (!Predicates<Dim>::points_within((*curve_)[vertex], center, radius)) {
        vertex = scans<Dim>.first_contact(*curve_, vertex, among.last, center, radius);
      }
      if (vertex < 0) break;
      if (!is_bridge(vertex)) return VertexRange{vertex, last(line_of(vertex))};
    }
    return std::nullopt;
  }

  // The same lines from the last vertex to the first. They are prepared on first use.
  const Lines& reversed() const {
    if (!reversed_) {
      const Point<Dim>* vertices = curve_->data();
      std::vector<int> firsts(firsts_.rbegin(), firsts_.rend());
      for (int& first : firsts) first = firsts_.back() - first;
      reversed_ = std::make_unique<Lines>(
          std::vector<Point<Dim>>(std::make_reverse_iterator(vertices + firsts_.back()),
                                  std::make_reverse_iterator(vertices)),
          std::move(firsts));
    }
    return *reversed_;
  }

  // The same lines with two laps of each ring, so that a lap from any start never wraps around.
  // They may have up to twice kMaxVertices, which the traversals' integers can still count.
  // They are prepared on first use.
  const Lines& unrolled() const {
    if (!has_rings_) return *this;
    if (!unrolled_) {
      const Point<Dim>* given = curve_->data();
      std::vector<Point<Dim>> vertices;
      std::vector<int> firsts = {0};
      for (int line = 0; line < count(); ++line) {
        if (is_ring(line)) vertices.insert(vertices.end(), given + first(line), given + last(line));
        vertices.insert(vertices.end(), given + first(line), given + last(line) + 1);
        firsts.push_back(static_cast<int>(vertices.size()));
      }
      unrolled_ = std::make_unique<Lines>(std::move(vertices), std::move(firsts));
    }
    return *unrolled_;
  }

 private:
  bool find_ring() const {
    for (int line = 0; line < count(); ++line) {
      if (is_ring(line)) return true;
    }
    return false;
  }

  std::unique_ptr<Curve<Dim>> owned_;
  const Curve<Dim>* curve_;
  std::vector<int> firsts_;
  bool has_rings_ = find_ring();
  mutable std::unique_ptr<Lines> reversed_;
  mutable std::unique_ptr<Lines> unrolled_;
};

}  // namespace frechet
