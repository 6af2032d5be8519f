// FRECHET_VECTOR_CLONES compiles a function once for each x86-64 vector instruction set, and lets
// the loader pick one (function multiversioning). All versions do the same IEEE operations, so they
// give the same results.
#pragma once

#include <cstdint>

#if defined(__x86_64__) && defined(__GLIBC__)
#define FRECHET_VECTOR_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FRECHET_VECTOR_CLONES
#endif
