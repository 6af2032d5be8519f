// The bodies of the scans of scan.h. scan.cpp includes this file once for each instruction set,
// after defining the vector type `Lanes` and a few operations on it.
//
// The loops test kFanout nodes or segments at a time. Their results are bit masks, with bit k for
// the k-th node or segment.

constexpr int kWidth = sizeof(Lanes) / sizeof(double);

// Up to this many segments, testing them all costs less than the branches of a descent.
constexpr int kShortRun = 24;

inline Lanes broadcast(double value) { return value - Lanes{}; }

inline Lanes load(const double* values) {
  Lanes result;
  std::memcpy(&result, values, sizeof result);
  return result;
}

// The first term is assigned and not added. IEEE rules forbid the compiler to drop an addition to
// zero, which would lengthen every scan's critical path.
inline void accumulate(Lanes& sum, int d, Lanes term) { sum = d == 0 ? term : sum + term; }

inline int highest_bit(unsigned mask) { return 31 - __builtin_clz(mask); }
inline unsigned low_bits(int count) { return (1U << count) - 1; }

// Squared distances from a point to the nearest and the farthest point of some boxes.
struct BoxDistances {
  Lanes nearest;
  Lanes farthest;
};

template <int Dim>
inline BoxDistances box_distances(const Curve<Dim>& curve, int level, int node,
                                  const Point<Dim>& center) {
  BoxDistances result{};
#pragma GCC unroll 3
  for (int d = 0; d < Dim; ++d) {
    const Lanes below = load(curve.lows(level, d) + node) - center[d];
    const Lanes above = center[d] - load(curve.highs(level, d) + node);
    const Lanes gap = lanes_max(lanes_max(below, above), Lanes{});
    const Lanes span = lanes_min(below, above);
    accumulate(result.nearest, d, gap * gap);
    accumulate(result.farthest, d, span * span);
  }
  return result;
}

// Squared distances from a point to the starts, the ends and the whole of some segments. Always
// inlined, so that members which the caller ignores, above all `nearest`, are not computed.
struct SegmentDistances {
  Lanes start;
  Lanes end;
  Lanes nearest;
  Lanes length;  // of the segments, squared
};

template <int Dim>
[[gnu::always_inline]] inline SegmentDistances segment_distances(const Point<Dim>* vertices,
                                                                 const Point<Dim>& center) {
  SegmentDistances result{};
  Lanes offset[Dim];
  Lanes direction[Dim];
  Lanes along{};
#pragma GCC unroll 3
  for (int d = 0; d < Dim; ++d) {
    const Lanes start = load_coordinate<Dim>(vertices, d);
    const Lanes end = load_coordinate<Dim>(vertices + 1, d);
    offset[d] = center[d] - start;
    direction[d] = end - start;
    accumulate(result.start, d, offset[d] * offset[d]);
    accumulate(result.end, d, (center[d] - end) * (center[d] - end));
    accumulate(along, d, offset[d] * direction[d]);
    accumulate(result.length, d, direction[d] * direction[d]);
  }
  // lanes_max turns the NaN of a zero-length segment into 0.
  const Lanes fraction = lanes_min(lanes_max(along / result.length, Lanes{}), broadcast(1));
#pragma GCC unroll 3
  for (int d = 0; d < Dim; ++d) {
    const Lanes rest = offset[d] - fraction * direction[d];
    accumulate(result.nearest, d, rest * rest);
  }
  return result;
}

// Returns the first of kFanout segments that can be read at once, and that include the segment
// `from`. Near the end of the curve, this window starts before `from`.
template <int Dim>
inline int window_start(const Curve<Dim>& curve, int from) {
  return std::min(from, std::max(curve.last() - kFanout, 0));
}

// Calls visitor.segments() on runs of at most kShortRun segments, in its direction, leaving out the
// nodes that visitor.wanted() does not select. Stops, and returns false, when the visitor does.
template <int Dim, class Visitor>
bool descend(const Curve<Dim>& curve, int level, int from, int to, Visitor& visitor) {
  const int bits = level_bits(level);
  const int first = from >> bits;
  unsigned wanted = 0;
#pragma GCC unroll 4
  for (int lane = 0; lane < kFanout; lane += kWidth) {
    wanted |= visitor.wanted(box_distances<Dim>(curve, level, first + lane, visitor.center))
              << lane;
  }
  for (wanted &= low_bits(((to - 1) >> bits) - first + 1); wanted != 0;) {
    const int k = Visitor::kBackward ? highest_bit(wanted) : __builtin_ctz(wanted);
    wanted ^= 1U << k;
    const int node = first + k;
    const int begin = std::max(from, node << bits);
    const int end = std::min(to, (node + 1) << bits);
    if (!(level == 0 ? visitor.segments(begin, end)
                     : descend(curve, level - 1, begin, end, visitor))) {
      return false;
    }
  }
  if (level > 0) poll_interrupt(kFanout << kFanoutBits);
  return true;
}

