// The parts of some lines that others follow. docs/reference.md defines them.
#pragma once

#include <optional>
#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

struct Sharing {
  double distance;
  double min_span;
  // Whether a whole line counts however short it is.
  bool whole_lines;
  bool directed;

  static Sharing by_default(double distance, bool directed) {
    return {distance, 4 * distance, true, directed};
  }
};

// A path that spans min_span by span_end() is always found, and one under this share of it never.
constexpr double kSpanTolerance = 0.992;

// A ring that is short of min_span counts whole if a lap of it from some start is followed. It is
// always found if that also holds at this share of the distance.
constexpr double kShortRingTolerance = 0.98;

// Where a shared part lies on the other lines. It runs against them if `reversed`.
struct Counterpart {
  Stretch stretch;
  // If `stretch` runs to the end of a ring and goes on, the rest, from the ring's first vertex.
  std::optional<Stretch> next_lap;
  bool reversed;
};

// Finds the shared parts of `a` in order, each only when it is asked for. Borrows the lines.
//
// A path may run through the first vertex of a ring, on either side. The search therefore works on
// the unrolled lines, and cuts its parts to the first lap of `a`.
template <int Dim>
class SharedPaths {
 public:
  SharedPaths(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing);

  // May give up, and return nothing, once it is clear that no part starts by `latest_start`.
  std::optional<Stretch> next(const Location& latest_start = {kMaxVertices * 2, 0});
  // Whether next() would return a part, without finding its end. Use one or the other.
  bool any();

  Counterpart counterpart(const Stretch& part) const;

 private:
  // The beginning of a part, or all of it.
  struct Seed {
    Stretch stretch;
    bool is_complete = false;
  };

  std::optional<Stretch> next_unrolled(const Location& latest_start);
  std::optional<Seed> next_seed(const Location& latest_start);
  std::optional<Seed> seed_in_line(const Location& latest_start);
  std::optional<Seed> seed_of_short_line();
  std::optional<Location> continuation(const Location& at);
  std::optional<Location> follow(const Location& from, const Location& to, double distance,
                                 int rough_vertices = 0) const;
  Location skip_contrary(const Location& from, const Location& window_end) const;
  bool advances(const Location& from, const Location& to) const;
  Stretch line() const { return {{a_.first(line_), 0}, {a_.last(line_), 0}}; }
  // The number of segments of this line as it was given, and where they end.
  int lap() const { return given_a_.last(line_) - given_a_.first(line_); }
  Location lap_end() const { return {a_.first(line_) + lap(), 0}; }

  const Lines<Dim>& given_a_;
  const Lines<Dim>& given_b_;
  // The same, unrolled. Private members take and give locations on these.
  const Lines<Dim>& a_;
  const Lines<Dim>& b_;
  Sharing sharing_;
  double rounding_;
  // Starts are found at the first, and followed at the second, so that rounding loses none.
  double tight_;
  double loose_;
  int line_ = 0;
  // Everything before this is settled.
  Location at_;
  bool at_end_of_part_ = false;
  bool is_rest_of_lap_shared_ = false;
  int crawls_ = 0;
};

// The rest of `a`, in order.
template <int Dim>
std::vector<Stretch> unshared_paths(const Lines<Dim>& a, const Lines<Dim>& b,
                                    const Sharing& sharing);

extern template class SharedPaths<2>;
extern template class SharedPaths<3>;

}  // namespace frechet
