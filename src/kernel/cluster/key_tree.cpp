// An R-tree with the usual insertion: a key descends into the child whose penalty is least, and a
// node that is full splits on the way back up.
#include "kernel/cluster/key_tree.h"

#include <tuple>
#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/index/split.h"
#include "kernel/simplify/douglas_peucker.h"

namespace frechet {
namespace {

constexpr size_t kMostItems = 12;

// A large tree outgrows the CPU's cache. Asking for all of a node's items at once lets their cache
// misses overlap.
void prefetch_bounds(const void* start) {
  constexpr int kCacheLine = 64;
  __builtin_prefetch(start);
  __builtin_prefetch(static_cast<const char*>(start) + kCacheLine);
}

// Moves some of the items to `others`, and returns the bounds of both parts.
template <int Dim, class Item, class BoundsOf>
std::array<KeyBounds<Dim>, 2> divide(std::vector<Item>& items, std::vector<Item>& others,
                                     const BoundsOf& bounds_of) {
  std::vector<KeyBounds<Dim>> keys(items.size());
  std::transform(items.begin(), items.end(), keys.begin(), bounds_of);
  const Split split = choose_split(keys);
  std::vector<Item> all = std::exchange(items, {});
  std::array<KeyBounds<Dim>, 2> bounds;
  for (int k = 0; k < static_cast<int>(all.size()); ++k) {
    const bool stays = k < split.left_count;
    (stays ? items : others).push_back(std::move(all[split.order[k]]));
    bounds[stays ? 0 : 1].extend(keys[split.order[k]]);
  }
  return bounds;
}

// Returns the group that the rows of all the items belong to, or kNoRow if there is no such group.
template <class Item, class Visitor>
int common_group(const std::vector<Item>& items, int Item::*row, Visitor& visitor) {
  int common = kNoRow;
  for (const Item& item : items) {
    const int group = item.*row == kNoRow ? kNoRow : visitor.group_of(item.*row);
    if (group == kNoRow || (common != kNoRow && group != common)) return kNoRow;
    common = group;
  }
  return common;
}

}  // namespace

template <int Dim>
std::string quick_key(const Approximation<Dim>& approximation, const Box<Dim>& extent) {
  if (approximation.curve.size() <= kSketchVertices) {
    return IndexKey<Dim>::encode(approximation, extent, 0, kCurves, {});
  }
  const auto [sketch, error] = simplified_with_error(approximation.curve, kSketchVertices);
  return IndexKey<Dim>::encode({sketch, widened(error, approximation.error)}, extent, 0, kCurves,
                               {});
}

template <int Dim>
void KeyTree<Dim>::insert(int row, std::string key) {
  key.shrink_to_fit();
  const KeyBounds<Dim> bounds = IndexKey<Dim>(key).bounds();
  insert_in(root_, bounds, {std::move(key), row});
  if (!is_overfull(root_)) return;
  Node top;
  top.bounds = root_.bounds;
  top.children.push_back(split_off(root_));
  top.children.push_back(std::move(root_));
  root_ = std::move(top);
}

template <int Dim>
void KeyTree<Dim>::insert_in(Node& node, const KeyBounds<Dim>& bounds, Entry entry) {
  poll_interrupt(8 * kMostItems);
  node.bounds.extend(bounds);
  node.common_group = kNoRow;
  if (node.children.empty()) {
    node.entries.push_back(std::move(entry));
    return;
  }
  Node* best = &node.children.front();
  float least = HUGE_VALF;
  for (Node& child : node.children) {
    const float penalty = insertion_penalty(child.bounds, bounds);
    if (penalty < least) std::tie(best, least) = std::pair(&child, penalty);
  }
  insert_in(*best, bounds, std::move(entry));
  if (is_overfull(*best)) node.children.push_back(split_off(*best));
}

template <int Dim>
bool KeyTree<Dim>::is_overfull(const Node& node) {
  return node.entries.size() + node.children.size() >= kMostItems;
}

template <int Dim>
auto KeyTree<Dim>::split_off(Node& node) -> Node {
  Node sibling;
  const auto of_entry = [](const Entry& entry) { return IndexKey<Dim>(entry.key).bounds(); };
  const auto of_child = [](const Node& child) { return child.bounds; };
  const auto bounds = node.children.empty()
                          ? divide<Dim>(node.entries, sibling.entries, of_entry)
                          : divide<Dim>(node.children, sibling.children, of_child);
  node.bounds = bounds[0];
  sibling.bounds = bounds[1];
  return sibling;
}

template <int Dim>
void KeyTree<Dim>::search_in(Node& node, Visitor& visitor) {
  poll_interrupt(8);
  if (!node.bounds.has_landmarks() || !visitor.may_match(node.bounds)) return;
  if (node.common_group != kNoRow && visitor.group_of(node.common_group) == visitor.own_group())
    return;
  for (const Entry& entry : node.entries) prefetch_bounds(entry.key.data());
  for (const Node& child : node.children) prefetch_bounds(&child.bounds);
  for (const Entry& entry : node.entries) visitor.visit(entry.row, IndexKey<Dim>(entry.key));
  poll_interrupt(8 * static_cast<int64_t>(node.entries.size()));
  for (Node& child : node.children) search_in(child, visitor);
  if (node.common_group != kNoRow) return;
  node.common_group = node.children.empty()
                          ? common_group(node.entries, &Entry::row, visitor)
                          : common_group(node.children, &Node::common_group, visitor);
}

template std::string quick_key(const Approximation<2>&, const Box<2>&);
template std::string quick_key(const Approximation<3>&, const Box<3>&);
template class KeyTree<2>;
template class KeyTree<3>;

}  // namespace frechet
