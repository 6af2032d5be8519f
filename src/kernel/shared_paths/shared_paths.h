// Finds where lines `a` run together with lines `b`, whatever they do elsewhere. This is the search
// behind frechet_shared_paths, frechet_shares_path and frechet_coverage.
//
// A *shared path* is a stretch of `a` that is within the Fréchet distance of some stretch of `b`,
// and whose span (span.h) is at least min_span. Such paths overlap, so the search returns *parts*:
// stretches that do not overlap, and that together make up all shared paths. The method is a
// two-pointer sweep along `a`, which shared_paths.cpp explains. The manual has the rules.
#pragma once

#include <optional>
#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"
#include "kernel/shared_paths/barriers.h"
#include "kernel/shared_paths/reach.h"
#include "kernel/shared_paths/straight_runs.h"

namespace frechet {

// What counts as a shared path.
struct Sharing {
  double distance;
  double min_span;
  // Whether a line that is followed from end to end counts even if it is short of min_span.
  bool whole_lines;
  // Whether `b` must run the same way as `a`.
  bool directed;

  static Sharing by_default(double distance, bool directed) {
    return {distance, 4 * distance, /*whole_lines=*/true, directed};
  }
  static Sharing with_min_span(double distance, double min_span, bool directed) {
    return {distance, min_span, /*whole_lines=*/false, directed};
  }
};

// A path whose span, as span_end() measures it, reaches min_span is always found. One that spans
// less than this share of min_span never is. The room between them lets the sweep take long steps.
constexpr double kSpanTolerance = 0.992;

// A ring that is short of min_span counts whole if a lap of it from some start is followed. It is
// always found if that also holds at this share of the distance.
constexpr double kShortRingTolerance = 0.98;

// Where a shared part of `a` lies on `b`. If `reversed`, the part runs against `b`.
struct Counterpart {
  Stretch stretch;
  // If the counterpart goes on past the end of a ring, this is the rest, from its first vertex.
  std::optional<Stretch> next_lap;
  bool reversed;
};

// Finds the shared parts of `a` in order, each only when it is asked for. The lines must outlive
// it.
//
// A path may run through the first vertex of a ring, on either side. The search therefore works on
// the unrolled lines, and cuts its parts to the first lap of `a`.
template <int Dim>
class SharedPaths {
 public:
  SharedPaths(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing);

  // Returns the next part, if there is one. It may also give up, and return nothing, once it is
  // clear that no part starts by `latest_start`.
  std::optional<Stretch> next(const Location& latest_start = {kMaxVertices * 2, 0});
  // Whether there is any part. This is cheaper than next(), as it does not look for the part's end.
  // Call only one of the two on an object.
  bool any();

  // The first stretch of `b` that matches a part from next(). One that runs its way is preferred.
  Counterpart counterpart(const Stretch& part);

 private:
  // A stretch that is known to be shared, and with which a part starts.
  struct Seed {
    enum Extent { kBeginningOfPart, kWholePart };

    Stretch stretch;
    Extent extent = kBeginningOfPart;
  };

  std::optional<Stretch> next_unrolled(const Location& latest_start);
  std::optional<Seed> next_seed(const Location& latest_start);
  std::optional<Seed> seed_in_line(const Location& latest_start);
  std::optional<Seed> seed_of_short_line();
  Location end_of_part(const Stretch& seed);
  std::optional<Location> continuation(const Location& at);
  std::optional<Location> follow(const Location& from, const Location& to, double distance,
                                 int rough_vertices = 0);
  Reach<Dim>& reach_of(Direction along_b);
  std::optional<Location> next_start(Location from);
  Location skip_contrary(const Location& from, const Location& window_end) const;
  Location skip_opposed_run(const Location& from);
  bool is_rest_unshared(const Location& from);
  bool advances(const Location& from, const Location& to) const;
  // The line of `a` that is being searched.
  Stretch line() const { return {{a_.first(line_), 0}, {a_.last(line_), 0}}; }
  // The number of segments of this line as it was given, and where they end.
  int lap() const { return given_a_.last(line_) - given_a_.first(line_); }
  Location lap_end() const { return {a_.first(line_) + lap(), 0}; }

  const Lines<Dim>& given_a_;
  const Lines<Dim>& given_b_;
  // These are the same lines, unrolled. Private members take and return locations on them.
  const Lines<Dim>& a_;
  const Lines<Dim>& b_;
  Sharing sharing_;
  // Exceeds the error of a point that is placed on either curve, and of a distance from it.
  double rounding_;
  // The distance with a smaller and a larger allowance for rounding. A start is found at the tight
  // one and followed at the loose one, so that rounding cannot lose a path that has been found.
  double tight_;
  double loose_;
  // What one search has ruled out at this distance is ruled out for the next, and for a
  // counterpart. It exceeds their distances by a rounding for each end that the two searches place.
  double recalled_;
  StraightRuns<Dim> straight_runs_;
  Reach<Dim> forward_;
  // That of b_.reversed(), which is prepared on first use.
  std::optional<Reach<Dim>> backward_;
  std::optional<Barriers<Dim>> barriers_;
  // How far the barriers got when they last failed to rule out the rest of a line.
  Location unobstructed_;
  int line_ = 0;
  // All parts before this location have been returned.
  Location at_;
  bool at_end_of_part_ = false;
  // Set between the two parts into which its first vertex cuts the lap of a short ring.
  bool is_rest_of_lap_shared_ = false;
  // How many parts in a row have hardly advanced; see kMostCrawls.
  int crawls_ = 0;
};

// The stretches of `a` that are in no shared part, in order.
template <int Dim>
std::vector<Stretch> unshared_paths(const Lines<Dim>& a, const Lines<Dim>& b,
                                    const Sharing& sharing);

extern template class SharedPaths<2>;
extern template class SharedPaths<3>;

}  // namespace frechet
