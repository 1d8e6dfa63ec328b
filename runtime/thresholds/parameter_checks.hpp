#pragma once
#include <matchrun/parameters.hpp>
#include <matchrun/scale.hpp>
#include <vector>

#include "evaluation/checks.hpp"

namespace matchrun {

/// For MS-bar parameters that a user gives. @throws InvalidInput
inline void check_parameters(const Parameters& p, std::vector<std::string>& notes) {
    const Scale mu(p.mu);
    require_non_negative("g1", p.g1);
    require_non_negative("g2", p.g2);
    require_non_negative("gs", p.gs);
    require_non_negative("yt", p.yt);
    require_non_negative("yb", p.yb);
    require_non_negative("ytau", p.ytau);
    require_finite("lambda", p.lambda);
    require_non_negative("mphi", p.mphi);
    if (p.v) require_positive("v", *p.v);
    if (mu.gev() > 50 && mu.gev() < 2000 && p.g1 > 0.34L && p.g1 < 0.375L) {
        notes.push_back(fmt::format("g1 = {:.6g} looks like g'; g1 is sqrt(5/3) g', about 0.46 at this scale", p.g1));
    }
}

}  // namespace matchrun
