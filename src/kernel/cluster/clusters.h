// Sorts curves into clusters as they arrive one by one, by leader clustering (Hartigan, 1975) or by
// DBSCAN (Ester, Kriegel, Sander and Xu, 1996). docs/reference/clusters.md defines both.
//
// Only the curves' index keys are kept here. The caller keeps the curves, says what makes two of
// them *alike*, and is asked to compare two only where a key does not decide.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <utility>

#include "kernel/cluster/key_tree.h"

namespace frechet {

// The curve that is being placed, which the caller can compare with those that it has kept. Kept
// curves are numbered from 0.
template <int Dim>
class Subject {
 public:
  virtual ~Subject() = default;

  // Returns this curve's encoded index key.
  virtual std::string key() = 0;
  // Says what another curve's key proves about is_alike(). For an inner key, kNo rules out every
  // curve beneath it.
  virtual Candidacy test(const IndexKey<Dim>& key) = 0;
  // Whether this curve and a kept one are alike. The relation must be symmetric.
  virtual bool is_alike(int kept) = 0;
  // Ranks the curves that are alike to this one. The lowest value is the most alike.
  virtual double unlikeness(int kept) = 0;
};

// Each curve joins the most alike of the earlier leaders. If none is alike, it leads a new cluster.
template <int Dim>
class LeaderClusters {
 public:
  // Returns the subject's cluster. If that is new, the caller must keep the curve under its number.
  int add(Subject<Dim>& subject);

 private:
  KeyTree<Dim> leaders_;
  int count_ = 0;
};

// DBSCAN without lists of neighbours, so that memory is linear in the rows however many of them are
// alike. A *core* row is alike to at least min_points rows, itself included.
template <int Dim>
class DensityClusters {
 public:
  static constexpr int kNoise = -1;
  // Makes a subject of a kept curve again.
  using Recall = std::function<std::unique_ptr<Subject<Dim>>(int kept)>;

  explicit DensityClusters(int min_points) : min_points_(min_points) {}

  // The caller must keep every curve.
  void add(Subject<Dim>& subject);
  // Returns each row's cluster, or kNoise. It recalls rows only if min_points is over 10, and many
  // rows fall short of it.
  std::vector<int> finish(const Recall& recall);

 private:
  struct Row {
    // The parent in a union-find forest. Each tree is a *group* of connected core rows.
    int parent;
    // Counts the alike rows, this one included. Beyond min_points, some may be missed.
    int neighbours = 1;
    // A row that is not core joins the cluster of this row.
    int first_core_neighbour = kNoRow;
    // Some of its pairs did not fit in waiting_, so finish() must search for them again.
    bool lost_pairs = false;
  };
  class NeighbourFinder;

  bool is_core(int row) const { return rows_[row].neighbours >= min_points_; }
  int group_of(int row);
  bool join_if_core(int a, int b);
  bool would_link(int a, int b);
  void link(int a, int b);

  int min_points_;
  KeyTree<Dim> tree_;
  std::deque<Row> rows_;
  // Alike pairs that were not both core when they met.
  std::deque<std::pair<int, int>> waiting_;
};

extern template class LeaderClusters<2>;
extern template class LeaderClusters<3>;
extern template class DensityClusters<2>;
extern template class DensityClusters<3>;

}  // namespace frechet
