#pragma once

#include <string>
#include <vector>

#include "run/hdf5.hpp"
#include "run/record.hpp"

/// Records as HDF5 groups. All of these throw std::runtime_error.
namespace polyakov::run::hdf5 {

/// Properties of a link whose missing parent groups are made.
Handle link_with_parents();
Handle create_group(hid_t parent, const std::string& path);
/// In no particular order.
std::vector<std::string> member_names(hid_t group);

/// `array` is one number or a text.
void write_attribute(hid_t object, const std::string& name, const Array& array);
Array read_attribute(hid_t object, const std::string& name);
/// Adds them to the record, with the prefix before their names.
void read_attributes(hid_t object, const std::string& prefix, Record& record);

void write_record(hid_t group, const Record& record);
Record read_record(hid_t group);

/// No group of a run file lies deeper; a foreign file can have a cycle.
inline constexpr int deepest_group = 16;

}  // namespace polyakov::run::hdf5
