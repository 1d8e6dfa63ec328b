// What a user asks for, from flags, keywords and files.
#pragma once
#include <matchrun/settings.hpp>

#include "io/layer.hpp"
#include "standard_model/problem.hpp"

namespace matchrun::io {

struct Request {
    sm::Problem problem = {};
    std::vector<Scale> to = {};
    bool uncertainty = false;
    /// Each key that was given, with its place in a file if it came from one.
    std::map<std::string, std::string> given = {};
    Notes notes = {};
    std::vector<Assignment> own = {};  ///< as Card::own
    std::optional<Layer> layer = {};   ///< all that was read, if it was
};

/// As read_settings(). The `defaults` give way to all else. With `needs_start`, a file that has both inputs and
/// running parameters gives the parameters, and the method and orders that led to them.
Request read_request(const std::vector<Assignment>& assignments, const std::vector<Assignment>& defaults = {},
                     bool needs_start = false);

/// For a scan over these inputs, which select the method, the flavours and ew_input as given ones do.
Request for_varied(const Request& request, std::vector<std::string> keys);

/// The problem's starting_state(). @throws InvalidInput  an order of the matching is given along with `start`
theory::State starting_state(const Request& request, Notes& notes);

inline constexpr std::array usual_high_scales{1e3L, 1e4L, 1e6L, 1e8L, 1e10L, 1e12L, 1e14L, 1e16L, 1e18L, planck_mass};

/// From `start` up to the Planck mass.
std::vector<Scale> usual_scales(Real start);

/// "g1=..,g2=..", with all that `start` usually holds.
std::string start_template();

}  // namespace matchrun::io
