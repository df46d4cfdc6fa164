#pragma once

#include "solvers/channel/channel.hpp"

namespace thalweg {

/// The level at each point and the discharge at each face that the case's profiles give. A point on a jump
/// takes the level that holds the volume of both its halves.
ChannelWater initial_water(const Case& description, const Channel& channel);

}  // namespace thalweg
