// Finds the slacks by Dijkstra's algorithm, backward from the end. A link is as long as its cost
// exceeds that of the best link into its node.
#include "kernel/map_match/lattice.h"

#include <functional>
#include <queue>

#include "kernel/base/geometry.h"
#include "kernel/base/interrupt.h"

namespace frechet {

int Lattice::add_node(int vertex, int edge, double unit) {
  nodes_.push_back({{vertex, edge, 0}, unit, kInfinity, -1});
  return static_cast<int>(nodes_.size()) - 1;
}

void Lattice::link(int from, int to, double cost) {
  Node& node = nodes_[to];
  node.least_cost = std::min(node.least_cost, cost);
  if (from == kNoNode) return;
  links_.push_back({from, node.last_link, cost});
  node.last_link = static_cast<int>(links_.size()) - 1;
}

bool Lattice::is_full() const {
  constexpr size_t kMostEntries = 1 << 20;
  return nodes_.size() + links_.size() > kMostEntries;
}

void Lattice::settle(int end) {
  using Entry = std::pair<double, int>;
  std::vector<double> slacks(nodes_.size(), kInfinity);
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  queue.emplace(slacks[end] = 0, end);
  while (!queue.empty()) {
    const auto [slack, index] = queue.top();
    queue.pop();
    if (slack > slacks[index]) continue;
    const Node& node = nodes_[index];
    for (int k = node.last_link; k >= 0; k = links_[k].previous) {
      const int from = links_[k].from;
      const double through = slack + (links_[k].cost - node.least_cost);
      if (through < slacks[from]) queue.emplace(slacks[from] = through, from);
      poll_interrupt(16);
    }
  }
  for (int index = 0; index < end; ++index) {
    const Node& node = nodes_[index];
    if (slacks[index] < kMostSlack * node.unit)
      rivals_.emplace_back(node.rival).slack = static_cast<float>(slacks[index] / node.unit);
  }
  nodes_.clear();
  links_.clear();
}

}  // namespace frechet
