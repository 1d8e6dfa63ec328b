#pragma once

namespace matchrun {

/// The type of every number in the interface: 19 digits on x86, 16 on Apple's arm64, 33 on arm64 Linux.
using Real = long double;

}  // namespace matchrun
