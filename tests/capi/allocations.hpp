#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

// The program's operator new stands in for the standard one in the library too, to count allocations and to
// make them fail.

namespace thalweg::test {

inline thread_local std::int64_t allocations = 0;
inline thread_local std::int64_t failing_allocation = -1;
inline thread_local std::size_t largest_allocation = std::numeric_limits<std::size_t>::max();

}  // namespace thalweg::test
