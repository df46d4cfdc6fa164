#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.hpp"
#include "core/log.hpp"

namespace thalweg::mascaret {

/// An element of the .xcas, which may be absent. Names match whatever their letter case and underscores.
/// Asking for a value that is not there is refused, at the line of the nearest element that is.
class Element {
 public:
  /// Reads `parametresCas` from the bytes of a file.
  static Element parse(std::string bytes, const Origin& origin, Log& log);

  Element operator[](std::string_view name) const;
  std::vector<Element> children() const;
  /// The first `count` children.
  std::vector<Element> children(std::size_t count) const;

  bool present() const { return children_ != nullptr; }
  const std::string& name() const { return name_; }
  /// The name in lower case, without underscores.
  const std::string& key() const { return key_; }
  const Origin& origin() const { return origin_; }
  /// Trimmed; empty if it is absent.
  const std::string& text() const { return text_; }

  double number() const { return numbers(1).front(); }
  double number_or(double fallback) const { return text_.empty() ? fallback : number(); }
  double positive() const;
  /// A whole number from `least` to `most`.
  int choice(int least, int most) const { return whole(number(), least, most); }
  int choice_or(int fallback, int least, int most) const {
    return text_.empty() ? fallback : choice(least, most);
  }
  /// 0 if it is absent.
  std::size_t count() const;
  /// False if it is absent.
  bool flag() const;

  std::vector<double> numbers() const;
  /// The first `count` numbers of a list. MASCARET reads no further either.
  std::vector<double> numbers(std::size_t count) const;
  /// Checks one of its numbers.
  int whole(double value, int least, int most) const;
  /// One of its numbers, which counts from 1 among `size` items, as an index.
  std::size_t index(double value, std::size_t size) const;

 private:
  friend class ElementBuilder;

  std::string name_;
  std::string key_;
  std::string text_;
  Origin origin_;
  std::shared_ptr<const std::vector<Element>> children_;
};

/// A table that the .xcas holds as one list for each column.
class Lists {
 public:
  Lists(Element group, std::string_view count_name);

  std::size_t size() const { return size_; }
  const Origin& origin() const { return group_.origin(); }
  Element element(std::string_view name) const { return group_[name]; }
  /// Columns are read when first asked for, since those that no row needs may be missing.
  double number(std::string_view name, std::size_t row);
  double positive(std::string_view name, std::size_t row);
  int choice(std::string_view name, std::size_t row, int least, int most);
  std::size_t index(std::string_view name, std::size_t row, std::size_t among);
  /// From `noms`, or else the kind with the row's number.
  std::string name(std::size_t row, std::string_view kind) const;

 private:
  struct Column {
    std::string name;
    std::vector<double> values;
  };

  Element group_;
  std::size_t size_;
  std::vector<Element> names_;
  std::vector<Column> columns_;
};

}  // namespace thalweg::mascaret
