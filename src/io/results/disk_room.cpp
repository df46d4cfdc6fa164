#include "io/results/disk_room.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "io/text/draft_file.hpp"
#include "io/text/local_file.hpp"

namespace thalweg {

DiskRoom::DiskRoom(const std::filesystem::path& path, std::uint64_t record_bytes)
    : name_(Draft::target_of(path)),
      first_byte_(size_of_file(path)),
      record_bytes_(record_bytes),
      descriptor_(::open(path.c_str(), O_RDWR | O_CLOEXEC)) {
  if (descriptor_ < 0) require_done({errno, std::generic_category()}, "write the file", name_);
}

DiskRoom::~DiskRoom() { ::close(descriptor_); }

void DiskRoom::claim(std::size_t record) const {
  int fault = EINTR;
  while (fault == EINTR) {
    fault = posix_fallocate(descriptor_, static_cast<off_t>(first_byte_ + record * record_bytes_),
                            static_cast<off_t>(record_bytes_));
  }
  if (fault == ENOSPC || fault == EFBIG ||
      fault == EDQUOT)  // other faults say that room cannot be claimed here
    require_done({fault, std::generic_category()}, "add a record", name_);
}

}  // namespace thalweg
