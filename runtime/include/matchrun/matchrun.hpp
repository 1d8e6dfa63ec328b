// All of the library. Each header below can also be included on its own.
#pragma once
#include <matchrun/coefficients.hpp>
#include <matchrun/errors.hpp>
#include <matchrun/fit_formula.hpp>
#include <matchrun/formulas.hpp>
#include <matchrun/inputs.hpp>
#include <matchrun/integrals.hpp>
#include <matchrun/matching.hpp>
#include <matchrun/parameters.hpp>
#include <matchrun/polylog.hpp>
#include <matchrun/qcd.hpp>
#include <matchrun/running.hpp>
#include <matchrun/scale.hpp>
#include <matchrun/scan.hpp>
#include <matchrun/settings.hpp>
#include <matchrun/stability.hpp>
#include <matchrun/uncertainty.hpp>
