// Both kinds of clustering search a KeyTree of the earlier rows for those that are alike to a new
// one. DBSCAN joins core rows in a union-find forest as they arrive, and settles the other pairs at
// the end, when it is known which rows are core.
#include "kernel/cluster/clusters.h"

#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

// A pair waits only if one of its rows is not yet core, and such a row has at most min_points - 2
// other neighbours. So all waiting pairs fit if min_points is at most this number plus 2.
constexpr size_t kWaitingPairsPerRow = 8;

// Collects the rows that are alike to the subject. A subclass can pass over rows in wants(), and
// act on each find in on_alike().
template <int Dim>
class AlikeRows : public KeyTree<Dim>::Visitor {
 public:
  explicit AlikeRows(Subject<Dim>& subject) : subject_(subject) {}

  bool may_match(const KeyBounds<Dim>& bounds) final {
    return subject_.test(IndexKey<Dim>(bounds)) != Candidacy::kNo;
  }

  void visit(int row, const IndexKey<Dim>& key) final {
    if (!wants(row)) return;
    const Candidacy candidacy = subject_.test(key);
    if (candidacy == Candidacy::kYes ||
        (candidacy == Candidacy::kMaybe && subject_.is_alike(row))) {
      found.push_back(row);
      on_alike(row);
    }
  }

  std::vector<int> found;

 private:
  virtual bool wants(int /*row*/) { return true; }
  virtual void on_alike(int /*row*/) {}

  Subject<Dim>& subject_;
};

// DBSCAN searches for a row's neighbours when it arrives, and again at the end if it lost pairs.
enum class Phase { kArriving, kFinishing };

}  // namespace

template <int Dim>
int LeaderClusters<Dim>::add(Subject<Dim>& subject) {
  AlikeRows<Dim> alike(subject);
  leaders_.search(alike);
  if (alike.found.empty()) {
    leaders_.insert(count_, subject.key());
    return count_++;
  }
  if (alike.found.size() == 1) return alike.found[0];
  std::pair best(kInfinity, count_);
  for (const int leader : alike.found) best = std::min(best, {subject.unlikeness(leader), leader});
  return best.second;
}

// Compares a row only with those that can still change the result. When it arrives, those are all
// earlier rows except the core rows that it is already connected to.
template <int Dim>
class DensityClusters<Dim>::NeighbourFinder final : public AlikeRows<Dim> {
 public:
  NeighbourFinder(DensityClusters& clusters, Subject<Dim>& subject, int row, Phase phase)
      : AlikeRows<Dim>(subject), clusters_(clusters), row_(row), phase_(phase) {}

  int group_of(int row) override { return clusters_.group_of(row); }
  int own_group() override { return group_of(row_); }

 private:
  bool wants(int row) override {
    if (phase_ == Phase::kFinishing) return row < row_ && clusters_.would_link(row_, row);
    return !clusters_.is_core(row_) || group_of(row) != own_group();
  }

  void on_alike(int row) override {
    if (phase_ == Phase::kFinishing) return clusters_.link(row_, row);
    ++clusters_.rows_[row].neighbours;
    ++clusters_.rows_[row_].neighbours;
    clusters_.join_if_core(row_, row);
  }

  DensityClusters& clusters_;
  int row_;
  Phase phase_;
};

// Returns the root of a core row's tree, and halves the path to it.
template <int Dim>
int DensityClusters<Dim>::group_of(int row) {
  if (!is_core(row)) return kNoRow;
  while (rows_[row].parent != row) row = rows_[row].parent = rows_[rows_[row].parent].parent;
  return row;
}

template <int Dim>
bool DensityClusters<Dim>::join_if_core(int a, int b) {
  if (!is_core(a) || !is_core(b)) return false;
  const auto [older, newer] = std::minmax({group_of(a), group_of(b)});
  rows_[newer].parent = older;
  return true;
}

// Whether the result would change if the two rows were alike. This and link() require that all rows
// have arrived.
template <int Dim>
bool DensityClusters<Dim>::would_link(int a, int b) {
  if (is_core(a) == is_core(b)) return group_of(a) != group_of(b);
  if (is_core(b)) std::swap(a, b);
  return rows_[b].first_core_neighbour == kNoRow || a < rows_[b].first_core_neighbour;
}

// Records that two rows are alike: core rows are joined, and another row notes its first core
// neighbour.
template <int Dim>
void DensityClusters<Dim>::link(int a, int b) {
  if (!would_link(a, b) || join_if_core(a, b)) return;
  if (is_core(b)) std::swap(a, b);
  rows_[b].first_core_neighbour = a;
}

template <int Dim>
void DensityClusters<Dim>::add(Subject<Dim>& subject) {
  const int row = static_cast<int>(rows_.size());
  rows_.push_back({row});
  NeighbourFinder neighbours(*this, subject, row, Phase::kArriving);
  tree_.search(neighbours);
  for (const int other : neighbours.found) {
    if (join_if_core(row, other)) continue;
    if (waiting_.size() < kWaitingPairsPerRow * rows_.size()) {
      waiting_.emplace_back(row, other);
    } else {
      rows_[row].lost_pairs = true;
    }
  }
  tree_.insert(row, subject.key());
}

template <int Dim>
std::vector<int> DensityClusters<Dim>::finish(const Recall& recall) {
  const int count = static_cast<int>(rows_.size());
  for (; !waiting_.empty(); waiting_.pop_front()) {
    link(waiting_.front().first, waiting_.front().second);
    poll_interrupt(8);
  }
  for (int row = 0; row < count; ++row) {
    poll_interrupt(1);
    if (!rows_[row].lost_pairs) continue;
    const std::unique_ptr<Subject<Dim>> subject = recall(row);
    NeighbourFinder neighbours(*this, *subject, row, Phase::kFinishing);
    tree_.search(neighbours);
  }

  // Clusters are numbered in the order of their first rows. The label of a group's root serves as
  // that of the whole group, so it may be set before the loop reaches the root.
  std::vector<int> labels(count, kNoise);
  int clusters = 0;
  for (int row = 0; row < count; ++row) {
    poll_interrupt(8);
    const int core = is_core(row) ? row : rows_[row].first_core_neighbour;
    if (core == kNoRow) continue;
    int& label = labels[group_of(core)];
    if (label == kNoise) label = clusters++;
    labels[row] = label;
  }
  return labels;
}

template class LeaderClusters<2>;
template class LeaderClusters<3>;
template class DensityClusters<2>;
template class DensityClusters<3>;

}  // namespace frechet
