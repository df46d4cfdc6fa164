#pragma once

#include <span>
#include <vector>

#include "case/case.hpp"
#include "core/state.hpp"
#include "numerics/compensated_sum.hpp"

namespace thalweg {

/// The volumes that have come in and gone out at one place.
struct Account {
  CompensatedSum in;
  CompensatedSum out;

  void enter(double inflow) { inflow >= 0 ? in.add(inflow) : out.add(-inflow); }
  void merge(const Account& other);
  double net() const { return (in.sum - out.sum) + (in.lost - out.lost); }
};

/// The names of the accounts that belong to no item, such as "rain".
std::vector<std::string_view> whole_accounts(const Case& description);

/// Where all the water has come from and gone to.
struct Balance {
  double initial = 0;
  std::vector<Account> items;  ///< each boundary, then each lateral, then the `whole_accounts`
  Account set_fields;          ///< by the host's changes to the water itself
  Account assimilation;        ///< by corrections from gauges
  Account removed;             ///< items that a restarted case no longer has

  Account total() const;
  /// Change in storage - net inflow.
  double error(double storage) const;
  /// The error over (initial storage + gross inflow).
  double relative_error(double storage) const;

  void save(const Case& description, State& state) const;
  /// Matches the accounts to this case's items by name.
  static Balance restore(const Case& description, const State& state);
};

}  // namespace thalweg
