// The place where mr 1.4 installs its header.
#pragma once
#include "../mr.hpp"
