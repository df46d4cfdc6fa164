#include "io/results/items_file.hpp"

namespace thalweg {

ItemsFile::ItemsFile(const std::filesystem::path& path, const ResultHeader& header, Site site,
                     std::span<const std::string> ids, std::span<const Quantity> quantities)
    : RecordFile(path, header, "CF-1.11") {
  const std::string kind(name_of(site));
  const std::string label = kind + "_id";
  const int item = file_.add_dimension(kind, ids.size());
  const int id = add_texts(label, item, ids);
  file_.set_attribute(id, "long_name", kind);
  for (const Quantity quantity : quantities)
    file_.set_attribute(add_recorded(quantity, item), "coordinates", label);
  file_.end_definitions();
  file_.write_texts(id, ids);
  begin_records();
}

}  // namespace thalweg
