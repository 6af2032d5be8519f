// Builds the graph of a road network, and finds the contacts of a point through Boost.Geometry's
// R-tree, which is packed once from all edges.
#include "kernel/map_match/roads.h"

#include <numeric>

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/container_hash/hash.hpp>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/adapted/std_array.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"

BOOST_GEOMETRY_REGISTER_STD_ARRAY_CS(cs::cartesian)

namespace frechet {
namespace {

namespace rtree = boost::geometry::index;

// The tree stores runs of this many segments, so that a long edge has no large box.
constexpr int kRunSegments = 16;

// Numbers the distinct keys in the order in which they first appear, and returns their count. It
// uses a hash table with Fibonacci hashing and linear probing.
template <class KeyOf, class Assign>
int number_distinct(int count, const KeyOf& key_of, const Assign& assign) {
  int bits = 1;
  while ((1 << bits) < 2 * count) ++bits;
  struct Slot {
    int first = -1;
    int number = 0;
  };
  std::vector<Slot> slots(size_t{1} << bits);
  int distinct = 0;
  for (int k = 0; k < count; ++k) {
    size_t at = boost::hash_value(key_of(k)) * 0x9e3779b97f4a7c15 >> (64 - bits);
    for (; slots[at].first >= 0 && key_of(slots[at].first) != key_of(k); poll_interrupt(4)) {
      at = (at + 1) & (slots.size() - 1);
    }
    if (slots[at].first < 0) slots[at] = {k, distinct++};
    assign(k, slots[at].number);
    poll_interrupt(16);
  }
  return distinct;
}

}  // namespace

template <int Dim>
struct Roads<Dim>::Tree {
  using TreeBox = boost::geometry::model::box<Point<Dim>>;
  struct Run {
    TreeBox box;
    int edge;
    int first_segment;
  };
  // This is the only code of ours that runs while the tree is packed, so it polls for interrupts.
  struct BoxOfRun {
    using result_type = const TreeBox&;
    result_type operator()(const Run& run) const {
      poll_interrupt(4);
      return run.box;
    }
  };

  explicit Tree(const std::vector<Run>& all) : runs(all) {}

  // Calls found(segment, fraction, squared distance) for the run's contacts.
  template <class Found>
  static void scan(const Roads& roads, const Run& run, const Point<Dim>& center,
                   const Found& found) {
    const Arc arc = Arc::forward_on(run.edge);
    const Point<Dim>* vertices = &roads.start(arc);
    const int segments = roads.segments(arc);
    const auto fraction_on = [&](int k) {
      return k < segments ? nearest_fraction(center, vertices[k], vertices[k + 1]) : 0;
    };
    double next = fraction_on(run.first_segment);
    for (int k = run.first_segment; k < std::min(run.first_segment + kRunSegments, segments); ++k) {
      const double fraction = std::exchange(next, fraction_on(k + 1));
      // An inner vertex is a contact only if it is the nearest point of both its segments. The
      // first of the two reports it.
      if (fraction == 0 ? k > 0 : fraction == 1 && next > 0) continue;
      found(k, fraction,
            squared_distance(interpolate(vertices[k], vertices[k + 1], fraction), center));
    }
    poll_interrupt(kRunSegments);
  }

  rtree::rtree<Run, rtree::linear<16>, BoxOfRun> runs;
};

template <int Dim>
Roads<Dim>::Roads() = default;
template <int Dim>
Roads<Dim>::~Roads() = default;

template <int Dim>
void Roads<Dim>::add(const Curve<Dim>& shape, const EdgeRules& rules) {
  edges_.push_back(
      {rules.id, vertices(), vertices() + shape.last(), {}, {rules.forward, rules.backward}});
  vertices_.insert(vertices_.end(), shape.data(), shape.data() + shape.last() + 1);
  offsets_.push_back(0);
  for (int k = 0; k < shape.last(); ++k) {
    offsets_.push_back(offsets_.back() + distance_between(shape[k], shape[k + 1]));
    poll_interrupt(4);
  }
  if (rules.nodes)
    given_nodes_.insert(given_nodes_.end(), rules.nodes->begin(), rules.nodes->end());
}

// An arc's index also numbers the end of its edge from which it leaves.
template <int Dim>
int Roads<Dim>::number_nodes() {
  const auto assign = [&](int end, int node) { edges_[end >> 1].nodes[end & 1] = node; };
  const std::vector<int64_t> given = std::move(given_nodes_);
  if (given.empty()) {
    return number_distinct(
        2 * edges(), [&](int end) { return start({end}); }, assign);
  }
  return number_distinct(
      2 * edges(), [&](int end) { return given[end]; }, assign);
}

// This is a union-find forest with path halving, in which a parent has a lower number.
template <int Dim>
void Roads<Dim>::find_components(int nodes) {
  std::vector<int>& parents = components_;
  parents.resize(nodes);
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](int node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const EdgeRecord& edge : edges_) {
    const int source = root_of(edge.nodes[0]);
    const int target = root_of(edge.nodes[1]);
    parents[std::max(source, target)] = std::min(source, target);
    poll_interrupt(8);
  }
  for (int& parent : parents) parent = parents[parent];
}

