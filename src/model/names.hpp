#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "model/model.hpp"

// The names of a model's things, by kind: its items, its nodes and its fields.

namespace thalweg {

std::size_t count_names(const Model& model, std::string_view kind);
std::string name_at(const Model& model, std::string_view kind, std::size_t index);
std::size_t index_of_name(const Model& model, std::string_view kind, std::string_view name);

}  // namespace thalweg
