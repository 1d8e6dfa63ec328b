// Numbers as people and their programs write them.
#pragma once
#include <matchrun/scale.hpp>
#include <optional>

#include "io/text.hpp"

namespace matchrun::io {

/// Also takes the exponents of Fortran (1D2) and Mathematica (1*^2), and a Unicode minus.
std::optional<Real> try_number(std::string_view text);
/// These throw InvalidInput with `name`.
Real parse_number(std::string_view name, std::string_view text);
int parse_integer(std::string_view name, std::string_view text);
/// A number, or "planck".
Scale parse_scale(std::string_view name, std::string_view text);
/// "172,5" becomes "172.5". What is then no number stays as it was.
std::string with_decimal_point(std::string_view text);

struct WithError {
    std::string value, error;
};
/// Of "172.5 +- 0.3" or "172.57(29)". Any other text is all value.
WithError with_error_apart(std::string_view text);

/// The shortest text that reads back as the same number. @throws Error  it is not finite
std::string exact_text(Real value);

}  // namespace matchrun::io
