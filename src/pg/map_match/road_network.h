// The road network that a user's query for edges describes: the kernel's graph and its matcher, and
// each edge's own value, from which the result's lines are cut.
#pragma once

#include "kernel/map_match/map_match.h"
#include "pg/curves/prepared.h"
#include "pg/map_match/edges_query.h"

namespace frechet::pg {

template <class Space>
class RoadNetwork {
 public:
  RoadNetwork(const EdgesQuery& query, int32_t srid)
      : sql_(query.sql), directed_(query.directed), srid_(srid) {
    has_parameters_ =
        read_edges(query, [&](std::string_view geom, const EdgeRules& rules) { add(geom, rules); });
    roads_.connect();
    matcher_.emplace(roads_);
  }

  // Whether running this query would give the same network, within one statement.
  bool answers(const EdgesQuery& query, int32_t srid) const {
    return !has_parameters_ && query.sql == sql_ && query.directed == directed_ && srid == srid_ &&
           GetUserId() == user_;
  }
  bool is_reusable() const { return !has_parameters_; }

  const Roads<Space::kDim>& roads() const { return roads_; }
  MapMatcher<Space::kDim>& matcher() { return *matcher_; }
  Prepared<Space> edge(int index) const {
    return {std::string_view(values_).substr(starts_[index], starts_[index + 1] - starts_[index]),
            "an edge"};
  }

 private:
  void add(std::string_view geom, const EdgeRules& rules) {
    name_.assign("edge ").append(std::to_string(rules.id));
    const SerializedLine line(geom, name_.c_str(), Space::kReadDimensions);
    if (line.size() == 0) return;
    if (line.size() == 1 && !line.is_linestring()) {
      throw SqlError{
          sqlstate::kInvalidParameter, name_ + " is a point, not a line",
          "Leave it out of edges_sql, for example with WHERE ST_Dimension(geom::geometry) = 1."};
    }
    if (line.layout().srid != srid_) {
      const std::string wanted = std::to_string(srid_);
      throw SqlError{sqlstate::kInvalidParameter,
                     name_ + " has SRID " + std::to_string(line.layout().srid) +
                         ", but the track has SRID " + wanted,
                     srid_hint(srid_, line)};
    }
    const typename Space::Shape shape = Space::prepare(line, name_.c_str());
    check_limit(roads_.edges() + 1, kMaxEdges, "edges");
    check_limit(roads_.vertices() + shape.size(), kMaxNetworkVertices, "vertices");
    roads_.add(Space::curve(shape), rules);
    values_.append(geom);
    starts_.push_back(values_.size());
  }

  static void check_limit(int count, int limit, const char* things) {
    if (count <= limit) return;
    throw SqlError{
        sqlstate::kLimitExceeded,
        "edges_sql returns more than the limit of " + std::to_string(limit) + " " + things,
        "Select only those near the track, as in WHERE geom && ST_Expand($1::geometry, margin). "
        "On longitude and latitude, the margin is in degrees."};
  }

  std::string sql_;
  bool directed_;
  int32_t srid_;
  Oid user_ = GetUserId();
  bool has_parameters_ = true;

  Roads<Space::kDim> roads_;
  std::optional<MapMatcher<Space::kDim>> matcher_;
  // Each edge's serialized value, and where it starts.
  std::string values_;
  std::vector<size_t> starts_ = {0};
  // What errors call the edge that is being added.
  std::string name_;
};

}  // namespace frechet::pg
