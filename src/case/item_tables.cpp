#include "case/item_tables.hpp"

#include <utility>

#include "case/check_value.hpp"
#include "case/items.hpp"

namespace thalweg {
namespace {

bool comes_from(const Origin& origin, const std::string& file) { return origin.file && *origin.file == file; }

std::size_t reach_named_by(const Case& description, const Reach& rows) {
  try {
    return item_index(description, Scope::reach, rows.id);
  } catch (const Error& error) {
    refuse(rows.origin, "{}", error.what());
  }
}

/// Checks the value that the table gives each reach for one option.
template <typename Member>
void check_rows(const Case& description, const ItemTable& table, std::string_view key,
                Member Reach::*member) {
  for (const Reach& rows : table.reaches) {
    const Key target{find_option(Scope::reach, key), reach_named_by(description, rows)};
    check_value({description, target, rows.origin}, rows.*member);
  }
}

void set_sections(Case& description, ItemTable& table, const std::string& old_file) {
  check_rows(description, table, "sections", &Reach::sections);
  for (Reach& reach : description.reaches) {
    if (reach.surveyed() && comes_from(reach.sections.front().origin, old_file)) reach.sections.clear();
  }
  for (Reach& rows : table.reaches) {
    description.reaches[reach_named_by(description, rows)].sections = std::move(rows.sections);
  }
}

void set_zones(Case& description, ItemTable& table, const std::string& old_file) {
  check_rows(description, table, "manning", &Reach::manning);
  check_rows(description, table, "overbank_manning", &Reach::overbank_manning);
  for (Reach& reach : description.reaches) {
    for (Series* zones : {&reach.manning, &reach.overbank_manning}) {
      if (comes_from(zones->origin, old_file)) *zones = {};
    }
  }
  for (Reach& rows : table.reaches) {
    Reach& reach = description.reaches[reach_named_by(description, rows)];
    reach.manning = std::move(rows.manning);
    if (rows.overbank_manning.given()) reach.overbank_manning = std::move(rows.overbank_manning);
  }
}

void set_stations(Case& description, ItemTable& table, const std::string& old_file) {
  Case trial;
  for (const Station& station : description.stations) {
    if (!comes_from(station.origin, old_file)) trial.stations.push_back(station);
  }
  for (Station& station : table.stations) trial.stations.push_back(std::move(station));
  check_names(trial, Scope::station);
  description.stations = std::move(trial.stations);
  reindex(description, Scope::station);
}

}  // namespace

bool is_table(OptionType type) {
  return type == OptionType::section_table || type == OptionType::roughness_table ||
         type == OptionType::station_table;
}

void set_table(Case& description, Key key, Value value, const Origin& origin) {
  if (std::holds_alternative<std::monostate>(value)) value = ItemTable{};
  auto* table = std::get_if<ItemTable>(&value);
  if (table == nullptr) Subject{description, key, origin}.refuse_type();
  std::string& file = *std::get<std::string*>(key.option->place.slot(description, key.item));
  if (key.option->type == OptionType::section_table) set_sections(description, *table, file);
  if (key.option->type == OptionType::roughness_table) set_zones(description, *table, file);
  if (key.option->type == OptionType::station_table) set_stations(description, *table, file);
  file = std::move(table->file);
}

}  // namespace thalweg
