#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace thalweg {

/// While it lives, this thread rounds subnormal numbers to zero. The solution of an implicit step has tails
/// that decay into that range, where x86 arithmetic is a hundred times slower.
class FlushToZero {
 public:
#if defined(__SSE2__)
  FlushToZero() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | flush_results | flush_operands); }
  ~FlushToZero() { _mm_setcsr(saved_); }
#else
  FlushToZero() {}
#endif
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;

#if defined(__SSE2__)
 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x40;
  unsigned saved_;
#endif
};

}  // namespace thalweg
