// Prints every bit of the kernel's answers to a workload, so that two machines can be compared.
//
// "answers SEED" writes the cases, and "answers" reads them. They are generated on one machine,
// because the generators use libm and the order in which arguments are evaluated. Nothing that
// answers a case may draw two choices in one expression.
#include <cstdio>
#include <cstdlib>
#include <string>

#include "kernel/average/average.h"
#include "kernel/certificate/certify.h"
#include "kernel/certificate/verifier.h"
#include "kernel/clean/possible_fixes.h"
#include "kernel/cluster/clusters.h"
#include "kernel/index/ring_query.h"
#include "kernel/index/sharing_query.h"
#include "kernel/index/split.h"
#include "kernel/locate/locate.h"
#include "kernel/map_match/map_match.h"
#include "kernel/matching/matching.h"
#include "kernel/network/network.h"
#include "kernel/simplify/simplification.h"
#include "kernel/subcurves/passes.h"
#include "kernel/svg/picture.h"
#include "machines/row.h"
#include "support/rings.h"

namespace frechet::test {
namespace {

constexpr int kCases = 2000;
constexpr std::array<CurveRelation, kRelationCount> kMatches = {
    CurveRelation::kWithin, CurveRelation::kWithinUndirected, CurveRelation::kContainsQuery,
    CurveRelation::kInsideQuery};

enum Space { kPlane, kSpace, kGlobe, kSpaceCount };

// Plain pairs, moved to anywhere on the globe. The largest have edges that must be split.
PolylinePair pair_in_degrees(Choices& choices, Length length) {
  PolylinePair pair = plain_pair(choices, 2, length);
  const double longitude = choices.pick({choices.real(-180, 180), 180.0});
  const double latitude = choices.real(-89, 89);
  const double scale = choices.pick({1e-5, 1e-4, length == Length::kShort ? 1e-2 : 1e-3});
  for (Polyline* line : {&pair.a, &pair.b}) {
    for (Vertex& vertex : *line) {
      vertex = {std::remainder(longitude + scale * vertex[0], 360),
                std::clamp(latitude + scale * vertex[1], -90.0, 90.0), 0};
    }
  }
  return pair;
}

void write_cases(uint64_t seed) {
  SeededChoices choices(seed);
  for (int number = 0; number < kCases; ++number) {
    const int space = number % kSpaceCount;
    const Length length = number % 200 == 199 ? Length::kLong
                          : number % 10 == 9  ? Length::kMedium
                                              : Length::kShort;
    const PolylinePair pair = space == kGlobe ? pair_in_degrees(choices, length)
                                              : any_pair(choices, space == kPlane ? 2 : 3, length);
    for (const Polyline& line : {pair.a, pair.b}) {
      const size_t size = line.size();
      REQUIRE(std::fwrite(&size, sizeof size, 1, stdout) == 1, number);
      REQUIRE(std::fwrite(line.data(), sizeof(Vertex), size, stdout) == size, number);
    }
  }
}

Polyline read_line() {
  size_t size = 0;
  REQUIRE(std::fread(&size, sizeof size, 1, stdin) == 1, size);
  Polyline line(size);
  REQUIRE(std::fread(line.data(), sizeof(Vertex), size, stdin) == size, size);
  return line;
}

template <int Dim>
Vertices<Dim> vertices_of(const Curve<Dim>& curve, int first, int last) {
  return {curve.data() + first, curve.data() + last + 1};
}

template <int Dim>
Vertices<Dim> vertices_of(const Curve<Dim>& curve) {
  return vertices_of(curve, 0, curve.last());
}

template <int Dim>
Curve<Dim> closed(const Curve<Dim>& curve) {
  Vertices<Dim> vertices = vertices_of(curve);
  vertices.push_back(curve.front());
  return Curve<Dim>(std::move(vertices));
}

// Times for a curve's vertices, with equal ones and long pauses among them.
std::vector<double> times_for(int count, Choices& choices) {
  std::vector<double> times = {choices.pick({0.0, 1.7e9})};
  while (static_cast<int>(times.size()) < count) {
    const double longest = choices.pick({2.0, 2.0, 10.0, 0.0, 100.0});
    times.push_back(times.back() + choices.real(0, longest));
  }
  return times;
}

template <int Dim>
class Member final : public Subject<Dim> {
 public:
  // `kept` holds the curves of the numbers that the clusters ask for.
  Member(const Curve<Dim>& curve, const std::vector<const Curve<Dim>*>& kept, double distance)
      : curve_(curve), kept_(kept), distance_(distance), query_(curve, CurveRelation::kWithin) {}

