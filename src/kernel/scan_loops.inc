// The scans of scan.h over a vector type `Lanes`, kFanout nodes or segments at a time.
// Results are bit masks, with bit k for the k-th node or segment.

constexpr int kWidth = sizeof(Lanes) / sizeof(double);

// A point's computed squared distance to a segment is off by under 20 roundings of its squared
// distance to the segment's start: 6 in the vector to the nearest point, doubled by squaring, and
// 3 in the sum. An error in the fraction along the segment enters only squared. 2^-47 is 64.
constexpr double kSegmentDistanceError = 0x1p-47;

inline Lanes broadcast(double value) { return value - Lanes{}; }

inline Lanes load(const double* values) {
  Lanes result;
  std::memcpy(&result, values, sizeof result);
  return result;
}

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
    result.nearest = d == 0 ? gap * gap : result.nearest + gap * gap;
    result.farthest = d == 0 ? span * span : result.farthest + span * span;
  }
  return result;
}

// Squared distances from a point to the starts, the ends and the whole of some segments.
struct SegmentDistances {
  Lanes start;
  Lanes end;
  Lanes nearest;
};

template <int Dim>
inline SegmentDistances segment_distances(const Point<Dim>* vertices, const Point<Dim>& center) {
  SegmentDistances result{};
  Lanes offset[Dim];
  Lanes direction[Dim];
  Lanes along{};
  Lanes squared_length{};
#pragma GCC unroll 3
  for (int d = 0; d < Dim; ++d) {
    const Lanes start = load_coordinate<Dim>(vertices, d);
    const Lanes end = load_coordinate<Dim>(vertices + 1, d);
    offset[d] = center[d] - start;
    direction[d] = end - start;
    result.start += offset[d] * offset[d];
    result.end += (center[d] - end) * (center[d] - end);
    along += offset[d] * direction[d];
    squared_length += direction[d] * direction[d];
  }
  // lanes_max turns the NaN of a zero-length segment into 0.
  const Lanes fraction = lanes_min(lanes_max(along / squared_length, Lanes{}), broadcast(1));
#pragma GCC unroll 3
  for (int d = 0; d < Dim; ++d) {
    const Lanes rest = offset[d] - fraction * direction[d];
    result.nearest += rest * rest;
  }
  return result;
}

// The first of kFanout readable segments that include the run starting at `from`.
template <int Dim>
inline int window_start(const Curve<Dim>& curve, int from) {
  return std::min(from, std::max(curve.last() - kFanout, 0));
}

// Calls visitor.segments() on runs of at most kFanout segments, in order, leaving out the nodes
// that visitor.wanted() does not select. Stops, and returns false, when the visitor does.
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
  for (wanted &= low_bits(((to - 1) >> bits) - first + 1); wanted != 0; wanted &= wanted - 1) {
    const int node = first + __builtin_ctz(wanted);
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
  if (to - from <= kFanout) return visitor.segments(from, to);
  int level = 0;
  while (((to - 1) >> level_bits(level)) - (from >> level_bits(level)) >= kFanout) ++level;
  return descend(curve, level, from, to, visitor);
}

// Classifies runs of segments against a disc, exactly.
template <int Dim>
struct Disc {
  const Curve<Dim>& curve;
  const Point<Dim>& center;
  const Radius& radius;

  struct Contact {
    unsigned inside;  // vertices in the disc
    unsigned cut;     // segments that meet it although both ends are outside
  };

  Contact contact(int from, int to) const {
    const int window = window_start(curve, from);
    const Lanes within = broadcast(radius.surely_within);
    const Lanes beyond = broadcast(radius.surely_beyond);
    Contact sure{};
    Contact possible{};
#pragma GCC unroll 4
    for (int lane = 0; lane < kFanout; lane += kWidth) {
      const auto squared = segment_distances<Dim>(curve.data() + window + lane, center);
      const Lanes error = squared.start * kSegmentDistanceError;
      sure.inside |= (at_most(squared.start, within) | at_most(squared.end, within) << 1) << lane;
      possible.inside |= (at_most(squared.start, beyond) | at_most(squared.end, beyond) << 1)
                         << lane;
      sure.cut |= at_most(squared.nearest + error, within) << lane;
      possible.cut |= at_most(squared.nearest - error, beyond) << lane;
    }
    const int skipped = from - window;
    const unsigned vertices = low_bits(to - from + 1);
    unsigned inside = (sure.inside >> skipped) & vertices;
    unsigned unsure = (possible.inside >> skipped) & vertices & ~inside;
    for (; __builtin_expect(unsure != 0, 0); unsure &= unsure - 1) {
      const int k = __builtin_ctz(unsure);
      if (Predicates<Dim>::points_within(curve[from + k], center, radius)) inside |= 1U << k;
    }
    const unsigned outside = ~(inside | inside >> 1) & (vertices >> 1);
    unsigned cut = (sure.cut >> skipped) & outside;
    unsure = (possible.cut >> skipped) & outside & ~cut;
    for (; __builtin_expect(unsure != 0, 0); unsure &= unsure - 1) {
      const int k = __builtin_ctz(unsure);
      if (Predicates<Dim>::disc_cuts_segment(center, curve[from + k], curve[from + k + 1],
                                             radius.value)) {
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

  bool segments(int from, int to) {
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
    found.push_back({Place::at_vertex(from), vertex_slot(to), Interval::kUnreached});
  }
  IntervalFinder<Dim> finder{{curve, center, radius}, center_index, vertex_slot(to), found};
  visit(curve, from, to, finder);
}

template <int Dim>
struct MissFinder : Disc<Dim> {
  unsigned wanted(const BoxDistances& squared) const {
    return at_most(squared.nearest, broadcast(this->radius.surely_beyond));
  }
  bool segments(int from, int to) const {
    const auto [inside, cut] = this->contact(from, to);
    return (inside | cut) == 0;
  }
};

template <int Dim>
bool touches(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
             const Radius& radius) {
  MissFinder<Dim> finder{{curve, center, radius}};
  return !visit(curve, from, to, finder);
}

template <int Dim>
struct StrayFinder {
  const Curve<Dim>& curve;
  const Point<Dim>& center;
  double limit;

  unsigned wanted(const BoxDistances& squared) const {
    return ~at_most(squared.farthest, broadcast(limit)) & low_bits(kWidth);
  }
  // Checks the segments' ends; the run's first vertex is the caller's.
  bool segments(int from, int to) const {
    const int window = window_start(curve, from);
    unsigned within = 0;
#pragma GCC unroll 4
    for (int lane = 0; lane < kFanout; lane += kWidth) {
      const auto squared = segment_distances<Dim>(curve.data() + window + lane, center);
      within |= at_most(squared.end, broadcast(limit)) << lane;
    }
    return (~within >> (from - window) & low_bits(to - from)) == 0;
  }
};

template <int Dim>
bool stays_within(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                  double limit) {
  StrayFinder<Dim> finder{curve, center, limit};
  return squared_distance(curve[from], center) <= limit && visit(curve, from, to, finder);
}

// Branch and bound, nearest box first.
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
      const int k = static_cast<int>(std::min_element(squared + begin, squared + end) - squared);
      if (squared[k] >= best.squared_distance) return;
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
constexpr Scans<Dim> kScans = {free_intervals<Dim>, touches<Dim>, stays_within<Dim>, nearest<Dim>};
