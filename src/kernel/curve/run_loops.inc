// The scans of scan.h that pass vertices for as long as they are near a point. scan_loops.inc
// includes this file after its descent of the tree of boxes, which these use beyond a short run.

// Finds the first vertex, in its direction, whose squared distance is over the limit.
template <int Dim, Direction D>
struct FarVertexFinder {
  static constexpr bool kBackward = D == Direction::kBackward;

  const Curve<Dim>& curve;
  const Point<Dim>& center;
  double limit;
  int last_within;

  unsigned wanted(const BoxDistances& squared) const {
    return ~at_most(squared.farthest, broadcast(limit)) & low_bits(kWidth);
  }
  [[gnu::always_inline]] bool segments(int from, int to) {
    unsigned within = 0;
    for (int first = from; first < to; first += kFanout) {
      const int window = window_start(curve, first);
      unsigned near = 0;
#pragma GCC unroll 4
      for (int lane = 0; lane < kFanout; lane += kWidth) {
        const auto squared = segment_distances<Dim>(curve.data() + window + lane, center);
        near |= at_most(kBackward ? squared.start : squared.end, broadcast(limit)) << lane;
      }
      within |= near >> (first - window) << (first - from);
    }
    const unsigned beyond = ~within & low_bits(to - from);
    if (beyond == 0) return true;
    last_within = from + (kBackward ? highest_bit(beyond) + 1 : __builtin_ctz(beyond));
    return false;
  }
};

// Stops at the start of the first leaf whose box is not wholly within the limit. It reads no
// vertex.
template <int Dim>
struct FarLeafFinder : FarVertexFinder<Dim, Direction::kForward> {
  bool segments(int from, int /*to*/) {
    this->last_within = from;
    return false;
  }
};

// Returns a mask of the kShortRun vertices from `vertices` on whose squared distance is over the
// limit. The count is fixed, so this has no branch.
template <int Dim>
inline unsigned beyond_in_short_run(const Point<Dim>* vertices, const Point<Dim>& center,
                                    double limit) {
  unsigned within = 0;
#pragma GCC unroll 12
  for (int lane = 0; lane < kShortRun; lane += kWidth) {
    Lanes squared{};
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      const Lanes offset = center[d] - load_coordinate<Dim>(vertices + lane, d);
      accumulate(squared, d, offset * offset);
    }
    within |= at_most(squared, broadcast(limit)) << lane;
  }
  return within ^ low_bits(kShortRun);
}

// These two are kept out of line, so that the common case of their callers needs no stack frame.
template <int Dim, Direction D>
[[gnu::noinline]] int run_to_vertex(const Curve<Dim>& curve, int from, int to,
                                    const Point<Dim>& center, double limit) {
  FarVertexFinder<Dim, D> finder{curve, center, limit, D == Direction::kForward ? to : from};
  visit(curve, from, to, finder);
  return finder.last_within;
}

template <int Dim>
[[gnu::noinline]] int run_to_leaf(const Curve<Dim>& curve, int from, int to,
                                  const Point<Dim>& center, double limit) {
  if (to - from <= kShortRun)
    return run_to_vertex<Dim, Direction::kForward>(curve, from, to, center, limit);
  FarLeafFinder<Dim> finder{{curve, center, limit, to}};
  visit(curve, from, to, finder);
  return finder.last_within;
}

// Both try the nearest vertices first, as most runs are short. `RunOn` takes over from there.
template <int Dim, auto RunOn>
int run_forward(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center, double limit) {
  if (to - from > kShortRun) {
    const unsigned beyond = beyond_in_short_run<Dim>(curve.data() + from + 1, center, limit);
    if (beyond != 0) return from + __builtin_ctz(beyond);
    from += kShortRun;
  }
  return RunOn(curve, from, to, center, limit);
}

template <int Dim>
int run_backward(const Curve<Dim>& curve, int from, int to, const Point<Dim>& center,
                 double limit) {
  if (to - from > kShortRun) {
    to -= kShortRun;
    const unsigned beyond = beyond_in_short_run<Dim>(curve.data() + to, center, limit);
    if (beyond != 0) return to + highest_bit(beyond) + 1;
  }
  return run_to_vertex<Dim, Direction::kBackward>(curve, from, to, center, limit);
}