  std::string key() override { return quick_key<Dim>({curve_}, curve_.box()); }
  Candidacy test(const IndexKey<Dim>& key) override {
    return query_.test(key, distance_, distance_);
  }
  bool is_alike(int kept) override { return within(curve_, *kept_[kept], distance_); }
  double unlikeness(int kept) override { return distance(curve_, *kept_[kept]); }

 private:
  const Curve<Dim>& curve_;
  const std::vector<const Curve<Dim>*>& kept_;
  double distance_;
  IndexQuery<Dim> query_;
};

// Every family of the kernel on one pair, at and around its distance.
template <int Dim>
class Questions {
 public:
  Questions(int number, const Curve<Dim>& a, const Curve<Dim>& b)
      : number_(number), choices_(number), a_(a), b_(b), least_(distance(a, b)) {
    radius_ = least_ * choices_.pick({1.0, 1.0, 0.3, 0.7, 1.5});
    times_ = times_for(a.size(), choices_);
    // Curves that are more or less like the two.
    for (const Curve<Dim>* curve : {&a, &b}) {
      kin_.push_back(curve->reversed());
      for (const int limit : {2, 3, 5, 40})
        kin_.push_back(simplified_with_error(*curve, limit).first);
    }
  }

  void answer() {
    decisions_and_distances();
    certificates();
    leashes();
    passes();
    shared_paths();
    index();
    clusters();
    map_matching();
    locating();
    if (has_ground()) recordings();
    if (has_ground() && choices_.one_in(3)) network();
    row("timed-simplified").add(simplify_within(a_, radius_, {choices_.real(0, 5), times_.data()}));
    row("simplified").add(simplify_within(a_, radius_), simplify_within(b_, radius_ / 8));
    row("average").add(average<Dim>({vertices_of(a_), vertices_of(b_), vertices_of(kin_.back())}));
  }

 private:
  Row row(const char* family) const { return {number_, family}; }

  // Some families take 3D points to be Earth-centred.
  bool has_ground() const { return number_ % kSpaceCount != kSpace; }

  void decisions_and_distances() {
    for (const CurveRelation match : kMatches) {
      const double least = least_distance(match, a_, b_);
      row("distance").add(least);
      row("decision")
          .add(relation_holds(match, a_, b_, least), relation_holds(match, a_, b_, radius_),
               least > 0 && relation_holds(match, a_, b_, next_down(least)));
    }
    const Curve<Dim> a = closed(a_);
    const Curve<Dim> b = closed(b_);
    const bool directed = choices_.one_in(2);
    row("closed").add(distance_closed(a, b, ways_round(directed)),
                      within_closed(a, b, radius_, ways_round(directed)));
  }

  void certificates() {
    for (const double distance : {least_, std::max(next_down(least_), 0.0)}) {
      const Certificate proof = certify(a_, b_, distance);
      Row out = row("certificate");
      out.add(proof.within, proof.steps, verify(a_, b_, distance, proof));
      for (const Step& step : proof.steps) out.add(approximate_position(step[0], a_, b_, distance));
    }
  }

  void leashes() {
    const Leash longest = longest_leash(a_, b_, least_);
    row("leash").add(longest);
    row("matching").add(optimal_traversal(a_, b_));
    if (!choices_.one_in(100)) return;
    row("picture").add(draw(a_, b_, radius_, longest,
                            {radius_, least_, LengthUnit::kUnknown, {a_.size(), b_.size()}}));
  }