template <int Dim, class Visitor>
inline bool visit(const Curve<Dim>& curve, int from, int to, Visitor& visitor) {
  if (to - from <= kShortRun) return visitor.segments(from, to);
  int level = 0;
  while (((to - 1) >> level_bits(level)) - (from >> level_bits(level)) >= kFanout) ++level;
  return descend(curve, level, from, to, visitor);
}

// Classifies runs of segments against a disc, exactly.
template <int Dim>
struct Disc {
  static constexpr bool kBackward = false;

  const Curve<Dim>& curve;
  const Point<Dim>& center;
  const Radius& radius;

  struct Contact {
    unsigned inside;  // vertices in the disc
    unsigned cut;     // segments that meet it although both ends are outside
  };

  [[gnu::always_inline]] Contact contact(int from, int to) const {
    const Lanes within = broadcast(radius.surely_within);
    const Lanes beyond = broadcast(radius.surely_beyond);
    unsigned inside = 0;
    unsigned doubtful = 0;
    for (int first = from; first < to; first += kFanout) {
      const int window = window_start(curve, first);
      unsigned near = 0;
      unsigned grazing = 0;
#pragma GCC unroll 4
      for (int lane = 0; lane < kFanout; lane += kWidth) {
        const auto squared = segment_distances<Dim>(curve.data() + window + lane, center);
        const unsigned starts = at_most(squared.start, within);
        const unsigned ends = at_most(squared.end, within);
        near |= (starts | ends << 1) << lane;
        // No point of a segment has a squared distance under its nearer end's by more than a
        // quarter of its squared length. The excess over a quarter covers rounding.
        const Lanes floor = lanes_min(squared.start, squared.end) - 0.26 * squared.length;
        grazing |=
            ((at_most(floor, beyond) & ~(starts | ends)) |
             (at_most(squared.start, beyond) ^ starts) | (at_most(squared.end, beyond) ^ ends))
            << lane;
      }
      inside |= near >> (first - window) << (first - from);
      doubtful |= grazing >> (first - window) << (first - from);
    }
    inside &= low_bits(to - from + 1);
    doubtful &= low_bits(to - from);
    return doubtful == 0 ? Contact{inside, 0} : resolve(from, inside, doubtful);
  }

  // Settles the segments that have an end on the rim, or that may dip into the disc.
  [[gnu::noinline]] Contact resolve(int from, unsigned inside, unsigned doubtful) const {
    unsigned cut = 0;
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      const int k = __builtin_ctz(doubtful);
      const Point<Dim>& start = curve[from + k];
      const Point<Dim>& end = curve[from + k + 1];
      if (Predicates<Dim>::points_within(start, center, radius)) inside |= 1U << k;
      if (Predicates<Dim>::points_within(end, center, radius)) inside |= 2U << k;
      if ((inside >> k & 3) == 0 &&
          Predicates<Dim>::disc_cuts_segment(center, start, end, radius)) {
        cut |= 1U << k;
      }
    }
    return {inside, cut};
  }
};

// Neighbouring nodes share a vertex, so intervals start and end only in nodes that are neither
// wholly close nor wholly far.
template <int Dim>
struct IntervalFinder : Disc<Dim> {
  int center_index;
  int last_slot;
  Intervals& found;

  unsigned wanted(const BoxDistances& squared) const {
    return at_most(squared.nearest, broadcast(this->radius.surely_beyond)) &
           ~at_most(squared.farthest, broadcast(this->radius.surely_within));
  }

  [[gnu::always_inline]] bool segments(int from, int to) {
    const auto [inside, cut] = this->contact(from, to);
    const unsigned entries = (~inside & inside >> 1) | cut;
    const unsigned exits = (inside & ~(inside >> 1) & low_bits(to - from)) | cut;
    for (unsigned events = entries | exits; events != 0; events &= events - 1) {
      const int k = __builtin_ctz(events);
      const int slot = segment_slot(from + k);
      if ((entries >> k & 1) != 0) {
        found.push_back({{slot, center_index}, last_slot, Interval::kUnreached});
      }
      if ((exits >> k & 1) != 0) found.back().end = slot;
    }
    return true;
  }
};

