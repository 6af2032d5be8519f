// Compiles a function for each instruction set. Each version does the same IEEE operations.
#pragma once

#include <cstdint>

#if defined(__x86_64__) && defined(__GLIBC__)
#define FRECHET_VECTOR_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define FRECHET_VECTOR_CLONES
#endif
