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

/// The forms for a very light bottom quark, where the defaults cancel too many digits.
Variants limits_at(const Masses& m) {
    Variants variants;
    if (m.b > 0 && m.b < m.t / 300) variants.emplace_back("heavy_top");
    if (m.b > 0 && m.b < 1e-8L * std::min({m.W, m.H, m.t})) variants.emplace_back("light_bottom");
    return variants;
}

bool is_at_corner(const Masses& m) { return std::abs(m.t - m.W) < corner_width * m.W; }

evaluation::Point point_at(const LoopMasses& m, Real Q2, Tags tags) {
    using evaluation::variable;
    static const std::array names{variable("w"),  variable("z"),  variable("h"),  variable("t"),   variable("b"),
                                  variable("Q2"), variable("nL"), variable("nH"), variable("tau"), variable("m2")};
    const auto [w, z, h, t, b, scale, nL, nH, tau, m2] = names;
    evaluation::Point point{};
    for (const auto& [index, mass] : {std::pair(w, &m.W),
                                      {z, &m.Z},
                                      {h, &m.H},
                                      {t, is_at_corner(m) ? &m.W : &m.t},
                                      {b, &m.b},
                                      {tau, &m.tau},
                                      {m2, &m.own}})
        point[index] = *mass * *mass;
    std::tie(point[scale], point[nL], point[nH]) = std::tuple(Q2, tags.nL, tags.nH);
    return point;
}

evaluation::Point point_of(const Query& query) { return point_at(query.masses, query.mu.squared(), query.tags); }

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
    set.all.plan.check_variables(point_at({}, 0, {}));
    return set;
}

void try_together(std::span<Query* const> queries) {
    std::vector<evaluation::Point> points;
    points.reserve(lane_count);
    for (auto lead = queries.begin(); lead != queries.end(); ++lead) {
        std::array<Query*, lane_count> group{};
        points.clear();
        for (auto other = lead; other != queries.end() && points.size() < lane_count; ++other) {
            Query& query = **other;
            if (query.first || query.set != (*lead)->set || !limits_at(query.masses).empty()) continue;
            group[points.size()] = &query;
            points.push_back(point_of(query));
        }
        if (points.empty()) continue;
        auto tries = first_tries(*(*lead)->set, points);
        for (std::size_t i = 0; i < points.size(); ++i) group[i]->first = std::move(tries[i]);
    }
}

std::vector<Evaluated> corrections(Query query, evaluation::PrecisionLadder& ladder, Notes& notes) {
    const LoopMasses& masses = query.masses;
    std::optional<TargetSet> special;
    if (Variants variants = limits_at(masses); !variants.empty()) {
        variants.insert(variants.end(), query.set->variants.begin(), query.set->variants.end());
        special = prepared(query.set->targets, variants, query.set->tabulated.has_value());
    }
    const TargetSet& set = special ? *special : *query.set;
    const auto refuse_on_threshold = [&](const Target& target) {
        for (const Cut& cut : cuts(masses)) {
            if (target.is_multi_loop && target.momentum == cut.momentum && cut.mass == cut.threshold)
                refuse(target, masses);
        }
    };
    const evaluation::Point point = point_of(query);
    if (!query.first) query.first = std::move(first_tries(set, {&point, 1})[0]);
    std::vector<Evaluated> results = ladder.climb(set, point, *query.first, across_every_surface, refuse_on_threshold);
    const auto moved = static_cast<double>(is_at_corner(masses) ? corner_slope * std::abs(masses.t / masses.W - 1) : 0);
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (moved > 0) results[i].error += moved * std::max(std::abs(static_cast<double>(results[i].value)), 1.0);
        if (!results[i].meets(set.targets[i], least_accuracy)) refuse(set.targets[i], masses, results[i].is_cut_short);
    }
    constexpr Real close = 0.01L;  // about the relative width of the particles that the formulas take as stable
    for (const Cut& cut : cuts(masses)) {
        if (cut.distance() >= close || std::ranges::none_of(set.targets, &Target::is_multi_loop)) continue;
        notes.add(NoteKind::Series,
                  "the masses are within 1% of the threshold {}, where two-loop terms diverge; "
                  "the series is unreliable here",
                  cut.name);
    }
    return results;
}

}  // namespace matchrun::sm
