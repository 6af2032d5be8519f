#include "unit/heap.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace frechet::test {
Heap heap;
}

using frechet::test::heap;

void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  if (heap.until_failure > 0 && --heap.until_failure == 0) return nullptr;
  void* block = std::malloc(std::max<size_t>(size, 1));
  heap.live_bytes += static_cast<int64_t>(malloc_usable_size(block));
  heap.peak_bytes = std::max(heap.peak_bytes, heap.live_bytes);
  return block;
}

void* operator new(size_t size) {
  if (void* block = operator new(size, std::nothrow)) return block;
  throw std::bad_alloc();
}

void operator delete(void* block) noexcept {
  heap.live_bytes -= static_cast<int64_t>(malloc_usable_size(block));
  std::free(block);
}

// The sanitizers' versions of these would not forward to the ones above.
void* operator new[](size_t size) { return operator new(size); }
void* operator new[](size_t size, const std::nothrow_t& tag) noexcept {
  return operator new(size, tag);
}
void operator delete[](void* block) noexcept { operator delete(block); }
void operator delete(void* block, size_t /*size*/) noexcept { operator delete(block); }
void operator delete[](void* block, size_t /*size*/) noexcept { operator delete(block); }
