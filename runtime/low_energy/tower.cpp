#include "low_energy/tower.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/scalar.hpp"
#include "numerics/solver.hpp"

namespace matchrun::low {
namespace {

/// The theory in which a fermion's quoted mass is matched.
constexpr std::array<std::size_t, fermions.size()> home{1, 1, 1, 2, 0, 3, 3, 1};

Real matching_scale(Fermion f, const Quoted& quoted) {
    if (f < Charm) return constant("light_quark_scale");
    if (is_quark(f)) return quoted.masses[f];
    return std::max(quoted.masses[f == Tau ? Tau : Charm], constant("lowest_scale"));
}

/// In its home, at its matching scale.
Real running_mass(Fermion f, const Quoted& quoted, const Relations& relations, Real mu, Real alpha) {
    if (is_quark(f)) return quoted.masses[f];
    std::vector<std::pair<Fermion, Real>> others;
    for (const Fermion other : fermions) {
        if (other == f || !is_active(other, home[f])) continue;
        const Real hadronic = quoted.hadronic_factor * constant(other == Strange ? "hadronic_s" : "hadronic_ud");
        others.emplace_back(other, other < Charm ? hadronic : quoted.masses[other]);
    }
    const Real mass = relations.lepton_mass(quoted.masses[f], mu, alpha, others);
    if (mass > 0) return mass;
    throw NoResult(fmt::format("perturbation theory gives no positive {} at mu = {:.6g} GeV", mass_name(f), mu));
}

void check_order(const Masses& masses) {
    for (const auto& [light, heavy] : {std::pair(Charm, Bottom), {Strange, Charm}, {Down, Charm}, {Up, Charm}}) {
        if (masses[light] < masses[heavy]) continue;
        throw InvalidInput(
            fmt::format("{} = {:.10g} GeV must be below {} = {:.10g} GeV; the quarks leave in the order b, c",
                        mass_name(light), masses[light], mass_name(heavy), masses[heavy]));
    }
}

/// From one theory's beginning to the next's. The couplings do not depend on the light masses, so they come first.
struct Passage {
    Masses running, crossing;  ///< the factors on each mass
    Real heavy, alphas;        ///< at the threshold
};

class Builder {
public:
    Builder(const Relations& relations, const Quoted& quoted) : relations_(relations), quoted_(quoted) {}

    /// Matches these fermions, which have their home in the theory of `entry`. Returns the next one's, if asked to.
    State descend(State entry, const std::vector<Fermion>& matched, bool goes_on) {
        const std::size_t level = entries.size();
        entries.push_back(entry);
        std::fill_n(&entry.values[first_mass], fermions.size(), 1);
        std::vector<Scale> scales;
        const auto row_of = [&](Real mu) {
            const auto row = std::ranges::find(scales, mu, &Scale::gev) - scales.begin();
            if (row == std::ssize(scales)) scales.emplace_back(mu);
            return row;
        };
        for (const Fermion f : matched) row_of(matching_scale(f, quoted_));
        if (goes_on) row_of(quoted_.threshold(level));
        Notes ignored;
        const std::vector<State> states = run(entry, scales, relations_.evolution(), ignored).states();
        for (const Fermion f : matched) {
            const State& there = states[row_of(matching_scale(f, quoted_))];
            mass(level, f) =
                running_mass(f, quoted_, relations_, there.mu, there.values[alpha_slot]) / there.values[first_mass + f];
        }
        if (!goes_on) return entry;

        State above = states[row_of(quoted_.threshold(level))];
        const Masses running = masses_of(above);
        const Real heavy = mass(level, leaving[level]) * running[leaving[level]];
        std::fill_n(&above.values[first_mass], fermions.size(), 1);
        State below = relations_.without(leaving[level], heavy, above);
        passages_.push_back({running, masses_of(below), heavy, above.values[alphas_slot]});
        std::fill_n(&below.values[first_mass], fermions.size(), 0);
        return below;
    }

