// The predicate frechet_contains, which asks whether some part of a track follows a whole route.
// Either of the two can be the row, and the track may have gaps. predicate.h explains the members.
#pragma once

#include <vector>

#include "pg/curves/tracks.h"
#include "pg/predicates/whole_curves.h"

namespace frechet::pg {

template <class Space>
bool track_contains(const Prepared<TracksOn<Space>>& track, const Prepared<Space>& route,
                    double distance) {
  if (track.empty() || route.empty()) return false;
  const BridgedTrack<Space> bridged(track, distance);
  return !bridged.value().shape().containing(route.shape(), distance, 1).empty();
}

// What the two predicates below have in common.
struct Containment {
  static constexpr const char* kProbeFunction = WholeCurves::kProbeFunction;

  static Parameters read_parameters(FunctionCallInfo /*fcinfo*/, double distance) {
    return {distance};
  }
  static constexpr const Names& argument_names() { return kTrackAndRoute; }
  static constexpr bool rejects_by_start() { return false; }
  static constexpr EstimateModel estimate() { return {EstimateModel::kParts}; }
};

struct TrackAsRow : Containment {
  template <class Space>
  using RowReading = TracksOn<Space>;
  template <class Space>
  using QueryReading = Space;
  static constexpr uint8_t kRowKinds = kCurves | kLinesWithGaps;

  static constexpr BoxConditions boxes() {
    return {std::nullopt, {QueryBox::kFirstAnchor, QueryBox::kSecondAnchor}};
  }

  template <class Space>
  class Test {
   public:
    Test(const TrackAsRow& /*predicate*/, const Parameters& parameters)
        : distance_(checked_distance(parameters.distance)) {}

    bool decide(const Prepared<TracksOn<Space>>& row, const Prepared<Space>& query) const {
      return track_contains<Space>(row, query, distance_);
    }

    class KeyTest {
     public:
      KeyTest(const Test& test, const Prepared<Space>& route)
          : route_(route.shape(), CurveRelation::kContainsQuery, test.distance_,
                   route.simplified()) {}

      // The sketch of a row with gaps bridges all of them, however long. So it can rule a match
      // out, but cannot prove one.
      Candidacy test(const IndexKey<Space::kDim>& key) {
        const Candidacy candidacy = route_.test(key);
        const bool has_gaps = (key.bounds().row_kinds & kLinesWithGaps) != 0;
        return has_gaps && candidacy == Candidacy::kYes ? Candidacy::kMaybe : candidacy;
      }

     private:
      CurveKeyTest<Space> route_;
    };

   private:
    double distance_;
  };
};

struct RouteAsRow : Containment {
  template <class Space>
  using RowReading = Space;
  template <class Space>
  using QueryReading = TracksOn<Space>;
  static constexpr uint8_t kRowKinds = kCurves;

  static constexpr BoxConditions boxes() { return {QueryBox::kEnvelopeOfLines, {}}; }

  template <class Space>
  class Test {
   public:
    Test(const RouteAsRow& /*predicate*/, const Parameters& parameters)
        : distance_(checked_distance(parameters.distance)) {}

    bool decide(const Prepared<Space>& row, const Prepared<TracksOn<Space>>& query) const {
      return track_contains<Space>(query, row, distance_);
    }

    // Each line of the bridged track is a query of its own, and a row may match any of them.
    class KeyTest {
     public:
      KeyTest(const Test& test, const Prepared<TracksOn<Space>>& track)
          : track_(track, test.distance_) {
        const auto& shapes = track_.value().shape().shapes();
        lines_.reserve(shapes.size());
        for (const auto& shape : shapes) {
          lines_.emplace_back(shape, CurveRelation::kInsideQuery, test.distance_,
                              shapes.size() == 1
                                  ? track_.value().simplified()
                                  : std::make_shared<SimplifiedQuery<Space::kDim>>());
          poll_interrupt(16);
        }
      }

      Candidacy test(const IndexKey<Space::kDim>& key) {
        Candidacy best = Candidacy::kNo;
        for (CurveKeyTest<Space>& line : lines_) {
          const Candidacy candidacy = line.test(key);
          if (candidacy != Candidacy::kNo) best = candidacy;
          // A key without a sketch can prove no more.
          if (best == (key.sketch_size() > 0 ? Candidacy::kYes : Candidacy::kMaybe)) break;
          poll_interrupt(8);
        }
        return best;
      }

     private:
      BridgedTrack<Space> track_;
      std::vector<CurveKeyTest<Space>> lines_;
    };

   private:
    double distance_;
  };
};

inline constexpr TrackAsRow kContainsQuery = {};
inline constexpr RouteAsRow kInsideQuery = {};

}  // namespace frechet::pg
