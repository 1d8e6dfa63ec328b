// The results of the library as records, with the names that every interface gives them.
#pragma once
#include "analysis/bounds.hpp"
#include "analysis/stability.hpp"
#include "io/value.hpp"

namespace matchrun::io {

/// With its unit and meaning. NaN is absent.
Field field_of(const theory::Quantity& quantity, Real value);
Record record_of(const theory::Scope& scope, const std::vector<const theory::Quantity*>& quantities);

/// The scale and the parameters, or their derivatives.
Record record_of(const theory::Theory& theory, theory::Selector selected, Real mu, const Real* values);
inline Record record_of(const theory::State& state, theory::Selector selected) {
    return record_of(*state.theory, selected, state.mu, state.values.data());
}

/// The moduli of the CKM matrix and the Jarlskog invariant, of a state with Yukawa matrices.
Record ckm_record(const theory::State& state);

/// The verdict and the observables, with their criteria. Without a result, each is absent.
Record record_of(const std::optional<Stability>& result, bool with_critical = true);

Record record_of(const std::optional<ModelStability>& result);

/// An SLHA file with the inputs, and the parameters at each scale.
std::string slha_of(const sm::Problem& problem, const std::vector<theory::State>& states);

}  // namespace matchrun::io