// Whether the arcs have the same nodes and shape, and the first allows whatever the other does.
template <int Dim>
bool Roads<Dim>::stands_for(Arc arc, Arc other) const {
  for (const auto& [own, its] :
       {std::pair(arc, other), std::pair(arc.reversed(), other.reversed())}) {
    if (node_after(own) != node_after(its) || (allows(its) && !allows(own))) return false;
  }
  if (segments(arc) != segments(other)) return false;
  poll_interrupt(segments(arc));
  for (int k = 0; k <= segments(arc); ++k) {
    if (vertex(arc, k) != vertex(other, k)) return false;
  }
  return true;
}

// Edges are grouped by a hash that does not depend on their direction.
template <int Dim>
void Roads<Dim>::hide_duplicates() {
  std::vector<size_t> hashes(edges());
  for (int edge = 0; edge < edges(); ++edge) {
    const auto& [id, first, last, nodes, allowed] = edges_[edge];
    hashes[edge] = boost::hash_value(std::minmax(nodes[0], nodes[1]));
    for (int k = first; k <= last; ++k) hashes[edge] += boost::hash_value(vertices_[k]);
    poll_interrupt(last - first + 1);
  }
  std::vector<int> groups(edges());
  std::vector<int> sizes(edges());
  number_distinct(
      edges(), [&](int edge) { return hashes[edge]; },
      [&](int edge, int group) { ++sizes[groups[edge] = group]; });
  std::vector<Arc> suspects;
  for (int edge = 0; edge < edges(); ++edge) {
    if (sizes[groups[edge]] > 1) suspects.push_back(Arc::forward_on(edge));
  }
  std::sort(suspects.begin(), suspects.end(), [&](Arc a, Arc b) {
    poll_interrupt(1);
    const int group = groups[a.edge()];
    return group != groups[b.edge()] ? group < groups[b.edge()] : precedes(a, b);
  });
  std::vector<Arc> kept;
  for (const Arc arc : suspects) {
    if (!kept.empty() && groups[kept[0].edge()] != groups[arc.edge()]) kept.clear();
    const auto is_original = [&](Arc lower) {
      poll_interrupt(4);
      return stands_for(lower, arc) || stands_for(lower.reversed(), arc);
    };
    if (std::any_of(kept.begin(), kept.end(), is_original)) {
      edges_[arc.edge()].allowed = {false, false};
    } else {
      kept.push_back(arc);
    }
  }
}

// The arcs are grouped by their nodes with a counting sort.
template <int Dim>
void Roads<Dim>::connect() {
  find_components(number_nodes());
  hide_duplicates();
  first_leaving_.assign(nodes() + 1, 0);
  const auto for_each_allowed = [&](const auto& visit) {
    for (int index = 0; index < 2 * edges(); ++index) {
      if (allows({index})) visit(Arc{index}, first_leaving_[edges_[index >> 1].nodes[index & 1]]);
      poll_interrupt(4);
    }
  };
  for_each_allowed([](Arc /*arc*/, int& count) { ++count; });
  std::partial_sum(first_leaving_.begin(), first_leaving_.end(), first_leaving_.begin());
  leaving_.resize(first_leaving_.back());
  for_each_allowed([&](Arc arc, int& end) { leaving_[--end] = arc; });

  std::vector<typename Tree::Run> runs;
  runs.reserve(edges_.size() + vertices_.size() / kRunSegments);
  for (int edge = 0; edge < edges(); ++edge) {
    const Arc arc = Arc::forward_on(edge);
    if (!allows(arc) && !allows(arc.reversed())) continue;
    for (int first = 0; first < segments(arc); first += kRunSegments) {
      Box<Dim> box = Box<Dim>::around(vertex(arc, first));
      for (int k = first + 1; k <= std::min(first + kRunSegments, segments(arc)); ++k) {
        box.extend(Box<Dim>::around(vertex(arc, k)));
      }
      runs.push_back({{box.low, box.high}, edge, first});
      poll_interrupt(kRunSegments);
    }
  }
  tree_ = std::make_unique<Tree>(runs);
}

