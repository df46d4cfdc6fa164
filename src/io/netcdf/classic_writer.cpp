#include "io/netcdf/classic_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <utility>

#include "core/error.hpp"
#include "io/text/draft_file.hpp"

namespace thalweg {
namespace {

constexpr std::size_t buffered_values = 8192;
constexpr std::uint64_t place_of_record_count = 4;

std::uint64_t big_endian(std::uint64_t word) {
  return std::endian::native == std::endian::big ? word : __builtin_bswap64(word);
}

std::error_code last_fault() { return {errno, std::generic_category()}; }

}  // namespace

ClassicWriter::ClassicWriter(const std::filesystem::path& path, std::filesystem::path name)
    : name_(std::move(name)),
      layout_(read_classic_layout(path)),
      buffer_(std::clamp<std::size_t>(layout_.record_bytes / sizeof(double), 512, buffered_values)),
      descriptor_(::open(path.c_str(), O_WRONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) require_done(last_fault(), "write the file", name_);
}

ClassicWriter::~ClassicWriter() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void ClassicWriter::write(int variable, std::size_t record, std::span<const double> values) {
  const auto [begin, bytes] = layout_.variables.at(static_cast<std::size_t>(variable));
  if (values.size_bytes() != bytes) {
    fail(Status::internal, "{}: {} values were given for an array of {}", name_.string(), values.size(),
         bytes / sizeof(double));
  }
  if (const std::uint64_t place = begin + record * layout_.record_bytes;
      place != buffer_place_ + filled_ * sizeof(double)) {
    flush();
    buffer_place_ = place;
  }
  while (!values.empty()) {
    if (filled_ == buffer_.size()) flush();
    const std::size_t count = std::min(values.size(), buffer_.size() - filled_);
    std::ranges::transform(values.first(count), &buffer_[filled_],
                           [](double value) { return big_endian(std::bit_cast<std::uint64_t>(value)); });
    filled_ += count;
    values = values.subspan(count);
  }
}

void ClassicWriter::sync(std::size_t records) {
  flush();
  if (records == records_) return;
  const std::uint64_t count = big_endian(records);
  write_at(place_of_record_count, std::as_bytes(std::span(&count, 1)).last(4));
  records_ = records;
}

void ClassicWriter::close() {
  if (descriptor_ >= 0 && ::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR)
    require_done(last_fault(), "write the file", name_);
}

void ClassicWriter::flush() {
  const auto bytes = std::as_bytes(std::span(buffer_).first(std::exchange(filled_, 0)));
  write_at(buffer_place_, bytes);
  buffer_place_ += bytes.size();
}

void ClassicWriter::write_at(std::uint64_t place, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t written =
        ::pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(place + done));
    if (written < 0 && errno != EINTR) require_done(last_fault(), "add a record", name_);
    done += static_cast<std::size_t>(std::max<ssize_t>(written, 0));
  }
}

}  // namespace thalweg
