#pragma once
#include "thresholds/series.hpp"

namespace matchrun::thresholds {

/// The fine-structure constant at tree level: sqrt(2) G_F MW^2 (1 - MW^2/MZ^2)/pi.
Real fermi_alpha(const Inputs& inputs);

/// The smallest root of arXiv:1601.08143, Eq. (16), with the series y_W and y_Z taken at that alpha.
/// @throws NoResult  there is none
Real solve_alpha(const Inputs& inputs, const Series& y_W, const Series& y_Z, Real s, Scale mu);

}  // namespace matchrun::thresholds
