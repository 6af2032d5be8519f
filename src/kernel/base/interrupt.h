// Lets the server cancel a long computation.
//
// The code in src/kernel cannot call the server, so every loop that can run long reports work to
// poll_interrupt(). Now and then that calls a hook, which the server has set and which may throw.
#pragma once

#include <cstdint>

namespace frechet {

// This is called after every few hundred microseconds of work. The kernel leaks nothing if it
// throws.
inline void (*interrupt_hook)() = nullptr;

// A unit of work is about one vertex handled in doubles.
constexpr int64_t kWorkBetweenPolls = 1 << 16;
inline int64_t work_until_poll = kWorkBetweenPolls;

inline void poll_interrupt(int64_t work) {
  work_until_poll -= work;
  if (work_until_poll > 0) return;
  work_until_poll = kWorkBetweenPolls;
  if (interrupt_hook != nullptr) interrupt_hook();
}

}  // namespace frechet