  void passes() {
    const Curve<Dim> route(vertices_of(b_, b_.last() / 3, b_.last() / 2 + 1));
    row("passes").add(find_passes(a_, route, radius_),
                      find_passes(a_, route, subcurve_distance(a_, route)));
    row("timed-passes").add(find_timed_passes(a_, route, radius_));
  }

  void shared_paths() {
    const Lines<Dim> a(a_);
    const Lines<Dim> b(b_);
    const Sharing sharing = Sharing::by_default(radius_ / 2, choices_.one_in(2));
    Row out = row("shared");
    SharedPaths<Dim> paths(a, b, sharing);
    while (const std::optional<Stretch> part = paths.next()) {
      const Counterpart other = paths.counterpart(*part);
      out.add(*part, other.stretch, other.reversed);
    }
    out.add(unshared_paths(a, b, sharing));
    out.add(coverage(a, Weights<Dim>(a, sharing.distance), b, sharing));
  }

  void index() {
    const std::string bytes = IndexKey<Dim>::encode(a_, 0);
    const IndexKey<Dim> key(bytes);
    Row out = row("index");
    out.add(bytes);
    for (const CurveRelation match : kMatches) {
      IndexQuery<Dim> query(b_, match);
      out.add(query.test(key, radius_, radius_));
      out.add(query.rank(key, 1));
    }
    out.add(RingQuery<Dim>(closed(b_), false).test(key, radius_, radius_));
    const Lines<Dim> lines(b_);
    const Sharing sharing = Sharing::by_default(radius_ / 2, true);
    const Weights<Dim> weights(lines, sharing.distance);
    for (const SharingRelation match :
         {SharingRelation::kRowAlongQuery, SharingRelation::kSimilar}) {
      out.add(SharingQuery<Dim>(lines, match, sharing, 0.5, &weights).test(key));
    }
    std::vector<KeyBounds<Dim>> page;
    for (const Curve<Dim>& curve : kin_) {
      page.push_back(IndexKey<Dim>(IndexKey<Dim>::encode(curve, 0)).bounds());
      out.add(insertion_penalty(page.back(), key.bounds()),
              compare_keys(page.back(), key.bounds()));
    }
    const Split split = choose_split(page);
    out.add(split.order, split.left_count);
  }

  void clusters() {
    std::vector<const Curve<Dim>*> leaders;
    std::vector<const Curve<Dim>*> all;
    LeaderClusters<Dim> by_leaders;
    DensityClusters<Dim> by_density(3);
    Row out = row("clusters");
    for (const Curve<Dim>& curve : kin_) {
      Member<Dim> follower(curve, leaders, radius_);
      const int cluster = by_leaders.add(follower);
      if (cluster == static_cast<int>(leaders.size())) leaders.push_back(&curve);
      out.add(cluster);
      Member<Dim> neighbour(curve, all, radius_);
      by_density.add(neighbour);
      all.push_back(&curve);
    }
    out.add(by_density.finish(
        [&](int kept) { return std::make_unique<Member<Dim>>(*all[kept], all, radius_); }));
  }

  // The roads are the pieces of b, some of them one-way, and shortcuts between their ends.
  void map_matching() {
    Roads<Dim> roads;
    for (int first = 0, before = 0; first < b_.last();) {
      const int last = std::min(first + choices_.between(1, 4), b_.last());
      roads.add(Curve<Dim>(vertices_of(b_, first, last)), {first, true, choices_.one_in(2), {}});
      if (choices_.one_in(2))
        roads.add(Curve<Dim>({b_[before], b_[last]}), {-last, true, true, {}});
      before = std::exchange(first, last);
    }
    roads.connect();
    const Lines<Dim> track(a_);
    MapMatcher<Dim> matcher(roads);
    row("map").add(matcher.match({track}, radius_));
    Track<Dim> timed = {track};
    timed.time_of = [&](int vertex) { return times_[vertex]; };
    const SnappedWalk snapped = matcher.snap(timed, radius_);
    row("snap").add(snapped.legs, snapped.fixes);
  }