template <int Dim>
Location Roads<Dim>::locate(Arc arc, double wanted) const {
  if (wanted <= 0) return {0, 0};
  if (wanted >= length(arc)) return {segments(arc), 0};
  int low = 0;
  for (int high = segments(arc); high - low > 1;) {
    const int middle = (low + high) / 2;
    (offset(arc, middle) <= wanted ? low : high) = middle;
  }
  return Location::on_segment(
      low, (wanted - offset(arc, low)) / (offset(arc, low + 1) - offset(arc, low)));
}

template <int Dim>
Point<Dim> Roads<Dim>::at(Arc arc, double offset) const {
  const Location location = locate(arc, offset);
  return interpolate(vertex(arc, location.vertex), vertex(arc, location.ceiling()),
                     location.fraction);
}

template <int Dim>
auto Roads<Dim>::pose(Arc arc, double wanted) const -> Pose {
  const Location location = locate(arc, wanted);
  const int segment = std::min(location.vertex, segments(arc) - 1);
  const Point<Dim>& from = vertex(arc, segment);
  const Point<Dim>& to = vertex(arc, segment + 1);
  const double length = distance_between(from, to);
  return {interpolate(from, to, location.position() - segment),
          plus_scaled({}, length > kLeastSquarableLength ? 1 / length : 0, difference(to, from))};
}

template <int Dim>
std::vector<Point<Dim>> Roads<Dim>::between(Arc arc, double from, double to) const {
  const Stretch part = {locate(arc, from), locate(arc, to)};
  std::vector<Point<Dim>> result;
  result.reserve(std::max(part.inner_vertices() + 2, kFanout + 1));
  result.push_back(at(arc, from));
  for (int k = 1; k <= part.inner_vertices(); ++k) {
    result.push_back(vertex(arc, part.from.vertex + k));
  }
  result.push_back(at(arc, to));
  poll_interrupt(static_cast<int64_t>(result.size()));
  return result;
}

template <int Dim>
void Roads<Dim>::find_contacts(const Point<Dim>& center, double radius,
                               std::vector<Contact>& found) const {
  found.clear();
  const Box<Dim> box = Box<Dim>::around(center).grown(radius);
  const auto scan = [&](const typename Tree::Run& run) {
    Tree::scan(*this, run, center, [&](int segment, double fraction, double squared) {
      if (squared > radius * radius) return;
      const Arc arc = Arc::forward_on(run.edge);
      const double along = offset(arc, segment, fraction);
      const double distance = std::sqrt(squared);
      if (allows(arc)) found.push_back({arc, along, distance});
      if (allows(arc.reversed())) found.push_back({arc.reversed(), length(arc) - along, distance});
    });
  };
  tree_->runs.query(rtree::intersects(typename Tree::TreeBox(box.low, box.high)),
                    boost::make_function_output_iterator(scan));
  std::sort(found.begin(), found.end(), [&](const Contact& a, const Contact& b) {
    poll_interrupt(1);
    return a.arc == b.arc ? a.offset < b.offset : precedes(a.arc, b.arc);
  });
}

template <int Dim>
std::optional<Contact> Roads<Dim>::nearest_contact(const Point<Dim>& center, double radius) const {
  // Any vertex bounds the distance to the nearest edge.
  double squared = kInfinity;
  const auto bound = [&](const typename Tree::Run& run) {
    squared = squared_distance(vertex(Arc::forward_on(run.edge), run.first_segment), center);
  };
  tree_->runs.query(rtree::nearest(center, 1), boost::make_function_output_iterator(bound));
  std::vector<Contact> found;
  find_contacts(center, std::min(std::sqrt(squared) * (1 + kRadiusMargin), radius), found);
  const auto nearest =
      std::min_element(found.begin(), found.end(),
                       [](const Contact& a, const Contact& b) { return a.distance < b.distance; });
  return nearest == found.end() ? std::nullopt : std::optional(*nearest);
}

template class Roads<2>;
template class Roads<3>;

}  // namespace frechet
