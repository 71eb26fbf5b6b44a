#pragma once

#include <hdf5.h>

#include <stdexcept>
#include <utility>

#include "run/journaled_file.hpp"

namespace polyakov::run::hdf5 {

/// Throws std::runtime_error with the first cause on HDF5's error stack.
[[noreturn]] void throw_error();

template <class Status>
Status check(Status status) {
  if (status < 0) throw_error();
  return status;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// While one lives, HDF5 prints no errors on this thread.
class Silence {
 public:
  Silence();
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence();

 private:
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

/// The HDF5 file in `storage`, a new one if a writer finds that empty. All that HDF5 writes, also
/// on closing, reaches the disk only through storage.commit().
Handle open_file(JournaledFile& storage, Access access);

}  // namespace polyakov::run::hdf5
