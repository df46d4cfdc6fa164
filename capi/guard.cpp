#include "guard.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <new>

namespace thalweg::capi {
namespace {

static_assert(static_cast<int>(Status::argument) == THALWEG_ERROR_ARGUMENT &&
              static_cast<int>(Status::input) == THALWEG_ERROR_INPUT &&
              static_cast<int>(Status::order) == THALWEG_ERROR_ORDER &&
              static_cast<int>(Status::file) == THALWEG_ERROR_FILE &&
              static_cast<int>(Status::solver) == THALWEG_ERROR_SOLVER &&
              static_cast<int>(Status::unsupported) == THALWEG_ERROR_UNSUPPORTED &&
              static_cast<int>(Status::cancelled) == THALWEG_CANCELLED &&
              static_cast<int>(Status::memory) == THALWEG_ERROR_MEMORY &&
              static_cast<int>(Status::internal) == THALWEG_ERROR_INTERNAL);

// A plain array needs no memory when there is none left, and no destructor, which would pin the library.
thread_local std::array<char, 4096> last_error{};

int keep(Status status, std::string_view message) {
  std::size_t size = std::min(message.size(), last_error.size() - 1);
  while (size > 0 && size < message.size() && (message[size] & 0xC0) == 0x80) --size;  // whole characters
  last_error[message.copy(last_error.data(), size)] = '\0';
  return static_cast<int>(status);
}

}  // namespace

int translate_exception() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return keep(error.status(), error.what());
  } catch (const std::bad_alloc&) {
    return keep(Status::memory, "out of memory");
  } catch (const std::filesystem::filesystem_error& error) {
    return keep(Status::file, error.what());
  } catch (const std::exception& error) {
    return keep(Status::internal, error.what());
  } catch (...) {
    return keep(Status::internal, "an exception of unknown type");
  }
}

std::size_t count_of(std::int64_t count, std::string_view name) {
  if (count < 0) fail(Status::argument, "the argument '{}' is negative: {}", name, count);
  return static_cast<std::size_t>(count);
}

void give_text(std::string_view value, char* buffer, std::int64_t capacity, std::int64_t* length) {
  if (length != nullptr) *length = static_cast<std::int64_t>(value.size());
  if (buffer == nullptr && capacity == 0) return;
  required(buffer, "buffer");
  if (count_of(capacity, "capacity") <= value.size()) {
    fail(Status::argument, "the text needs a buffer of {} bytes, but its capacity is {}", value.size() + 1,
         capacity);
  }
  buffer[value.copy(buffer, value.size())] = '\0';
}

}  // namespace thalweg::capi

const char* thalweg_last_error(void) { return thalweg::capi::last_error.data(); }
