#include <matchrun/scale.hpp>

#include "core/checks.hpp"

namespace matchrun {

Scale::Scale(Real mu) : mu_(mu) {
    require_positive("the scale mu", mu);
    if (mu < 1e-100L || mu > 1e100L) {
        throw InvalidInput(fmt::format("the scale mu = {:.10g} GeV must be between 1e-100 and 1e100", mu));
    }
}

}  // namespace matchrun
