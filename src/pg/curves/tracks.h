// Prepares the track in which a route is looked for. It may have gaps, like a paused recording. One
// that is no longer than the distance is *bridged*: it counts as an edge. No match crosses a longer
// one, so each line between those is searched as a curve of its own.
#pragma once

#include <memory>
#include <vector>

#include "pg/curves/line_spaces.h"
#include "pg/curves/live_curves.h"

namespace frechet::pg {

template <class Space>
class TrackLines;

// LinesOn<Space>, for values that can be bridged.
template <class Space>
struct TracksOn : LinesOn<Space> {
  using Shape = TrackLines<Space>;

  static Shape prepare(const SerializedLine& value, const char* name) { return {value, name}; }
};

template <class Space>
class TrackLines : public LineSet<Space> {
 public:
  using LineSet<Space>::LineSet;

  // Returns the lines on which some part is within the distance of the whole route, up to `most` of
  // them, in order.
  std::vector<int> containing(const typename Space::Shape& route, double distance,
                              size_t most = SIZE_MAX) const;

  size_t allocated_bytes() const;

 private:
  template <class>
  friend class BridgedTrack;

  // The value as it was last bridged, since a query usually keeps to one distance.
  mutable SharedCurve<TracksOn<Space>> bridged_;
};

// A track without its short gaps. Its positions are those of the given track.
template <class Space>
class BridgedTrack {
 public:
  using Track = Prepared<TracksOn<Space>>;

  // The track must not be empty, and must outlive this object. Throws SqlError if a bridge is no
  // valid edge, which takes a distance of thousands of kilometres on the globe.
  BridgedTrack(const Track& given, double distance);

  const Track& value() const { return bridged_ ? *bridged_ : given_; }

 private:
  const Track& given_;
  // Null if no gap is short.
  SharedCurve<TracksOn<Space>> bridged_;
};

extern template class TrackLines<Plane>;
extern template class TrackLines<Globe>;
extern template class BridgedTrack<Plane>;
extern template class BridgedTrack<Globe>;

}  // namespace frechet::pg
