// Clusters of curves that arrive one by one. docs/reference.md defines both kinds.
//
// Only keys are kept here. The caller keeps the curves, and is asked to compare two only where
// their keys do not decide.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <utility>

#include "kernel/cluster/key_tree.h"

namespace frechet {

// A curve in hand, to compare with the kept ones. Those are numbered from 0.
template <int Dim>
class Subject {
 public:
  virtual ~Subject() = default;

  virtual std::string key() = 0;
  // What a key proves of is_alike().
  virtual Candidacy test(const IndexKey<Dim>& key) = 0;
  // Symmetric.
  virtual bool is_alike(int kept) = 0;
  // Ranks curves that are alike to this one. Less is better.
  virtual double unlikeness(int kept) = 0;
};

template <int Dim>
class LeaderClusters {
 public:
  // Returns the subject's cluster. If that is new, the caller must keep the curve under its number.
  int add(Subject<Dim>& subject);

 private:
  KeyTree<Dim> leaders_;
  int count_ = 0;
};

// DBSCAN in memory that is linear in the rows, however many of them are alike.
template <int Dim>
class DensityClusters {
 public:
  static constexpr int kNoise = -1;
  using Recall = std::function<std::unique_ptr<Subject<Dim>>(int kept)>;

  explicit DensityClusters(int min_points) : min_points_(min_points) {}

  // The caller must keep every curve.
  void add(Subject<Dim>& subject);
  // Each row's cluster. Recalls a row only if min_points is over 10, and many fall short of it.
  std::vector<int> finish(const Recall& recall);

 private:
  struct Row {
    // In a forest whose trees are connected core rows.
    int parent;
    // Exact up to min_points.
    int neighbours = 1;
    int first_core_neighbour = kNoRow;
    bool lost_pairs = false;
  };
  class Neighbours;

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