template <int Dim>
void free_intervals(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                    int center_index, const Radius& radius, Intervals& found) {
  if (Predicates<Dim>::points_within(curve[from], center, radius)) {
    found.push_back({ExactLocation::at_vertex(from), vertex_slot(to), Interval::kUnreached});
  }
  IntervalFinder<Dim> finder{{curve, center, radius}, center_index, vertex_slot(to), found};
  visit(curve, from, to, finder);
}

// Finds the first segment, in its direction, that meets the disc.
template <int Dim, Direction D>
struct ContactFinder : Disc<Dim> {
  static constexpr bool kBackward = D == Direction::kBackward;

  int segment = -1;

  unsigned wanted(const BoxDistances& squared) const {
    return at_most(squared.nearest, broadcast(this->radius.surely_beyond));
  }
  [[gnu::always_inline]] bool segments(int from, int to) {
    const auto [inside, cut] = this->contact(from, to);
    const unsigned met = ((inside | inside >> 1) & low_bits(to - from)) | cut;
    if (met == 0) return true;
    segment = from + (kBackward ? highest_bit(met) : __builtin_ctz(met));
    return false;
  }
};

template <int Dim>
bool touches(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
             const Radius& radius) {
  ContactFinder<Dim, Direction::kForward> finder{{curve, center, radius}};
  return !visit(curve, from, to, finder);
}

// Tries the nearest segments first, as most contacts are there.
template <int Dim, Direction D>
int next_contact(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                 const Radius& radius) {
  ContactFinder<Dim, D> finder{{curve, center, radius}};
  if (D == Direction::kBackward) {
    const int middle = std::max(to - kFanout, from);
    if (finder.segments(middle, to) && from < middle) visit(curve, from, middle, finder);
  } else {
    const int middle = std::min(from + kFanout, to);
    if (finder.segments(from, middle) && middle < to) visit(curve, middle, to, finder);
  }
  return finder.segment;
}

#include "kernel/curve/run_loops.inc"

// Finds the nearest segment by branch and bound, trying the nearest box first.
template <int Dim>
struct NearestFinder {
  const Curve<Dim>& curve;
  const Point<Dim>& center;
  double enough;
  Nearest best;

  // `level` is -1 for the segments themselves.
  void search(int level, int from, int to) {
    const int bits = level_bits(level);
    const int first = level < 0 ? window_start(curve, from) : from >> bits;
    double squared[kFanout];
#pragma GCC unroll 4
    for (int lane = 0; lane < kFanout; lane += kWidth) {
      const Lanes values = level < 0
                               ? segment_distances<Dim>(curve.data() + first + lane, center).nearest
                               : box_distances<Dim>(curve, level, first + lane, center).nearest;
      std::memcpy(squared + lane, &values, sizeof values);
    }
    const int begin = (from >> bits) - first;
    const int end = ((to - 1) >> bits) - first + 1;
    poll_interrupt(kFanout);
    while (best.squared_distance > enough) {
      // Written to compile without branches on the values.
      double least = squared[begin];
      for (int k = begin + 1; k < end; ++k) least = std::min(least, squared[k]);
      if (least >= best.squared_distance) return;
      unsigned attained = 0;
#pragma GCC unroll 4
      for (int lane = 0; lane < kFanout; lane += kWidth) {
        attained |= at_most(load(squared + lane), broadcast(least)) << lane;
      }
      const int k = begin + __builtin_ctz(attained >> begin);
      const int node = first + k;
      if (level < 0) {
        best = {squared[k], node};
        return;
      }
      search(level - 1, std::max(from, node << bits), std::min(to, (node + 1) << bits));
      squared[k] = kInfinity;
    }
  }
};

template <int Dim>
Nearest nearest(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center, double limit,
                double enough) {
  int level = -1;
  while (((to - 1) >> level_bits(level)) - (from >> level_bits(level)) >= kFanout) ++level;
  NearestFinder<Dim> finder{curve, center, enough, {limit, -1}};
  finder.search(level, from, to);
  return finder.best;
}

template <int Dim>
constexpr Scans<Dim> kScans = {free_intervals<Dim>,
                               touches<Dim>,
                               next_contact<Dim, Direction::kForward>,
                               next_contact<Dim, Direction::kBackward>,
                               run_forward<Dim, run_to_vertex<Dim, Direction::kForward>>,
                               run_backward<Dim>,
                               run_forward<Dim, run_to_leaf<Dim>>,
                               nearest<Dim>};
