// An R-tree of index keys in memory, in which clustering finds the rows that may be alike. It
// places keys and splits nodes by the same rules as the index on disk (index/split.h). It does not
// interpret a key's bounds, so they may also be those of support_ranges.h.
#pragma once

#include <string>
#include <vector>

#include "kernel/index/key.h"

namespace frechet {

constexpr int kNoRow = -1;

// Encodes the key of a curve, given an approximation of it and its exact box. The key serves for
// only one statement, so its sketch is chosen with less care than one in an index.
template <int Dim>
std::string quick_key(const Approximation<Dim>& approximation, const Box<Dim>& extent);

template <int Dim>
class KeyTree {
 public:
  // Steers a search, and receives the rows that it finds.
  class Visitor {
   public:
    virtual ~Visitor() = default;

    // Returning false rules out every row beneath the bounds.
    virtual bool may_match(const KeyBounds<Dim>& bounds) = 0;
    virtual void visit(int row, const IndexKey<Dim>& key) = 0;

    // Rows may form groups, each named by one of its rows. Groups grow and merge, but never split.
    // The tree may skip a node whose rows are all in the visitor's own group, so a large group
    // costs little once it is joined.
    virtual int group_of(int /*row*/) { return kNoRow; }
    virtual int own_group() { return kNoRow; }
  };

  // The key must have landmarks. O(log rows). After an exception, the tree can only be destroyed.
  void insert(int row, std::string key);
  // Visits rows in no particular order.
  void search(Visitor& visitor) { search_in(root_, visitor); }

 private:
  struct Entry {
    std::string key;
    int row;
  };
  // A leaf has only entries, and an inner node only children.
  struct Node {
    KeyBounds<Dim> bounds;
    // If all rows beneath are known to be in one group, this is a row of that group.
    int common_group = kNoRow;
    std::vector<Entry> entries;
    std::vector<Node> children;
  };

  static void insert_in(Node& node, const KeyBounds<Dim>& bounds, Entry entry);
  static bool is_overfull(const Node& node);
  static Node split_off(Node& node);
  static void search_in(Node& node, Visitor& visitor);

  Node root_;
};

extern template class KeyTree<2>;
extern template class KeyTree<3>;

}  // namespace frechet
