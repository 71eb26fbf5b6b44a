#include "run/hdf5_record.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "run/encoding.hpp"

namespace polyakov::run::hdf5 {
namespace {

/// In the order of the alternatives of Array::data, of which the last is text.
std::array<hid_t, 4> number_types() {
  return {H5T_NATIVE_INT64, H5T_NATIVE_UINT32, H5T_NATIVE_FLOAT, H5T_NATIVE_DOUBLE};
}

Handle text_type(std::size_t length) {
  Handle type = H5Tcopy(H5T_C_S1);
  check(H5Tset_size(type, std::max<std::size_t>(length, 1)));
  check(H5Tset_strpad(type, H5T_STR_NULLPAD));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

/// Gives the array the type and shape of what is stored, and returns the room for its elements.
void* prepare_array(Array& array, hid_t type, hid_t space) {
  std::vector<hsize_t> extents(check(H5Sget_simple_extent_ndims(space)));
  check(H5Sget_simple_extent_dims(space, extents.data(), nullptr));
  array.shape.assign(extents.begin(), extents.end());
  const auto count = check(H5Sget_simple_extent_npoints(space));
  const auto types = number_types();
  for (std::size_t index = 0; index < types.size(); ++index) {
    if (H5Tequal(type, types[index]) > 0) return allocate_elements(array, index, count).data();
  }
  if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 || count != 1) {
    throw std::runtime_error("a value has an unknown type");
  }
  return allocate_elements(array, types.size(), H5Tget_size(type)).data();
}

void write_dataset(hid_t group, const std::string& name, const Array& array, hid_t properties) {
  const std::vector<hsize_t> extents(array.shape.begin(), array.shape.end());
  const Handle space = H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr);
  const hid_t type = number_types().at(array.data.index());
  const auto bytes = element_bytes(array);
  if (bytes.size() != H5Sget_simple_extent_npoints(space) * H5Tget_size(type)) {
    throw std::logic_error("the shape of '" + name + "' does not fit its elements");
  }
  const Handle dataset =
      H5Dcreate2(group, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT);
  if (!bytes.empty()) check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
}

Array read_dataset(hid_t dataset) {
  const Handle type = H5Dget_type(dataset);
  Array array;
  void* const elements = prepare_array(array, type, Handle(H5Dget_space(dataset)));
  if (elements != nullptr) check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, elements));
  return array;
}

/// For HDF5's iterations, whose third argument differs between objects and versions.
constexpr auto collect_name = [](hid_t, const char* name, const auto*, void* names) -> herr_t {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
};

void read_group(hid_t group, const std::string& prefix, Record& record) {
  if (std::ranges::count(prefix, '/') > deepest_group)
    throw std::runtime_error("groups in a cycle");
  read_attributes(group, prefix, record);
  for (const auto& name : member_names(group)) {
    const Handle member = H5Oopen(group, name.c_str(), H5P_DEFAULT);
    if (H5Iget_type(member) == H5I_GROUP) {
      read_group(member, prefix + name + '/', record);
    } else {
      record[prefix + name] = read_dataset(member);
    }
  }
}

}  // namespace

Handle link_with_parents() {
  Handle properties = H5Pcreate(H5P_LINK_CREATE);
  check(H5Pset_create_intermediate_group(properties, 1));
  return properties;
}

Handle create_group(hid_t parent, const std::string& path) {
  // Up to this many members and attributes stay in the group's header, which is quicker and
  // smaller.
  constexpr unsigned most_in_header = 64;
  const Handle properties = H5Pcreate(H5P_GROUP_CREATE);
  check(H5Pset_attr_phase_change(properties, most_in_header, most_in_header));
  check(H5Pset_link_phase_change(properties, most_in_header, most_in_header));
  return H5Gcreate2(parent, path.c_str(), link_with_parents(), properties, H5P_DEFAULT);
}

std::vector<std::string> member_names(hid_t group) {
  std::vector<std::string> names;
  check(H5Literate(group, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect_name, &names));
  return names;
}

void write_attribute(hid_t object, const std::string& name, const Array& array) {
  const auto write = [&](hid_t type, const void* value) {
    const Handle space = H5Screate(H5S_SCALAR);
    const Handle attribute =
        H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT);
    check(H5Awrite(attribute, type, value));
  };
  if (const auto* text = std::get_if<std::string>(&array.data)) {
    write(text_type(text->size()), text->c_str());
  } else {
    write(number_types().at(array.data.index()), element_bytes(array).data());
  }
}

Array read_attribute(hid_t object, const std::string& name) {
  const Handle attribute = H5Aopen(object, name.c_str(), H5P_DEFAULT);
  const Handle type = H5Aget_type(attribute);
  Array array;
  check(H5Aread(attribute, type, prepare_array(array, type, Handle(H5Aget_space(attribute)))));
  // HDF5 has no text of length 0.
  auto* const text = std::get_if<std::string>(&array.data);
  if (text != nullptr && *text == std::string(1, '\0')) text->clear();
  return array;
}

void read_attributes(hid_t object, const std::string& prefix, Record& record) {
  std::vector<std::string> names;
  check(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect_name, &names));
  for (const auto& name : names) record[prefix + name] = read_attribute(object, name);
}

void write_record(hid_t group, const Record& record) {
  const Handle dataset_properties = H5Pcreate(H5P_DATASET_CREATE);
  check(H5Pset_obj_track_times(dataset_properties, false));
  std::map<std::string, Handle> groups;
  const auto holder_of = [&](const std::string& name) {
    hid_t holder = group;
    for (auto end = name.find('/'); end != std::string::npos; end = name.find('/', end + 1)) {
      const auto path = name.substr(0, end);
      if (!groups.contains(path)) groups.emplace(path, create_group(group, path));
      holder = groups.at(path);
    }
    return holder;
  };
  for (const auto& [name, array] : record) {
    const auto last_part = name.substr(name.rfind('/') + 1);
    if (array.shape.empty()) {
      write_attribute(holder_of(name), last_part, array);
    } else {
      write_dataset(holder_of(name), last_part, array, dataset_properties);
    }
  }
}

Record read_record(hid_t group) {
  Record record;
  read_group(group, "", record);
  return record;
}

}  // namespace polyakov::run::hdf5
