// The coefficients of the threshold corrections at given masses, and the masses at which they have no value.
#pragma once
#include <matchrun/coefficients.hpp>

#include "core/note.hpp"
#include "evaluation/ladder.hpp"

namespace matchrun::sm {

inline bool is_multi_loop_electroweak(Order order) { return order.i > 0 && order.i + order.j > 1; }

/// In GeV. A lighter bottom counts as massless: people write 1e-50 for 0, and its square would underflow in the series.
inline constexpr Real least_bottom_mass = 1e-30L;

/// 0 for a bottom that counts as massless, and otherwise `mass`.
inline Real bottom_mass_or_zero(Real mass) { return mass > 0 && mass < least_bottom_mass ? 0 : mass; }

/// @throws InvalidInput  a mass is out of range. The message names it with a capital M for a pole mass
void check_masses(const Masses& masses, Scheme scheme);

/// All that a series may read, in GeV.
struct LoopMasses : Masses {
    Real tau = 0;
    Real own = 0;  ///< the running mass of a particle whose pole stands in `Masses`
};

/// @throws Error  a formula reads a variable that masses and tags do not set
evaluation::TargetSet prepared(std::vector<evaluation::Target> targets, const Variants& variants, bool tables);

/// Masses and a scale at which a set is wanted.
struct Query {
    const evaluation::TargetSet* set;
    LoopMasses masses;
    Scale mu;
    Tags tags = {};
    std::optional<evaluation::FirstTry> first = {};
};

/// Gives each its first try, in lanes with the others of its set. That changes no result.
void try_together(std::span<Query* const> queries);

/// One result for each target. @throws Singularity, PrecisionLoss
std::vector<evaluation::Evaluated> corrections(Query query, evaluation::PrecisionLadder& ladder, Notes& notes);

/// As matchrun::coefficients().
std::vector<Coefficient> coefficients(Scheme scheme, const Masses& given, Scale mu, const CoefficientOptions& options,
                                      Notes& notes);

}  // namespace matchrun::sm
