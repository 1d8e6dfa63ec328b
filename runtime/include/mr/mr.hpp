// The place where mr 1.4 installs its headers.
#pragma once
#include "../mr.hpp"
