#pragma once

namespace matchrun {

/// The type of every number in the interface: 19 digits on x86, 33 on aarch64 Linux.
using Real = long double;

}  // namespace matchrun
