#include "capi/allocations.hpp"

#include <dlfcn.h>
#include <execinfo.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>
#include <string_view>

namespace {

/// toml++ allocates in functions that are noexcept, so it cannot be made to fail: docs/c-api.md says so.
bool inside_toml() {
  std::array<void*, 16> callers{};
  return std::any_of(
      callers.begin(), callers.begin() + backtrace(callers.data(), callers.size()), [](void* caller) {
        Dl_info found{};
        return dladdr(caller, &found) != 0 &&
               std::string_view(found.dli_fname).find("libtomlplusplus") != std::string_view::npos;
      });
}

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  using namespace thalweg::test;
  if ((allocations++ == failing_allocation && !inside_toml()) || size > largest_allocation) return nullptr;
  return std::malloc(size == 0 ? 1 : size);
}
void* operator new(std::size_t size) {
  void* memory = operator new(size, std::nothrow);
  return memory != nullptr ? memory : throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
