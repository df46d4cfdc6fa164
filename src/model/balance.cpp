#include "model/balance.hpp"

#include <cmath>
#include <string>
#include <unordered_map>

#include "model/stored_hash.hpp"

namespace thalweg {

std::vector<std::string_view> whole_accounts(const Case& description) {
  if (description.network.table) return {"runoff", "outlets"};
  if (description.physics.rain.given()) return {"rain"};
  return {};
}

namespace {

std::vector<double> account_names(const Case& description) {
  std::vector<double> names;
  names.reserve(description.boundaries.size() + description.laterals.size());
  for (const Boundary& boundary : description.boundaries)
    names.push_back(stored_hash("boundary." + boundary.at));
  for (const Lateral& lateral : description.laterals) names.push_back(stored_hash("lateral." + lateral.id));
  for (const std::string_view name : whole_accounts(description)) names.push_back(stored_hash(name));
  return names;
}

constexpr std::size_t account_size = 4;

void put_accounts(State& state, std::string_view name, std::span<const Account> accounts) {
  std::vector<double> sums;
  for (const Account& a : accounts) sums.insert(sums.end(), {a.in.sum, a.in.lost, a.out.sum, a.out.lost});
  state.put(name, sums);
}

std::vector<Account> get_accounts(const State& state, std::string_view name, std::size_t count) {
  std::vector<Account> accounts;
  for (auto sums = state.get(name, count * account_size); !sums.empty(); sums = sums.subspan(account_size)) {
    accounts.push_back({.in = {sums[0], sums[1]}, .out = {sums[2], sums[3]}});
  }
  return accounts;
}

}  // namespace

void Account::merge(const Account& other) {
  in.add(other.in.sum);
  in.add(other.in.lost);
  out.add(other.out.sum);
  out.add(other.out.lost);
}

Account Balance::total() const {
  Account sum = set_fields;
  sum.merge(assimilation);
  sum.merge(removed);
  for (const Account& item : items) sum.merge(item);
  return sum;
}

double Balance::error(double storage) const { return (storage - initial) - total().net(); }

double Balance::relative_error(double storage) const {
  const double lost = error(storage);
  if (lost == 0) return 0;
  const double supplied = initial + total().in.value();
  return lost / (supplied > 0 ? supplied : std::abs(lost));
}

void Balance::save(const Case& description, State& state) const {
  state.put("balance.initial", initial);
  state.put("balance.names", account_names(description));
  put_accounts(state, "balance.items", items);
  put_accounts(state, "balance.set_fields", {&set_fields, 1});
  put_accounts(state, "balance.removed", {&removed, 1});
  put_accounts(state, "balance.assimilation", {&assimilation, 1});
}

Balance Balance::restore(const Case& description, const State& state) {
  std::unordered_map<double, std::size_t> places;
  const std::vector<double> names = account_names(description);
  for (std::size_t i = 0; i < names.size(); ++i) places.emplace(names[i], i);

  Balance balance{.initial = state.get("balance.initial"),
                  .items = std::vector<Account>(names.size()),
                  .set_fields = get_accounts(state, "balance.set_fields", 1).front(),
                  .removed = get_accounts(state, "balance.removed", 1).front()};
  if (state.arrays().contains("balance.assimilation"))
    balance.assimilation = get_accounts(state, "balance.assimilation", 1).front();
  const std::span<const double> saved_names = whole_array(state, "balance.names");
  const std::vector<Account> saved = get_accounts(state, "balance.items", saved_names.size());
  for (std::size_t i = 0; i < saved.size(); ++i) {
    if (const auto place = places.find(saved_names[i]); place != places.end()) {
      balance.items[place->second] = saved[i];
    } else {
      balance.removed.merge(saved[i]);
    }
  }
  return balance;
}

}  // namespace thalweg
