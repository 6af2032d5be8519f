#include "support/sharing.h"

#include "kernel/base/interrupt.h"
#include "unit/locations.h"

namespace frechet::test {
namespace {

double apart(const Vertex& p, const Vertex& q) {
  return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

double span_of(const Polyline& line) {
  double span = 0;
  for (size_t j = 0; j < line.size(); ++j) {
    for (size_t k = 0; k < j; ++k) span = std::max(span, apart(line[j], line[k]));
  }
  return span;
}

std::vector<int> cut(Choices& choices, Polyline& line) {
  if (line.size() == 1) line.push_back(line[0]);
  const int size = static_cast<int>(line.size());
  std::vector<int> firsts = {0};
  while (size - firsts.back() >= 4 && choices.one_in(3)) {
    firsts.push_back(choices.between(firsts.back() + 2, size - 2));
  }
  firsts.push_back(size);
  return firsts;
}

template <int Dim>
Lines<Dim> lines_of(const Polyline& line, const std::vector<int>& firsts) {
  std::vector<Point<Dim>> points(line.size());
  std::transform(line.begin(), line.end(), points.begin(), point_of<Dim>);
  return {std::move(points), firsts};
}

// Turns a search that does not end into a failure.
class WorkLimit {
 public:
  WorkLimit() {
    polls_ = 0;
    interrupt_hook = [] { REQUIRE(++polls_ < 3000); };
  }
  ~WorkLimit() { interrupt_hook = nullptr; }

 private:
  static inline int polls_ = 0;
};

// Adds the arguments to a failure's message.
template <class Check>
auto explained(const SharingCase& given, const Check& check) {
  try {
    const WorkLimit limit;
    return check();
  } catch (const std::logic_error& error) {
    const Sharing& sharing = given.sharing;
    std::string text = error.what() + ("\ndistance " + exact_text(sharing.distance)) +
                       ", min_span " + exact_text(sharing.min_span) +
                       (sharing.whole_lines ? " by default" : "") +
                       (sharing.directed ? "" : ", undirected");
    for (const auto* firsts : {&given.a_firsts, &given.b_firsts}) {
      text += "\nfirsts";
      for (const int first : *firsts) text += " " + std::to_string(first);
    }
    throw std::logic_error(text + "\n" + describe(given.pair));
  }
}

template <int Dim>
class Judge {
 public:
  explicit Judge(const SharingCase& given)
      : given_(given),
        sharing_(given.sharing),
        a_(lines_of<Dim>(given.pair.a, given.a_firsts)),
        b_(lines_of<Dim>(given.pair.b, given.b_firsts)),
        rounding_((std::max(a_.curve().box().magnitude(), b_.curve().box().magnitude()) +
                   sharing_.distance) *
                      0x1p-42 +
                  0x1p-490),
        // At a tangent, rounding moves an end by its square root.
        blur_(std::sqrt(rounding_) * std::sqrt(sharing_.distance) + 4 * rounding_),
        // Rows with so small a span may be forced to advance.
        excess_(rounding_ + (sharing_.min_span < 0.01 * sharing_.distance + 2 * rounding_
                                 ? 0.1 * sharing_.distance
                                 : 0)),
        unshared_(unshared_paths(a_, b_, sharing_)) {
    for (int line = 0; line < b_.count(); ++line) {
      const Polyline own = part_of(given.pair.b, whole(b_, line));
      tracks_.push_back(curve_of<Dim>(own));
      if (!sharing_.directed) tracks_.push_back(curve_of<Dim>(reversed(own)));
    }
    SharedPaths<Dim> paths(a_, b_, sharing_);
    while (const auto row = paths.next()) {
      rows_.push_back(*row);
      check_counterpart(*row, paths.counterpart(*row));
    }
  }

  int check(Choices& choices) const {
    check_partition();
    for (const Stretch& row : rows_) check_span(row);
    for (int line = 0; line < a_.count(); ++line) slide_windows(whole(a_, line), choices);
    check_agreement(choices);
    return static_cast<int>(rows_.size());
  }

 private:
  static Stretch whole(const Lines<Dim>& lines, int line) {
    return {{lines.first(line), 0}, {lines.last(line), 0}};
  }

  static bool is_in_one_line(const Lines<Dim>& lines, const Stretch& part) {
    return !(part.to < part.from) && part.from.vertex >= 0 &&
           part.to.ceiling() <= lines.last(lines.line_of(part.from.vertex));
  }

  double span(const Stretch& part) const {
    return part.from < part.to ? span_of(part_of(given_.pair.a, part)) : 0;
  }

  bool is_contained(const Stretch& part, double distance) const {
    const Curve<Dim> route = curve_of<Dim>(part_of(given_.pair.a, part));
    return distance >= 0 && std::any_of(tracks_.begin(), tracks_.end(), [&](const auto& track) {
             return contains(track, route, distance);
           });
  }

  void check_counterpart(const Stretch& row, const Counterpart& other) const {
    REQUIRE(is_in_one_line(a_, row), row.from.position(), row.to.position());
    REQUIRE(is_in_one_line(b_, other.stretch), row.from.position(), row.to.position());
    REQUIRE(!other.reversed || !sharing_.directed);
    const Curve<Dim> own = curve_of<Dim>(part_of(given_.pair.a, row));
    const Polyline theirs = part_of(given_.pair.b, other.stretch);
    const double found = distance(own, curve_of<Dim>(other.reversed ? reversed(theirs) : theirs));
    REQUIRE(found <= sharing_.distance + excess_, found, row.from.position(), row.to.position());
    // A forward counterpart is preferred.
    for (size_t k = 0; other.reversed && k < tracks_.size(); k += 2) {
      REQUIRE(!contains(tracks_[k], own, sharing_.distance), row.from.position());
    }
  }

  // Shared and unshared rows, each in order, tile the lines.
  void check_partition() const {
    auto row = rows_.begin();
    auto rest = unshared_.begin();
    for (int line = 0; line < a_.count(); ++line) {
      Location at = whole(a_, line).from;
      for (;;) {
        if (row != rows_.end() && row->from == at) {
          at = row++->to;
        } else if (rest != unshared_.end() && rest->from == at) {
          REQUIRE(at < rest->to, at.position());
          at = rest++->to;
        } else {
          break;
        }
      }
      REQUIRE(at == whole(a_, line).to, line, at.position());
    }
    REQUIRE(row == rows_.end() && rest == unshared_.end());
  }

  // A row ends where a shared path does, so a short row is the end of a wide window.
  void check_span(const Stretch& row) const {
    const double least = 0.99 * sharing_.min_span - blur_;
    if (span(row) >= least) return;
    const Stretch line = whole(a_, a_.line_of(row.from.vertex));
    if (sharing_.whole_lines && row.from == line.from && row.to == line.to) return;
    const auto start = true_span_end(given_.pair.a, row.to, line.from, least);
    REQUIRE(start && is_contained({*start, row.to}, sharing_.distance + excess_),
            row.from.position(), row.to.position());
  }

  void slide_windows(const Stretch& line, Choices& choices) const {
    if (sharing_.whole_lines) check_window(line);
    SeededChoices bulk(choices);
    for (int step = 0; step < 4 * (line.to.vertex - line.from.vertex); ++step) {
      const Location from = {line.from.vertex + step / 4, step % 4 == 0 ? 0 : bulk.real(0, 0.999)};
      const double width =
          1.01 * sharing_.min_span + blur_ + bulk.pick({0.0, 0.0, 0.3, 2.0}) * sharing_.distance;
      const auto to = true_span_end(given_.pair.a, from, line.to, width);
      if (!to) continue;
      check_window({from, *to});
      if (from.fraction == 0) check_window({from, {to->ceiling(), 0}});
    }
  }

  void check_window(const Stretch& window) const {
    // Ties count where the window's ends are exact.
    const bool exact = window.from.fraction == 0 && window.to.fraction == 0;
    if (!is_contained(window, sharing_.distance - (exact ? 0 : rounding_))) return;
    const double from = window.from.position();
    const double to = window.to.position();
    REQUIRE(!rows_.empty(), from, to);
    for (const Stretch& rest : unshared_) {
      const double missed = span({std::max(rest.from, window.from), std::min(rest.to, window.to)});
      REQUIRE(missed <= blur_, from, to, missed, rest.from.position(), rest.to.position());
    }
    // A row goes as far as any shared path through its start.
    for (const Stretch& row : rows_) {
      if (row.from < window.from || window.to < row.from) continue;
      REQUIRE(span({row.to, window.to}) <= blur_, from, to, row.from.position(), row.to.position());
    }
  }

  void check_agreement(Choices& choices) const {
    REQUIRE(SharedPaths<Dim>(a_, b_, sharing_).any() == !rows_.empty(), rows_.size());
    const Weights<Dim> weights(a_, sharing_.distance);
    const double share = coverage(a_, weights, b_, sharing_);
    REQUIRE(share >= 0 && share <= 1, share);
    REQUIRE((!rows_.empty() || share == 0) && (!unshared_.empty() || share == 1), share);
    double sum = 0;
    for (const Stretch& row : rows_) sum += weights.before(row.to) - weights.before(row.from);
    REQUIRE(std::abs(sum - share * weights.total()) <= 1e-9 * weights.total(), sum, share);
    for (const double fraction : {share, next_up(share), choices.real(0, 1), 1.0}) {
      if (fraction <= 0 || fraction > 1) continue;
      REQUIRE(is_covered(a_, weights, b_, sharing_, fraction) == (share >= fraction), share,
              fraction);
    }
  }

  const SharingCase& given_;
  Sharing sharing_;
  Lines<Dim> a_;
  Lines<Dim> b_;
  double rounding_;
  double blur_;
  double excess_;
  std::vector<Stretch> unshared_;
  std::vector<Stretch> rows_;
  // The lines of `b`, each followed by its reverse if that counts.
  std::vector<Curve<Dim>> tracks_;
};

}  // namespace

SharingCase sharing_case(Choices& choices, PolylinePair pair) {
  if (choices.one_in(4)) pair.b = reversed(pair.b);
  const double critical = subcurve_distance(curve_of(pair.b), curve_of(pair.a));
  const std::vector<double> ties = distances_around(choices, pair, critical);
  double distance = choices.one_in(2) ? span_of(pair.a) * choices.real(0.01, 0.3)
                                      : ties[choices.below(static_cast<int>(ties.size()))];
  distance = distance > 0 ? std::min(distance, kMaxDistance) : 1;
  Sharing sharing = Sharing::by_default(distance, !choices.one_in(3));
  if (choices.one_in(2)) {
    sharing.whole_lines = false;
    // Up to twice the distance, a contrary line rightly gives a row for each such step.
    const double least = distance < 0.01 * span_of(pair.a) ? 3 : 0;
    sharing.min_span =
        distance * std::max(least, choices.pick({0.0, 0.001, 0.1, 1.0, 2.0, 3.0, 8.0}));
  }
  std::vector<int> a_firsts = cut(choices, pair.a);
  std::vector<int> b_firsts = cut(choices, pair.b);
  return {std::move(pair), std::move(a_firsts), std::move(b_firsts), sharing};
}

SharingCase on_earth(Choices& choices, SharingCase plane) {
  constexpr double kRadius = 6.371e6;
  const double longitude = choices.real(-M_PI, M_PI);
  const double latitude = choices.one_in(8) ? M_PI / 2 : choices.real(-1.5, 1.5);
  for (Polyline* line : {&plane.pair.a, &plane.pair.b}) {
    for (Vertex& vertex : *line) {
      const double out = kRadius * std::cos(latitude) - vertex[1] * std::sin(latitude);
      vertex = {out * std::cos(longitude) - vertex[0] * std::sin(longitude),
                out * std::sin(longitude) + vertex[0] * std::cos(longitude),
                kRadius * std::sin(latitude) + vertex[1] * std::cos(latitude)};
    }
  }
  return plane;
}

std::optional<Location> true_span_end(const Polyline& line, const Location& from,
                                      const Location& to, double span) {
  Polyline behind = {vertex_at(line, from)};
  const auto suffices = [&](const Location& at) {
    const Vertex point = vertex_at(line, at);
    return std::any_of(behind.begin(), behind.end(),
                       [&](const Vertex& other) { return apart(point, other) >= span; });
  };
  for (Location at = from; !(at == to);) {
    const Location next = from < to ? std::min(Location{at.vertex + 1, 0}, to)
                                    : std::max(Location{at.ceiling() - 1, 0}, to);
    if (suffices(next)) {
      const int segment = std::min(at.vertex, next.vertex);
      double near = at.vertex - segment + at.fraction;
      double far = next.vertex - segment + next.fraction;
      for (int round = 0; round < 54; ++round) {
        const double middle = (near + far) / 2;
        (suffices(Location::on_segment(segment, middle)) ? far : near) = middle;
      }
      return Location::on_segment(segment, far);
    }
    behind.push_back(vertex_at(line, at = next));
  }
  return std::nullopt;
}

template <int Dim>
int check_shared_paths(const SharingCase& given, Choices& choices) {
  return explained(given, [&] { return Judge<Dim>(given).check(choices); });
}

template <int Dim>
Candidacy check_sharing_query(const SharingCase& given, SharingRelation relation,
                              Choices& choices) {
  return explained(given, [&] {
    const Lines<Dim> row = lines_of<Dim>(given.pair.a, given.a_firsts);
    const Lines<Dim> query = lines_of<Dim>(given.pair.b, given.b_firsts);
    Sharing sharing = given.sharing;
    const Weights<Dim> weights(query, sharing.distance);
    double fraction = 0;
    bool exact = false;
    if (relation == SharingRelation::kSimilar) {
      sharing = Sharing::by_default(sharing.distance, sharing.directed);
      const double least = std::min(coverage(query, weights, row, sharing),
                                    coverage(row, {row, sharing.distance}, query, sharing));
      fraction = least > 0 && choices.one_in(2) ? least : choices.pick({0.8, 0.1, 1.0});
      exact = least >= fraction;
    } else {
      exact = relation == SharingRelation::kRowAlongQuery
                  ? SharedPaths<Dim>(row, query, sharing).any()
                  : SharedPaths<Dim>(query, row, sharing).any();
    }
    SharingQuery<Dim> search(query, relation, sharing, fraction, &weights);
    const std::string leaf =
        IndexKey<Dim>::encode(row.curve(), 0, row.count() > 1 ? kLinesWithGaps : kCurves);
    const Candidacy answer = search.test(IndexKey<Dim>(leaf));
    REQUIRE(answer != (exact ? Candidacy::kNo : Candidacy::kYes), relation, exact, fraction);

    KeyBounds<Dim> bounds = IndexKey<Dim>(leaf).bounds();
    if (choices.one_in(2)) {
      bounds.extend(IndexKey<Dim>(IndexKey<Dim>::encode(curve_of<Dim>({{1, 2}}), 0)).bounds());
    }
    const std::string inner = bounds.encode();
    const Candidacy above = search.test(IndexKey<Dim>(inner));
    REQUIRE(above == Candidacy::kMaybe || (above == Candidacy::kNo && !exact), relation, fraction);
    return answer;
  });
}

template int check_shared_paths<2>(const SharingCase&, Choices&);
template int check_shared_paths<3>(const SharingCase&, Choices&);
template Candidacy check_sharing_query<2>(const SharingCase&, SharingRelation, Choices&);
template Candidacy check_sharing_query<3>(const SharingCase&, SharingRelation, Choices&);

}  // namespace frechet::test
