// The entry points of frechet_clean, which drops the impossible fixes of a recording, and of
// frechet_split, which cuts it into moves, stops and gaps.
//
// Both look at the fixes alone, so they prepare no curve. On geography, that would split each edge
// to a fix at (0 0) into thousands of pieces.
#include "kernel/clean/possible_fixes.h"
#include "kernel/split/periods.h"
#include "pg/curves/results.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/times.h"

namespace frechet::pg {
namespace {

constexpr const char* kName = "first argument (track)";

// Gathers some of a track's fixes into lines, with a new line after each of the track's gaps.
class LineBuilder {
 public:
  explicit LineBuilder(const SerializedLine& track) : gap_ends_(track.gap_ends()) {}

  // Fixes must come in the order of their vertices.
  void add(int vertex, const Ordinates& fix) {
    if (vertex >= next_line_) {
      lines_.emplace_back();
      const auto gap_end = std::upper_bound(gap_ends_.begin(), gap_ends_.end(), vertex);
      next_line_ = gap_end == gap_ends_.end() ? INT_MAX : *gap_end;
    }
    lines_.back().push_back(fix);
    poll_interrupt(8);
  }

  // A lone fix is repeated, since PostGIS cannot read a line of one vertex back from text.
  const std::vector<std::vector<Ordinates>>& finish() {
    for (std::vector<Ordinates>& line : lines_) {
      if (line.size() == 1) line.push_back(line.front());
      poll_interrupt(1);
    }
    return lines_;
  }

 private:
  const std::vector<int>& gap_ends_;
  int next_line_ = 0;
  std::vector<std::vector<Ordinates>> lines_;
};

template <class Space>
Datum cleaned(FunctionCallInfo fcinfo) {
  const double max_speed = checked_distance(PG_GETARG_FLOAT8(1), "max_speed");
  const Detoasted value(PG_GETARG_DATUM(0));
  const auto read = [&](Accepts accepts) {
    return SerializedLine(value.bytes(), kName, Space::kReadDimensions, accepts);
  };
  // The first reading refuses what is no track. The second keeps apart the lines that join, so
  // that each stored fix is judged, and stays in its own line.
  SerializedLine track = read(Accepts::kGaps);
  if (track.size() == 0 || !track.layout().has_m) return make_varlena(value.bytes());
  if (!track.is_point()) track = read(Accepts::kSeparateLines);

  std::vector<double> times(track.size());
  for (int vertex = 0; vertex < track.size(); ++vertex) {
    times[vertex] = time_of(track.layout(), track.vertex(vertex));
    poll_interrupt(4);
  }
  const std::vector<int> kept =
      possible_fixes<Space::kDim>(Space::points(track, kName), times, max_speed);
  if (track.is_point() && !kept.empty()) return make_varlena(value.bytes());

  LineBuilder builder(track);
  for (const int vertex : kept) builder.add(vertex, track.vertex(vertex));
  const auto& lines = builder.finish();
  // An unchanged line keeps its bytes, and so the box that is stored in them.
  if (track.is_linestring() && kept.size() == times.size() && kept.size() > 1) {
    return make_varlena(value.bytes());
  }
  return make_varlena(track.with_lines(lines));
}

// The fixes of a track. They are its vertices, but one at which two lines join counts twice if
// they disagree on its time: that is a pause in place.
template <class Space>
class Fixes {
 public:
  explicit Fixes(const SerializedLine& track) : track_(track) {
    const std::vector<double> arrivals = checked_times(track, kName);
    const std::vector<Point<Space::kDim>> vertices = Space::points(track, kName);
    for (int vertex = 0; vertex < track.size(); ++vertex) {
      add(vertex, vertices[vertex], arrivals[vertex]);
      const double departure = time_of(track.layout(), track.edge_start(vertex));
      if (departure != arrivals[vertex]) add(vertex, vertices[vertex], departure);
    }
  }

  const std::vector<Point<Space::kDim>>& points() const { return points_; }
  const std::vector<double>& times() const { return times_; }
  double position(int fix) const { return 1 + vertices_[fix]; }

  // A LINESTRING, or a MULTILINESTRING if there is a gap between these fixes.
  std::string part(int first, int last) const {
    LineBuilder builder(track_);
    for (int fix = first; fix <= last; ++fix) {
      const int vertex = vertices_[fix];
      const bool resumes = fix > 0 && vertices_[fix - 1] == vertex;
      builder.add(vertex, resumes ? track_.edge_start(vertex) : track_.vertex(vertex));
    }
    const auto& lines = builder.finish();
    return lines.size() == 1 ? serialize_line(track_.layout(), lines[0])
                             : serialize_lines(track_.layout(), lines);
  }

 private:
  void add(int vertex, const Point<Space::kDim>& point, double time) {
    vertices_.push_back(vertex);
    points_.push_back(point);
    times_.push_back(time);
    poll_interrupt(8);
  }

  const SerializedLine& track_;
  std::vector<int> vertices_;
  std::vector<Point<Space::kDim>> points_;
  std::vector<double> times_;
};

std::string name_of(Period::Kind kind) {
  return kind == Period::kMove ? "move" : kind == Period::kStop ? "stop" : "gap";
}

template <class Space>
Datum periods(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const double distance = checked_distance(PG_GETARG_FLOAT8(1));
  const double seconds = checked_seconds(PG_GETARG_FLOAT8(2));
  const Detoasted value(PG_GETARG_DATUM(0));
  const SerializedLine track(value.bytes(), kName, Space::kReadDimensions, Accepts::kGaps);
  if (track.size() == 0) PG_RETURN_VOID();

  const Fixes<Space> fixes(track);
  for (const auto& [kind, first, last] :
       split_into_periods<Space::kDim>(fixes.points(), fixes.times(), distance, seconds)) {
    rows.add(name_of(kind), Float8GetDatum(fixes.position(first)),
             Float8GetDatum(fixes.position(last)), Float8GetDatum(fixes.times()[first]),
             Float8GetDatum(fixes.times()[last]), fixes.part(first, last));
  }
  PG_RETURN_VOID();
}

}  // namespace

FRECHET_FUNCTION(frechet_clean, cleaned<Plane>)
FRECHET_FUNCTION(frechet_clean_geography, cleaned<Globe>)
FRECHET_FUNCTION(frechet_split, periods<Plane>)
FRECHET_FUNCTION(frechet_split_geography, periods<Globe>)

}  // namespace frechet::pg
