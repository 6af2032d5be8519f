#include "support/sharing.h"

#include "kernel/base/interrupt.h"
#include "unit/locations.h"

namespace frechet::test {
namespace {

Polyline joined(Polyline first, const Polyline& second) {
  first.insert(first.end(), second.begin() + 1, second.end());
  return first;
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
      const Polyline own = laps_of(given.pair.b, whole(b_, line));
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
    for (int line = 0; line < a_.count(); ++line) slide_windows(line_of_a(line), choices);
    check_agreement(choices);
    return static_cast<int>(rows_.size());
  }

 private:
  // A line of `a`, twice over if it is a ring. Windows are stretches of `laps`.
  struct Line {
    Stretch whole;
    Polyline laps;

    int lap() const { return whole.to.vertex - whole.from.vertex; }
    int last() const { return static_cast<int>(laps.size()) - 1; }
    // The parts of `a` that a window runs over.
    std::vector<Stretch> pieces(const Stretch& window) const {
      const int first = whole.from.vertex;
      if (!(Location{lap(), 0} < window.to))
        return {{moved(window.from, first), moved(window.to, first)}};
      return {{moved(window.from, first), whole.to}, {whole.from, moved(window.to, first - lap())}};
    }
  };

  static Location moved(const Location& at, int by) { return {at.vertex + by, at.fraction}; }

  static Polyline laps_of(const Polyline& all, const Stretch& line) {
    const Polyline own(all.begin() + line.from.vertex, all.begin() + line.to.vertex + 1);
    return own.size() > 2 && own.front() == own.back() ? joined(own, own) : own;
  }

  Line line_of_a(int line) const {
    return {whole(a_, line), laps_of(given_.pair.a, whole(a_, line))};
  }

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

  bool is_contained(const Line& line, const Stretch& window, double distance) const {
    const Curve<Dim> route = curve_of<Dim>(part_of(line.laps, window));
    return distance >= 0 && std::any_of(tracks_.begin(), tracks_.end(), [&](const auto& track) {
             return contains(track, route, distance);
           });
  }

