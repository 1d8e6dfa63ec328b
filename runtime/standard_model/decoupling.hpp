// Where the method best meets QCD x QED, by the relations of formulas/sm/low_energy.theory.
#pragma once
#include "low_energy/tower.hpp"
#include "standard_model/series.hpp"

namespace matchrun::sm {

/// The input that gives each light fermion's mass, in the order of low::fermions.
const std::array<const Input*, low::fermions.size()>& light_mass_inputs();

/// A bottom without mb(mb), or a tau without a mass, has the newest edition's at its threshold and in loops.
low::Quoted quoted_masses(const Measurements& inputs, const MatchingOptions& options);

/// Of a matched scope: the couplings of five quarks at the scale of the input alphas.
State couplings_at_z(const Scope& scope);

/// Top, Higgs, Z and W leave at the scale of a scope. It serves any number of points, on any thread.
class Decoupling {
public:
    explicit Decoupling(const MatchingOptions& options);

    /// Of a scope with Yukawa matrices, in which the loops are summed.
    [[nodiscard]] State below(Scope scope) const;
    [[nodiscard]] const low::Relations& relations() const { return relations_; }

    class Link;

private:
    low::Relations relations_;
    SeriesSet third_generation_, light_generations_;
};

/// For one point: gives the fit the parameters that follow from the inputs below the weak scale.
class Decoupling::Link {
public:
    /// All four must outlive it. @throws InvalidInput, NoResult
    Link(const Decoupling& decoupling, const Measurements& inputs, const MatchingOptions& options, Scope& scope);

    /// For a pass of the fit whose running masses are in the scope.
    Query& begin_pass();
    /// The gauge couplings, yb and ytau, for one pass of the fit.
    void step(bool has_loops);
    /// After the fit: the other Yukawa couplings, and the CKM matrix.
    void add_light_generations();

private:
    void build(low::Tower::Extent extent);
    [[nodiscard]] Real alpha_from_alpha0(const State& at_z) const;

    const Decoupling& decoupling_;
    const Measurements& inputs_;
    const MatchingOptions& options_;
    Scope& scope_;
    low::Quoted quoted_;
    low::Tower::Extent extent_;
    Real &alpha_, &alphas_;  ///< at the Z, in the scope
    State at_z_, at_mu_;     ///< of the last tower
    std::optional<Query> query_;
    evaluation::PrecisionLadder ladder_;
};

}  // namespace matchrun::sm
