// The C++ interface of arXiv:1601.08143, for programs written for mr. It needs C++11.
// Masses and scales are in GeV; an argument named mu2 is a squared scale.
// Bad input throws std::invalid_argument; where no result exists, std::domain_error.
// Objects can be copied, and their const members can be called from several threads.
#pragma once
#include <matchrun/mr/coefficients.hpp>
#include <matchrun/mr/constants.hpp>
#include <matchrun/mr/inputs.hpp>
#include <matchrun/mr/log.hpp>
#include <matchrun/mr/matching.hpp>
#include <matchrun/mr/qcd.hpp>
#include <matchrun/mr/running.hpp>

// Programs count on this header for these.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <iomanip>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>
