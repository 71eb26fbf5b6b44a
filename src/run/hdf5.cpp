#include "run/hdf5.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <string>

#if __has_include(<H5FDdevelop.h>)
#include <H5FDdevelop.h>
#endif

namespace polyakov::run::hdf5 {
namespace {

/// A file of the driver that hands HDF5's reads and writes to a JournaledFile.
struct DriverFile {
  H5FD_t base;  // first, as HDF5 requires
  JournaledFile* storage;
  haddr_t allocated;
};

DriverFile& own(H5FD_t* file) { return *reinterpret_cast<DriverFile*>(file); }
const DriverFile& own(const H5FD_t* file) { return *reinterpret_cast<const DriverFile*>(file); }

/// No exception may pass through HDF5's C code.
template <class Action>
herr_t as_status(Action action) {
  try {
    action();
    return 0;
  } catch (const std::exception& error) {
    H5Epush2(H5E_DEFAULT, __FILE__, "driver", __LINE__, H5E_ERR_CLS, H5E_VFL, H5E_SYSTEM, "%s",
             error.what());
    return -1;
  }
}

H5FD_class_t driver_class() {
  H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
  driver.version = H5FD_CLASS_VERSION;
  driver.value = 400;  // from the range for drivers that are not registered with the HDF Group
#endif
  driver.name = "polyakov_journal";
  driver.maxaddr = std::numeric_limits<std::int64_t>::max();
  driver.fc_degree = H5F_CLOSE_STRONG;
  driver.fapl_size = sizeof(JournaledFile*);
  driver.open = [](const char*, unsigned, hid_t access, haddr_t) {
    auto* storage = *static_cast<JournaledFile* const*>(H5Pget_driver_info(access));
    return reinterpret_cast<H5FD_t*>(new (std::nothrow) DriverFile{{}, storage, 0});
  };
  driver.close = [](H5FD_t* file) { return as_status([&] { delete &own(file); }); };
  driver.cmp = [](const H5FD_t* a, const H5FD_t* b) {
    return own(a).storage == own(b).storage ? 0 : own(a).storage < own(b).storage ? -1 : 1;
  };
  driver.query = [](const H5FD_t*, unsigned long* features) {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return own(file).allocated; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
    own(file).allocated = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) -> haddr_t {
    return own(file).storage->size();
  };
  driver.read = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t at, std::size_t size, void* bytes) {
    return as_status([&] { own(file).storage->read(at, {static_cast<std::byte*>(bytes), size}); });
  };
  driver.write = [](H5FD_t* file, H5FD_mem_t, hid_t, haddr_t at, std::size_t size,
                    const void* bytes) {
    return as_status([&] {
      own(file).storage->write(at, {static_cast<const std::byte*>(bytes), size});
    });
  };
  driver.truncate = [](H5FD_t* file, hid_t, hbool_t) {
    own(file).storage->resize(own(file).allocated);
    return 0;
  };
  constexpr std::array<H5FD_mem_t, H5FD_MEM_NTYPES> free_lists = H5FD_FLMAP_DICHOTOMY;
  std::ranges::copy(free_lists, driver.fl_map);
  return driver;
}

hid_t driver_id() {
  static const H5FD_class_t driver = driver_class();
  static const hid_t id = check(H5FDregister(&driver));
  return id;
}

}  // namespace

void throw_error() {
  std::string cause;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  throw std::runtime_error(cause.empty() ? "HDF5 failed" : cause);
}

Silence::Silence() {
  H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Silence::~Silence() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

Handle open_file(JournaledFile& storage, Access access) {
  const Handle properties = H5Pcreate(H5P_FILE_ACCESS);
  const JournaledFile* const address = &storage;
  check(H5Pset_driver(properties, driver_id(), &address));
  // The format of HDF5 1.8 has checksums on its structure and groups that scale, but not yet the
  // mark "open for writing", which would make h5py refuse the file of a killed run.
  check(H5Pset_libver_bounds(properties, H5F_LIBVER_V18, H5F_LIBVER_V18));
  const char* const name = "run file";
  if (access == Access::read) return H5Fopen(name, H5F_ACC_RDONLY, properties);
  if (storage.size() > 0) return H5Fopen(name, H5F_ACC_RDWR, properties);
  return H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, properties);
}

}  // namespace polyakov::run::hdf5
