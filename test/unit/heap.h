// Watches the test program's heap, by replacing operator new.
#pragma once

#include <cstdint>

namespace frechet::test {

struct Heap {
  int64_t live_bytes = 0;
  int64_t peak_bytes = 0;
  // If positive, counts allocations down, and the one that reaches 0 fails.
  int64_t until_failure = 0;
};

extern Heap heap;

}  // namespace frechet::test
