// Compiles scan_loops.inc once for each instruction set, and selects one.
//
// Every header is included before the first target pragma, so that no inline function shared with
// other files is compiled for an instruction set that the CPU may lack.
#include "kernel/curve/scan.h"

#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "kernel/base/interrupt.h"
#include "kernel/base/location.h"

#define FRECHET_PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define FRECHET_BEGIN_TARGET(name) \
  FRECHET_PRAGMA(clang attribute push(__attribute__((target(name))), apply_to = function))
#define FRECHET_END_TARGET FRECHET_PRAGMA(clang attribute pop)
#else
#define FRECHET_BEGIN_TARGET(name) FRECHET_PRAGMA(GCC push_options) FRECHET_PRAGMA(GCC target(name))
#define FRECHET_END_TARGET FRECHET_PRAGMA(GCC pop_options)
#endif

namespace frechet {
namespace {

namespace portable {
using Lanes = TwoDoubles;

inline Lanes lanes_min(Lanes x, Lanes y) { return x < y ? x : y; }
inline Lanes lanes_max(Lanes x, Lanes y) { return x > y ? x : y; }
inline unsigned at_most(Lanes x, Lanes y) {
#if defined(__x86_64__)
  return _mm_movemask_pd(_mm_cmple_pd(x, y));
#else
  const auto mask = x <= y;
  return (mask[0] & 1) | (mask[1] & 2);
#endif
}
template <int Dim>
inline Lanes load_coordinate(const Point<Dim>* points, int d) {
  return Lanes{points[0][d], points[1][d]};
}
#include "kernel/curve/scan_loops.inc"
}  // namespace portable

#if defined(__x86_64__)
FRECHET_BEGIN_TARGET("avx2,bmi,bmi2")
namespace avx2 {
using Lanes = double __attribute__((vector_size(32)));

inline Lanes lanes_min(Lanes x, Lanes y) { return _mm256_min_pd(x, y); }
inline Lanes lanes_max(Lanes x, Lanes y) { return _mm256_max_pd(x, y); }
inline unsigned at_most(Lanes x, Lanes y) {
  return _mm256_movemask_pd(_mm256_cmp_pd(x, y, _CMP_LE_OQ));
}
template <int Dim>
inline Lanes load_coordinate(const Point<Dim>* points, int d) {
  return Lanes{points[0][d], points[1][d], points[2][d], points[3][d]};
}
#include "kernel/curve/scan_loops.inc"
}  // namespace avx2
FRECHET_END_TARGET

FRECHET_BEGIN_TARGET("avx512f,avx512dq,bmi,bmi2")
namespace avx512 {
using Lanes = double __attribute__((vector_size(64)));

// The unmasked forms trip GCC 12's -Wmaybe-uninitialized.
inline Lanes lanes_min(Lanes x, Lanes y) { return _mm512_maskz_min_pd(0xff, x, y); }
inline Lanes lanes_max(Lanes x, Lanes y) { return _mm512_maskz_max_pd(0xff, x, y); }
inline unsigned at_most(Lanes x, Lanes y) { return _mm512_cmp_pd_mask(x, y, _CMP_LE_OQ); }
template <int Dim>
inline Lanes load_coordinate(const Point<Dim>* points, int d) {
  using Indices = long long __attribute__((vector_size(64)));
  const auto* values = reinterpret_cast<const double*>(points);
  const Indices wanted = Indices{0, 1, 2, 3, 4, 5, 6, 7} * Dim + d;
  const Lanes head =
      _mm512_permutex2var_pd(_mm512_loadu_pd(values), wanted, _mm512_loadu_pd(values + 8));
  if (Dim == 2) return head;
  return _mm512_mask_permutexvar_pd(head, d == 0 ? 0xc0 : 0xe0, wanted,
                                    _mm512_loadu_pd(values + 16));
}
#include "kernel/curve/scan_loops.inc"
}  // namespace avx512
FRECHET_END_TARGET
#endif

bool install(const Scans<2>& plane, const Scans<3>& space) {
  scans<2> = plane;
  scans<3> = space;
  return true;
}

[[maybe_unused]] const bool kSelected = select_instruction_set(InstructionSet::kAvx512) ||
                                        select_instruction_set(InstructionSet::kAvx2) ||
                                        select_instruction_set(InstructionSet::kPortable);

}  // namespace

bool select_instruction_set(InstructionSet set) {
#if defined(__x86_64__)
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                        __builtin_cpu_supports("bmi2");
  if (set == InstructionSet::kAvx512 && has_avx2 && __builtin_cpu_supports("avx512f") &&
      __builtin_cpu_supports("avx512dq")) {
    return install(avx512::kScans<2>, avx512::kScans<3>);
  }
  if (set == InstructionSet::kAvx2 && has_avx2) return install(avx2::kScans<2>, avx2::kScans<3>);
#endif
  return set == InstructionSet::kPortable && install(portable::kScans<2>, portable::kScans<3>);
}

}  // namespace frechet
