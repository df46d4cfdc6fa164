#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "core/date_time.hpp"
#include "core/text.hpp"
#include "io/fews/fews_files.hpp"
#include "io/text/draft_file.hpp"

namespace thalweg::fews {
namespace {

/// XML can hold no control character, and nothing that is not Unicode.
std::string fit_for_xml(std::string text) {
  const bool unicode = is_utf8(text);
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' '; }, ' ');
  std::ranges::replace_if(
      text, [&](unsigned char byte) { return !unicode && byte > 0x7f; }, '?');
  for (const char* no_character : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) replace_all(text, no_character, "?");
  return text;
}

pugi::xml_node add_root(pugi::xml_document& document, const char* name) {
  pugi::xml_node root = document.append_child(name);
  root.append_attribute("xmlns") = "http://www.wldelft.nl/fews/PI";
  root.append_attribute("version") = "1.2";
  return root;
}

void save_xml(const pugi::xml_document& document, const std::filesystem::path& path) {
  std::ostringstream text;
  document.save(text, "  ");
  make_folder(path.parent_path());
  const Draft draft(path);
  draft.write(text.str());
  draft.publish();
}

}  // namespace

void write_state_description(const std::filesystem::path& path, const StateDescription& state,
                             double instant) {
  pugi::xml_document document;
  pugi::xml_node root = add_root(document, "State");
  root.append_child("stateId").text() = fit_for_xml(state.id).c_str();
  root.append_child("timeZone").text() = "0.0";
  const std::string stamp = format_date_time(instant);
  pugi::xml_node when = root.append_child("dateTime");
  when.append_attribute("date") = stamp.substr(0, 10).c_str();
  when.append_attribute("time") = stamp.substr(11, 8).c_str();
  pugi::xml_node places = root.append_child("stateLoc");
  places.append_attribute("type") = "file";
  places.append_child("readLocation").text() = fit_for_xml(state.read_location).c_str();
  places.append_child("writeLocation").text() = fit_for_xml(state.write_location).c_str();
  save_xml(document, path);
}

void write_diagnostics(const std::filesystem::path& path, std::span<const Diagnostic> lines) {
  pugi::xml_document document;
  pugi::xml_node root = add_root(document, "Diag");
  for (const auto& [level, text] : lines) {
    pugi::xml_node line = root.append_child("line");
    line.append_attribute("level") = static_cast<int>(level);
    line.append_attribute("description") = fit_for_xml(text).c_str();
  }
  save_xml(document, path);
}

}  // namespace thalweg::fews
