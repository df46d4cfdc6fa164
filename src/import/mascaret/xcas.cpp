#include "import/mascaret/xcas.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text.hpp"
#include "io/basin/mesh/word_reader.hpp"
#include "io/text/xml.hpp"

namespace thalweg::mascaret {
namespace {

constexpr int most_items = 1'000'000;

std::string key_of(std::string_view name) {
  std::string key = lower_case(name);
  std::erase(key, '_');
  return key;
}

}  // namespace

class ElementBuilder {
 public:
  explicit ElementBuilder(const XmlFile& file) : file_(file) {}

  Element build(pugi::xml_node node) const {
    Element element;
    element.name_ = excerpt(node.name());
    element.key_ = key_of(node.name());
    element.origin_ = file_.origin_of(node);
    std::vector<Element> children;
    std::string text;
    for (const pugi::xml_node child : node.children()) {
      if (child.type() == pugi::node_element) children.push_back(build(child));
      text += child.value();
    }
    // A character reference can name what is no character.
    if (!is_utf8(text))
      refuse(element.origin_, "<{}> refers to a character that does not exist", element.name_);
    std::ranges::replace(text, '\n', ' ');
    element.text_ = trim(text);
    element.children_ = std::make_shared<const std::vector<Element>>(std::move(children));
    return element;
  }

 private:
  const XmlFile& file_;
};

Element Element::parse(std::string bytes, const Origin& origin, Log& log) {
  const XmlFile file(std::move(bytes), origin, log);
  const Element root = ElementBuilder(file).build(file.root());
  Element parameters = root["parametresCas"];
  if (!parameters.present())
    refuse(root.origin(), "this is not a case of MASCARET: <{}> has no <parametresCas>", root.name());
  return parameters;
}

Element Element::operator[](std::string_view name) const {
  if (present()) {
    const auto found = std::ranges::find(*children_, key_of(name), &Element::key_);
    if (found != children_->end()) return *found;
  }
  Element absent;
  absent.name_ = present() ? std::string(name) : fmt::format("{}/{}", name_, name);
  absent.origin_ = origin_;
  return absent;
}

std::vector<Element> Element::children() const { return present() ? *children_ : std::vector<Element>(); }

std::vector<Element> Element::children(std::size_t count) const {
  std::vector<Element> all = children();
  if (all.size() < count)
    refuse(origin_, "<{}> should hold {} elements, but has {}", name_, count, all.size());
  all.resize(count);
  return all;
}

double Element::positive() const {
  const double value = number();
  if (value <= 0) refuse(origin_, "<{}> must be above 0, and is {}", name_, value);
  return value;
}

std::size_t Element::count() const { return static_cast<std::size_t>(choice_or(0, 0, most_items)); }

bool Element::flag() const {
  if (is_one_of(text_, "true .true. t vrai oui 1")) return true;
  if (text_.empty() || is_one_of(text_, "false .false. f faux non 0")) return false;
  refuse(origin_, "<{}> should be true or false, and is '{}'", name_, excerpt(text_));
}

std::vector<double> Element::numbers() const {
  std::vector<double> values;
  WordReader reader(text_, origin_, {});
  reader.next_line();
  while (!reader.line_is_read()) {
    const std::string_view word = reader.word();
    const auto value = parse_real(word);
    if (!value) refuse(origin_, "<{}> holds '{}' where a number should be", name_, excerpt(word));
    values.push_back(*value + 0.0);  // "-0" marks a value that is not used
  }
  return values;
}

std::vector<double> Element::numbers(std::size_t count) const {
  if (!present() && count > 0) refuse(origin_, "<{}> is missing", name_);
  std::vector<double> values = numbers();
  if (values.size() < count)
    refuse(origin_, "<{}> has too few numbers: {} of {}", name_, values.size(), count);
  values.resize(count);
  return values;
}

int Element::whole(double value, int least, int most) const {
  if (value < least || value > most || value != std::floor(value))
    refuse(origin_, "<{}> holds {} where a whole number from {} to {} should be", name_, value, least, most);
  return static_cast<int>(value);
}

std::size_t Element::index(double value, std::size_t size) const {
  return static_cast<std::size_t>(whole(value, 1, static_cast<int>(size)) - 1);
}

Lists::Lists(Element group, std::string_view count_name)
    : group_(std::move(group)), size_(group_[count_name].count()), names_(group_["noms"].children()) {}

double Lists::number(std::string_view name, std::size_t row) {
  auto column = std::ranges::find(columns_, name, &Column::name);
  if (column == columns_.end())
    column = columns_.insert(column, {std::string(name), group_[name].numbers(size_)});
  return column->values.at(row);
}

double Lists::positive(std::string_view name, std::size_t row) {
  const double value = number(name, row);
  if (value <= 0)
    refuse(group_[name].origin(), "number {} of <{}> must be above 0, and is {}", row + 1, name, value);
  return value;
}

int Lists::choice(std::string_view name, std::size_t row, int least, int most) {
  const double value = number(name, row);
  const bool fit = value >= least && value <= most && value == std::floor(value);
  return fit ? static_cast<int>(value) : group_[name].whole(value, least, most);
}

std::size_t Lists::index(std::string_view name, std::size_t row, std::size_t among) {
  return static_cast<std::size_t>(choice(name, row, 1, static_cast<int>(among)) - 1);
}

std::string Lists::name(std::size_t row, std::string_view kind) const {
  if (row < names_.size() && !names_[row].text().empty()) return names_[row].text();
  return fmt::format("{} {}", kind, row + 1);
}

}  // namespace thalweg::mascaret
