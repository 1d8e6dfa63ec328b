// From measured quantities to MS-bar parameters and back, by the relations of formulas/sm/matching.theory.
#pragma once
#include "standard_model/series.hpp"

namespace matchrun::sm {

/// The integrals of one point, kept from scale to scale.
struct Ladders {
    evaluation::PrecisionLadder heavy, light;
};

/// The matching of one point among many.
struct MatchTask {
    const Measurements* inputs = nullptr;  ///< null to leave it out
    std::optional<Scale> scale = {};
    Notes notes = {};
    std::optional<Scope> scope = {};
    std::exception_ptr error = {};

    /// @throws what the matching threw
    [[nodiscard]] Scope& result() {
        if (error) std::rethrow_exception(error);
        return *scope;
    }
};

/// Serves any number of points, on any thread. The options must outlive it, and their `mu` is not used.
class Matcher {
public:
    /// With `only`, it is quicker to make, and serves points with the same forms of the inputs.
    /// @throws InvalidInput  an order or variant is not built in
    explicit Matcher(const MatchingOptions& options, const Measurements* only = nullptr);

    /// The parameters and the derived quantities at `scale`, or else at Mt. Its alpha is the one at which the
    /// series were summed. @throws as matchrun::match()
    Scope operator()(const Measurements& given, std::optional<Scale> scale, Notes& notes, Ladders& ladders) const;
    Scope operator()(const Measurements& given, std::optional<Scale> scale, Notes& notes) const {
        Ladders fresh;
        return (*this)(given, scale, notes, fresh);
    }
    /// The same for each, with the same bits, and with their series in lanes.
    void operator()(std::span<MatchTask> tasks) const;

private:
    struct Prepared;
    class Progress;

    const MatchingOptions& options_;
    std::shared_ptr<const Prepared> prepared_;
};

inline Scope match(const Measurements& inputs, const MatchingOptions& options, Notes& notes) {
    return Matcher(options, &inputs)(inputs, options.mu, notes);
}

/// A scope in which the pole masses and GF have their values, and with the method best all of the relation
/// "observables". `options.mu` is not used. @throws as matchrun::poles()
Scope poles(const State& state, const MatchingOptions& options, Notes& notes);

/// Of a scope with its derived quantities.
Masses running_masses(const Scope& scope);

}  // namespace matchrun::sm
