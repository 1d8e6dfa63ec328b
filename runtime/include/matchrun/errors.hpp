#pragma once
#include <matchrun/real.hpp>
#include <stdexcept>
#include <string>

namespace matchrun {

/// The base of all that the library throws.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An argument breaks a rule, or asks for an order that is not built in.
class InvalidInput : public Error {
public:
    using Error::Error;
};

/// The input is valid, but no result exists at this point.
class NoResult : public Error {
public:
    using Error::Error;
};

/// A coupling diverges before the scale that was asked for.
class LandauPole : public NoResult {
public:
    LandauPole(const std::string& message, Real scale) : NoResult(message), scale_(scale) {}

    /// The scale of the pole, in GeV.
    [[nodiscard]] Real scale() const noexcept { return scale_; }

private:
    Real scale_;
};

/// An integral or a coefficient diverges at this point, as on some thresholds.
class Singularity : public NoResult {
public:
    using NoResult::NoResult;
};

/// Cancellations leave too few digits, even in the wide type.
class PrecisionLoss : public NoResult {
public:
    using NoResult::NoResult;
};

}  // namespace matchrun