  void check_counterpart(const Stretch& row, const Counterpart& other) const {
    REQUIRE(is_in_one_line(a_, row), row.from.position(), row.to.position());
    REQUIRE(is_in_one_line(b_, other.stretch), row.from.position(), row.to.position());
    REQUIRE(!other.reversed || !sharing_.directed);
    const Curve<Dim> own = curve_of<Dim>(part_of(given_.pair.a, row));
    Polyline theirs = part_of(given_.pair.b, other.stretch);
    if (other.next_lap) {
      const Stretch ring = whole(b_, b_.line_of(other.stretch.from.vertex));
      REQUIRE(other.stretch.to == ring.to && other.next_lap->from == ring.from);
      REQUIRE(is_in_one_line(b_, *other.next_lap));
      REQUIRE(given_.pair.b[ring.from.vertex] == given_.pair.b[ring.to.vertex]);
      theirs = joined(theirs, part_of(given_.pair.b, *other.next_lap));
    }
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

  // A row ends where a shared path does, so a short row is the end of a wide window. Only one that
  // is cut at the end of a ring need not be.
  void check_span(const Stretch& row) const {
    const double least = 0.99 * sharing_.min_span - blur_;
    if (span(row) >= least) return;
    const Line line = line_of_a(a_.line_of(row.from.vertex));
    const Location from = moved(row.from, -line.whole.from.vertex);
    const Location to = moved(row.to, -line.whole.from.vertex);
    const int more = line.last() - line.lap();
    const auto is_followed = [&](const Stretch& window) {
      return is_contained(line, window, sharing_.distance + excess_);
    };
    if (sharing_.whole_lines) {
      if (row.from == line.whole.from && row.to == line.whole.to) return;
      const Location start = row.from == line.whole.from ? to : from;
      if (more > 0 && is_followed({start, moved(start, more)})) return;
    }
    const auto start = true_span_end(line.laps, moved(to, more), {0, 0}, least);
    if (start && is_followed({*start, moved(to, more)})) return;
    REQUIRE(more > 0 && row.to == line.whole.to, row.from.position(), row.to.position());
    // The path goes on into the next lap, as far as bisection finds it followed.
    double followed = line.lap();
    double lost = line.last();
    for (int round = 0; round < 50; ++round) {
      const double middle = (followed + lost) / 2;
      (is_followed({from, Location::at(middle)}) ? followed : lost) = middle;
    }
    const auto ends_path = [&](const Location& end) {
      const auto first = true_span_end(line.laps, end, {0, 0}, least);
      return first && is_followed({std::min(*first, from), end});
    };
    // If the row continues another, the path may also start before it and end sooner.
    const bool continues = std::any_of(rows_.begin(), rows_.end(), [&](const Stretch& other) {
      return &other != &row && other.to == row.from;
    });
    REQUIRE(continues || ends_path(Location::at(followed)), row.from.position(), followed);
  }

  void slide_windows(const Line& line, Choices& choices) const {
    const bool is_ring = line.last() > line.lap();
    if (sharing_.whole_lines) check_window(line, {{0, 0}, {line.lap(), 0}});
    SeededChoices bulk(choices);
    for (int step = 0; step < 4 * line.lap(); ++step) {
      const Location from = {step / 4, step % 4 == 0 ? 0 : bulk.real(0, 0.999)};
      const Stretch lap = {from, is_ring ? moved(from, line.lap()) : Location{line.last(), 0}};
      if (is_ring && sharing_.whole_lines && step % 4 == 1 &&
          is_contained(line, lap, kShortRingTolerance * sharing_.distance - 256 * rounding_)) {
        check_shared(line, lap);
      }
      const double width =
          1.01 * sharing_.min_span + blur_ + bulk.pick({0.0, 0.0, 0.3, 2.0}) * sharing_.distance;
      const auto to = true_span_end(line.laps, from, lap.to, width);
      if (!to) continue;
      check_window(line, {from, *to});
      if (from.fraction == 0) check_window(line, {from, {to->ceiling(), 0}});
    }
  }

  void check_window(const Line& line, const Stretch& window) const {
    // Ties count where the window's ends are exact.
    const bool exact = window.from.fraction == 0 && window.to.fraction == 0;
    if (!is_contained(line, window, sharing_.distance - (exact ? 0 : rounding_))) return;
    check_shared(line, window);
    // A row goes as far as any shared path through its start.
    for (const Stretch& piece : line.pieces(window)) {
      for (const Stretch& row : rows_) {
        if (row.from < piece.from || piece.to < row.from) continue;
        REQUIRE(span({row.to, piece.to}) <= blur_, piece.from.position(), piece.to.position(),
                row.from.position(), row.to.position());
      }
    }
  }

  void check_shared(const Line& line, const Stretch& window) const {
    const double from = window.from.position();
    const double to = window.to.position();
    REQUIRE(!rows_.empty(), from, to);
    for (const Stretch& piece : line.pieces(window)) {
      for (const Stretch& rest : unshared_) {
        const double missed = span({std::max(rest.from, piece.from), std::min(rest.to, piece.to)});
        REQUIRE(missed <= blur_, from, to, missed, rest.from.position(), rest.to.position());
      }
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
      if (choices.one_in(4)) fraction = std::min(fraction + choices.pick({1e-5, 1e-3, 0.03}), 1.0);
      exact = least >= fraction;
    } else {
      exact = relation == SharingRelation::kRowAlongQuery
                  ? SharedPaths<Dim>(row, query, sharing).any()
                  : SharedPaths<Dim>(query, row, sharing).any();
    }
    SharingQuery<Dim> search(query, relation, sharing, fraction, &weights);
    const std::string leaf =
        IndexKey<Dim>::encode(row.curve(), 0, row.count() > 1 ? kLinesWithGaps : kCurves,
                              OperatorBox<Dim>::unknown(), Detail::kFine);
    const Candidacy answer = search.test(IndexKey<Dim>(leaf));
    REQUIRE(answer != (exact ? Candidacy::kNo : Candidacy::kYes), relation, exact, fraction);

    // A summary of the row itself has its gaps and its weights.
    const Weights<Dim> row_weights(row, sharing.distance);
    const Summary<Dim> summary(query, sharing.distance, &weights);
    const Candidacy of_summaries = SharingBounds<Dim>(summary, relation, sharing, fraction)
                                       .test({row, sharing.distance, &row_weights});
    REQUIRE(of_summaries != (exact ? Candidacy::kNo : Candidacy::kYes), relation, exact, fraction);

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
