// An observer that remembers the lowest traversal's latest pushes, in a ring buffer. Each push has
// a cause, and the chain of causes that ends in a failure is a cut through the diagram.
// Certificates and the search for the distance read that chain.
#pragma once

#include <climits>

#include "kernel/decide/observer.h"

namespace frechet {

class PushLog : public Observer {
 public:
  // Keeps only the latest 2^bits pushes.
  explicit PushLog(int bits) : mask_((1 << bits) - 1) {}

  // Forgets all pushes, and keeps eight times as many from now on, up to 2^24.
  void remember_more() {
    mask_ = (8 * mask_ + 7) & 0xffffff;
    pushes_started();
  }

  void pushes_started() {
    pushes_.clear();
    latest_ = failed_ = 0;
  }
  int pushed(const Push& push) {
    if (latest_ == INT_MAX) return latest_;
    if (latest_ <= mask_) {
      pushes_.push_back(push);
    } else {
      pushes_[latest_ & mask_] = push;
    }
    return ++latest_;
  }
  void pushed_off(int trace) { failed_ = trace; }

  // The pushes that are remembered, in no particular order.
  const auto& pushes() const { return pushes_; }

  // Visits the chain backward from the push that failed, until the visitor returns false or a push
  // has been forgotten. Returns whether it visited the whole chain.
  template <class Visit>
  bool trace_back(const Visit& visit) const {
    int trace = failed_;
    while (trace != 0 && trace != INT_MAX && latest_ - trace <= mask_ && visit(at(trace))) {
      trace = at(trace).cause;
    }
    return trace == 0;
  }

 private:
  const Push& at(int trace) const { return pushes_[(trace - 1) & mask_]; }

  int mask_;
  boost::container::small_vector<Push, 128> pushes_;
  int latest_ = 0;
  int failed_ = 0;
};

}  // namespace frechet