  void locating() {
    const Side side = has_ground() ? choices_.pick({Side::kBoth, Side::kRight}) : Side::kBoth;
    row("locate").add(locate<Dim>(Lines<Dim>(a_), vertices_of(b_), radius_, side));
  }

  void recordings() {
    const Vertices<Dim> fixes = vertices_of(a_);
    const double step = polyline_length(fixes) / a_.size();
    row("clean").add(possible_fixes<Dim>(fixes, times_, step * choices_.real(0, 1)));
    row("split").add(split_into_periods<Dim>(fixes, times_, 2 * step, choices_.real(1, 20)));
  }

  void network() {
    // The work grows with the number of distances that make up the tracks' length.
    const double length = polyline_length(vertices_of(a_)) + polyline_length(vertices_of(b_));
    const double distance = length / choices_.pick({20, 60, 200});
    if (distance == 0) return;
    Row out = row("network");
    try {
      NetworkBuilder<Dim> builder(distance);
      builder.add(0, {vertices_of(a_), times_});
      int track = 0;
      for (const Curve<Dim>& curve : kin_) builder.add(++track, {vertices_of(curve), {}});
      for (const NetworkEdge<Dim>& edge : builder.build(choices_.between(1, 2)))
        out.add(edge.nodes, edge.counts, edge.tracks, edge.line);
    } catch (const NetworkFault& fault) {
      out.add(fault.kind);
    }
  }

  int number_;
  SeededChoices choices_;
  const Curve<Dim>& a_;
  const Curve<Dim>& b_;
  double least_;
  double radius_;
  // Those of a's vertices.
  std::vector<double> times_;
  std::vector<Curve<Dim>> kin_;
};

GlobeCurve on_globe(const Polyline& line) {
  const Curve<2> degrees = curve_of(line);
  return {degrees.data(), degrees.size()};
}

void answer_on_globe(int number, const PolylinePair& lines) {
  const GlobeCurve a = on_globe(lines.a);
  const GlobeCurve b = on_globe(lines.b);
  {
    Row out(number, "geography");
    const double metres = measure_in_metres(a, b, distance<3>);
    out.add(metres, chord_of_arc(metres), decide_in_metres(a, b, metres, within<3>));
    out.add(simplify_within(a, metres / 4), vertices_of(a.on_ellipsoid()));
    SeededChoices choices(number);
    const std::vector<double> times = times_for(static_cast<int>(lines.a.size()), choices);
    out.add(simplify_within(a, metres / 4, {2, times.data()}));
    for (int k = 0; k <= 16; ++k) out.add(a.degrees_at(a.on_ellipsoid().last() * k / 16.0));
    // From the other hemisphere, distances are often measured on the sphere.
    out.add(measure_in_metres(a, on_globe({{-lines.b[0][0], -lines.b[0][1], 0}}), distance<3>));
  }
  Questions<3>(number, a.on_ellipsoid(), b.on_ellipsoid()).answer();
}

void answer_cases() {
  for (int number = 0; number < kCases; ++number) {
    const PolylinePair lines = {read_line(), read_line()};
    const int space = number % kSpaceCount;
    if (space == kGlobe) {
      answer_on_globe(number, lines);
    } else {
      with_curves(lines, space == kPlane ? 2 : 3,
                  [&](const auto& pair) { Questions(number, pair.a, pair.b).answer(); });
    }
  }
}

}  // namespace
}  // namespace frechet::test

// NOLINTNEXTLINE(bugprone-exception-escape): the runtime prints the exception, and fails the run.
int main(int argc, char** argv) {
  if (argc > 1) {
    frechet::test::write_cases(std::strtoull(argv[1], nullptr, 10));
  } else {
    frechet::test::answer_cases();
  }
}
