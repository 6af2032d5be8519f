// How far other lines follow a curve, from a given location on it, within a Fréchet distance.
//
// This is partial matching in the free-space diagram (Alt and Godau, 1995): a traversal may start
// and end anywhere on the other lines. decide/lowest_traversal.h finds the last vertex that can be
// reached, and only the segment after it is worked out cell by cell. On crowded lines, wavefront.h
// first narrows down where to look.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

template <int Dim>
class Wavefront;

// When to narrow a search down by a wavefront. It changes no answer, and only tests need a choice.
enum class Narrowing { kWhereItPays, kNever, kAlways };

// Answers many questions about the same lines, which must outlive it, at about the same distance.
template <int Dim>
class Reach {
 public:
  using Ranges = std::vector<VertexRange>;

  explicit Reach(const Lines<Dim>& lines, Narrowing narrowing = Narrowing::kWhereItPays);
  ~Reach();

  // Goes along the curve from `from` towards `to`, forward or backward. Returns the furthest
  // location such that one of the lines contains the curve up to there, or nothing if `from` is
  // near no line. The result is exact at vertices, and right up to rounding between them. The time
  // is about linear in the stretch that is followed, for each time that the lines pass `from`.
  //
  // A caller that needs no precise answer for an early failure passes `rough_vertices`. If one of
  // that many first vertices on the way cannot be reached, the result is that vertex itself.
  //
  // A caller may pass `starts`: ranges in order, outside which no stretch starts that matters to
  // it. Other stretches may then be overlooked, here and by the next known_ranges().
  std::optional<Location> furthest(const Curve<Dim>& curve, const Location& from,
                                   const Location& to, double distance, int rough_vertices = 0,
                                   const Ranges& starts = {});

  // Returns a vertex of the lines before which no stretch starts that contains the whole route.
  int earliest_start(const Curve<Dim>& route, double distance, const Ranges& starts = {});

  // Returns ranges that hold every stretch which follows the last curve of furthest() from one
  // location to another. That is known only if the search was narrowed, began at `from`, and ended
  // on the segment of `to`. Otherwise there are no ranges.
  Ranges known_ranges(const Location& from, const Location& to, double distance) const;

  // How many crossings a search without a wavefront has wasted on false starts, on average.
  int64_t usual_waste() const { return wasted_work_ / std::max<int64_t>(plain_searches_, 1); }

 private:
  // The ranges that a sweep from `from` left in the column over `segment`.
  struct Finding {
    Location from;
    Stretch segment;
    double distance = 0;
    Ranges ranges;
  };

  bool sweep(const Curve<Dim>& curve, const Location& from, const Location& to, double distance,
             const Ranges& starts);

  const Lines<Dim>& lines_;
  Narrowing narrowing_;
  std::unique_ptr<Wavefront<Dim>> wavefront_;
  // It has no ranges unless the last search was narrowed.
  Finding last_finding_;
  // The line that last followed a curve all the way. The next search begins with it, as its
  // neighbours in a collection tend to be alike.
  int favourite_line_ = 0;

  // Whether a wavefront pays is decided as in ski rental, by counting work and never time. These
  // are the searches that went without one, and the work that they spent on false starts.
  int64_t plain_searches_ = 0;
  int64_t wasted_work_ = 0;
  // The work that wavefronts may still do. It grows by a part of what a plain search wastes, and by
  // what a wavefront saves.
  int64_t credit_;
};

extern template class Reach<2>;
extern template class Reach<3>;

}  // namespace frechet
