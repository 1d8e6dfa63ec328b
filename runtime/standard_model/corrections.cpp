#include "standard_model/corrections.hpp"

#include "core/checks.hpp"

namespace matchrun::sm {
namespace {

using evaluation::Evaluated, evaluation::Target, evaluation::TargetSet;

/// A result that misses its tolerance is still returned, with its error, unless it is worse than this.
constexpr double least_accuracy = 1e-7;

/// This near to Mt = MW, even Extended loses more digits than a move onto that surface does. The slope bounds the
/// relative change of a coefficient by that move.
constexpr Real corner_width = 4e-15L, corner_slope = 200;

constexpr std::array<std::pair<std::string_view, double>, 4> across_every_surface{
    {{"h", 1.0}, {"w", 0.41}, {"t", -0.73}, {"b", -0.29}}};

/// A two-particle threshold at which two-loop coefficients diverge.
struct Cut {
    std::string_view name;
    std::string_view momentum;
    Real mass;
    Real threshold;

    [[nodiscard]] Real distance() const { return std::abs(mass / threshold - 1); }
};

std::array<Cut, 3> cuts(const Masses& m) {
    return {{{"MH = 2 MW", "h", m.H, 2 * m.W}, {"MH = 2 MZ", "h", m.H, 2 * m.Z}, {"MZ = 2 Mt", "z", m.Z, 2 * m.t}}};
}

[[noreturn]] void refuse(const Target& target, const Masses& m, bool is_cut_short = false) {
    const std::string_view formula = kernels::catalogue().nodes[target.formula].name;
    for (const Cut& cut : cuts(m)) {
        if (cut.distance() >= 1e-9L) continue;
        throw Singularity(
            fmt::format("{} diverges on the threshold {} = {:.10g} GeV; move off it, or use one electroweak loop",
                        formula, cut.name, cut.threshold));
    }
    throw PrecisionLoss(fmt::format(
        "{} cancels too many digits at MW, MZ, MH, Mt, Mb = {:.10g}, {:.10g}, {:.10g}, {:.10g}, {:.10g} GeV{}", formula,
        m.W, m.Z, m.H, m.t, m.b,
        is_cut_short ? " to keep 7 within the limit of work; bring the masses closer together" : ""));
}

/// The set with the forms for a very light bottom quark, where the defaults cancel too many digits.
std::optional<TargetSet> with_limits(const TargetSet& set, const Masses& m) {
    Variants variants;
    if (m.b > 0 && m.b < m.t / 300) variants.emplace_back("heavy_top");
    if (m.b > 0 && m.b < 1e-8L * std::min({m.W, m.H, m.t})) variants.emplace_back("light_bottom");
    if (variants.empty()) return std::nullopt;
    variants.insert(variants.end(), set.variants.begin(), set.variants.end());
    return prepared(set.targets, variants, set.tables);
}

evaluation::Point point_at(const LoopMasses& m, Real Q2, Tags tags) {
    return {{"w", m.W * m.W}, {"z", m.Z * m.Z}, {"h", m.H * m.H}, {"t", m.t * m.t},       {"b", m.b * m.b},
            {"Q2", Q2},       {"nL", tags.nL},  {"nH", tags.nH},  {"tau", m.tau * m.tau}, {"m2", m.own * m.own}};
}

}  // namespace

void check_masses(const Masses& m, Scheme scheme) {
    const bool pole = scheme == Scheme::OnShell;
    const std::array<std::pair<std::string_view, Real>, 5> all{{{pole ? "MW" : "mW", m.W},
                                                                {pole ? "MZ" : "mZ", m.Z},
                                                                {pole ? "MH" : "mH", m.H},
                                                                {pole ? "Mt" : "mt", m.t},
                                                                {pole ? "Mb" : "mb", m.b}}};
    for (const auto& entry : all) {
        const auto& [name, mass] = entry;
        const bool is_bottom = &entry == &all.back();
        (is_bottom ? require_non_negative : require_positive)(name, mass);
        const Real lowest = is_bottom ? least_bottom_mass : 1e-9L;
        if (mass != 0 && (mass < lowest || mass > 1e9L))
            throw InvalidInput(fmt::format("{} = {:.10g} GeV must be between {:g} and 1e9 GeV", name, mass, lowest));
    }
    if (m.W >= m.Z)
        throw InvalidInput(
            fmt::format("MW = {:.10g} GeV must be below MZ = {:.10g} GeV; are the two swapped?", m.W, m.Z));
}

TargetSet prepared(std::vector<Target> targets, const Variants& variants, bool tables) {
    TargetSet set(std::move(targets), variants, tables);
    for (const evaluation::Selection* part : {&set.simple, &set.multi_loop})
        part->plan.check_variables(point_at({}, 0, {}));
    return set;
}

std::vector<Evaluated> corrections(const TargetSet& set, const LoopMasses& masses, Scale mu, Tags tags,
                                   evaluation::PrecisionLadder& ladder, Notes& notes) {
    const auto refuse_on_threshold = [&](const Target& target) {
        for (const Cut& cut : cuts(masses)) {
            if (target.is_multi_loop && target.momentum == cut.momentum && cut.mass == cut.threshold)
                refuse(target, masses);
        }
    };
    const Real off_corner = std::abs(masses.t / masses.W - 1);
    LoopMasses taken = masses;
    if (off_corner < corner_width) taken.t = masses.W;
    const std::optional<TargetSet> special = with_limits(set, masses);
    std::vector<Evaluated> results = ladder.climb(special ? *special : set, point_at(taken, mu.squared(), tags),
                                                  across_every_surface, refuse_on_threshold);
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (taken.t != masses.t)
            results[i].error += corner_slope * off_corner * std::max<Real>(std::abs(results[i].value), 1);
        if (!results[i].meets(set.targets[i], least_accuracy)) refuse(set.targets[i], masses, results[i].is_cut_short);
    }
    constexpr Real close = 0.01L;  // about the relative width of the particles that the formulas take as stable
    for (const Cut& cut : cuts(masses)) {
        if (set.multi_loop.positions.empty() || cut.distance() >= close) continue;
        notes.add(NoteKind::Series,
                  "the masses are within 1% of the threshold {}, where two-loop terms diverge; "
                  "the series is unreliable here",
                  cut.name);
    }
    return results;
}

}  // namespace matchrun::sm
