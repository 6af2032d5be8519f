// The index's keys in a tree in memory, arranged as the index arranges them on pages.
#pragma once

#include <string>
#include <vector>

#include "kernel/index/key.h"

namespace frechet {

constexpr int kNoRow = -1;

// The key of a curve with this exact box. It serves for one statement, so its sketch is chosen
// with less care than an index's.
template <int Dim>
std::string quick_key(const Approximation<Dim>& approximation, const Box<Dim>& extent);

template <int Dim>
class KeyTree {
 public:
  class Search {
   public:
    virtual ~Search() = default;

    // False rules out every row beneath the bounds.
    virtual bool may_match(const KeyBounds<Dim>& bounds) = 0;
    virtual void visit(int row, const IndexKey<Dim>& key) = 0;

    // Rows may form groups, each named by one of its rows. Groups grow and merge, but never part.
    // A search may skip rows of its own group, and so spends little on a crowd that it has joined.
    virtual int group_of(int /*row*/) { return kNoRow; }
    virtual int own_group() { return kNoRow; }
  };

  // Requires a key with landmarks. O(log rows). After an exception, the tree can only be destroyed.
  void insert(int row, std::string key);
  // Visits rows in no particular order.
  void search(Search& search) { search_in(root_, search); }

 private:
  struct Entry {
    std::string key;
    int row;
  };
  // Has either entries or children.
  struct Node {
    KeyBounds<Dim> bounds;
    // If known, a row whose group holds all rows beneath.
    int common_group = kNoRow;
    std::vector<Entry> entries;
    std::vector<Node> children;
  };

  static void insert_in(Node& node, const KeyBounds<Dim>& bounds, Entry entry);
  static bool is_overfull(const Node& node);
  static Node split_off(Node& node);
  static void search_in(Node& node, Search& search);

  Node root_;
};

extern template class KeyTree<2>;
extern template class KeyTree<3>;

}  // namespace frechet