    /// Carries a mass from its home to the other theories.
    void spread(Fermion f) {
        for (std::size_t level = home[f]; level < passages_.size(); ++level)
            mass(level + 1, f) = mass(level, f) * factor(level, f, mass(level, f));
        for (std::size_t below = home[f]; below > 0 && mass(below, f) > 0; --below) {
            const std::size_t level = below - 1;
            const auto next = [&](Real above) { return mass(level + 1, f) / factor(level, f, above); };
            const std::optional<Real> found = numerics::fixed_point(next(0), next, 1e-14L);
            if (!found) throw NoResult(fmt::format("{} cannot be carried across a threshold", mass_name(f)));
            mass(level, f) = *found;
        }
    }

    Real& mass(std::size_t level, Fermion f) { return entries[level].values[first_mass + f]; }

    std::vector<State> entries;

private:
    [[nodiscard]] Real factor(std::size_t level, Fermion f, Real at_entry) const {
        const auto& [running, crossing, heavy, alphas] = passages_[level];
        const bool has_powers = is_quark(f) && is_quark(leaving[level]) && is_active(f, level + 1);
        return running[f] *
               (crossing[f] + (has_powers ? relations_.second_mass(at_entry * running[f] / heavy, alphas) : 0));
    }

    const Relations& relations_;
    const Quoted& quoted_;
    std::vector<Passage> passages_;
};

}  // namespace

std::size_t level_named(std::string_view name) {
    const auto* found = std::ranges::find(theory_names, name);
    if (found != theory_names.end()) return found - theory_names.begin();
    throw InvalidInput(fmt::format("theory = '{}' is not one of: {}", name, fmt::join(theory_names, ", ")));
}

bool is_active(Fermion f, std::size_t level) { return std::ranges::count(std::span(leaving).first(level), f) == 0; }

Real Quoted::threshold(std::size_t level) const {
    const std::optional<Scale> chosen = std::array{thresholds.bottom, thresholds.tau, thresholds.charm}[level];
    return chosen ? chosen->gev() : std::max(masses[leaving[level]], constant("lowest_scale"));
}

std::size_t Quoted::level_at(Real mu) const {
    std::size_t level = 0;
    while (level < leaving.size() && mu < threshold(level)) ++level;
    return level;
}

Tower::Tower(const Relations& relations, const Quoted& quoted, const State& couplings, Extent extent)
    : evolution_(relations.evolution()) {
    if (extent == Extent::All) check_order(quoted.masses);
    const std::size_t last = extent == Extent::All ? leaving.size() : home[Tau];
    Builder builder(relations, quoted);
    std::vector<Fermion> matched;
    State entry = five_quarks(couplings.mu, couplings.values[alpha_slot], couplings.values[alphas_slot], {});
    for (std::size_t level = 0; level <= last; ++level) {
        std::vector<Fermion> here;
        for (const Fermion f : fermions) {
            if (home[f] == level && (extent == Extent::All || f == Bottom || f == Tau)) here.push_back(f);
        }
        entry = builder.descend(entry, here, level < last);
        matched.insert(matched.end(), here.begin(), here.end());
    }
    for (const Fermion f : matched) {
        builder.spread(f);
        for (std::size_t level = 0; quoted.is_massless[f] && level <= last; ++level) builder.mass(level, f) = 0;
    }
    entries_ = std::move(builder.entries);
}

State Tower::at(std::size_t level, Scale mu, Notes& notes) const {
    return run(entries_.at(level), {&mu, 1}, evolution_, notes).states().front();
}

Quoted quoted_masses(const Relations& relations, Quoted guess, const State& state) {
    const Masses wanted = masses_of(state);
    for (const Fermion f : fermions) guess.is_massless[f] = wanted[f] == 0;
    for (int pass = 0; pass < 100; ++pass) {
        const Masses found = masses_of(Tower(relations, guess, state).top());
        Real worst = 0;
        for (const Fermion f : fermions) {
            if (guess.is_massless[f]) continue;
            const Real ratio = wanted[f] / found[f];
            // Of a change in m(mu), m(m) makes about this power.
            guess.masses[f] *= std::pow(ratio, f == Bottom ? 0.85L : (f == Charm ? 0.7L : 1));
            worst = std::max(worst, std::abs(ratio - 1));
        }
        if (worst < (math::has_short_reals ? 1e-11L : 1e-13L)) return guess;
    }
    throw NoResult("no masses at the low scales give these Yukawa couplings");
}

}  // namespace matchrun::low
