// The C++ interface of arXiv:1601.08143, for programs written for mr. It needs C++11.
// Numbers are long doubles, as in the paper; with -DMR_DOUBLE they are doubles, as in mr 1.4.
// Masses and scales are in GeV; an argument named mu2 is a squared scale.
// Bad input throws std::invalid_argument; where no result exists, std::domain_error.
// Objects can be copied, and their const members can be called from several threads.
#pragma once
#include <matchrun/mr/coefficients.hpp>
#include <matchrun/mr/constants.hpp>
#include <matchrun/mr/inputs.hpp>
#include <matchrun/mr/integrals.hpp>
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

// These bring common names such as Timer and inv, which could collide with those of a program for the paper's
// interface.
#ifdef MR_DOUBLE
#include <matchrun/mr/complex.hpp>
#include <matchrun/mr/solvers.hpp>
#include <matchrun/mr/timer.hpp>

// As in mr 1.4. Without <math.h>, an unqualified abs(0.5) would be the integer 0.
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#endif
