#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <matchrun/matching.hpp>

#include "core/checks.hpp"
#include "standard_model/corrections.hpp"

namespace matchrun::sm {
namespace {

using evaluation::Evaluated, evaluation::Target;

/// Those of `known` that are `wanted`, or all if none is.
std::vector<std::string> chosen(std::string_view what, std::vector<std::string> known,
                                const std::vector<std::string>& wanted) {
    for (const std::string& name : wanted) {
        if (std::ranges::count(known, name) == 0) {
            throw InvalidInput(
                fmt::format("{} = '{}' is not available; choose from {}", what, name, fmt::join(known, ", ")));
        }
    }
    std::erase_if(known,
                  [&](const std::string& name) { return !wanted.empty() && std::ranges::count(wanted, name) == 0; });
    return known;
}

/// Every order of QUANTITY.SCHEME and QUANTITY.SCHEME.PARTICLE that the catalogue has, within the options' limits.
std::vector<std::pair<Coefficient, evaluation::Index>> listed(Scheme scheme, const CoefficientOptions& options) {
    const bool on_shell = scheme == Scheme::OnShell;
    const std::vector<std::string> quantities =
        on_shell ? std::vector<std::string>{"x", "y", "dr", "alphaGF", "xgl", "ygl", "drgl"}
                 : std::vector<std::string>{"x", "dr"};
    std::vector<std::string> particles = chosen("particle", {"W", "Z", "H", "t", "b"}, options.particles);
    particles.emplace_back();
    std::vector<std::pair<Coefficient, evaluation::Index>> list;
    for (const std::string& quantity : chosen("quantity", quantities, options.quantities)) {
        for (const std::string& particle : particles) {
            const std::string name =
                fmt::format("{}.{}{}{}", quantity, on_shell ? "OS" : "MS", particle.empty() ? "" : ".", particle);
            for (const kernels::Formula& formula : kernels::catalogue().formulas) {
                if (formula.name != name || !formula.variant.empty() || formula.order.size() != 2) continue;
                const Order order{formula.order[0], formula.order[1]};
                const std::optional<int> limit = order.i == 0 ? options.qcd_loops : options.ew_loops;
                if (limit && order.i + order.j > *limit) continue;
                list.emplace_back(Coefficient{quantity, particle, order, std::nullopt, 0}, formula.node);
            }
        }
    }
    return list;
}

}  // namespace

std::vector<Coefficient> coefficients(Scheme scheme, const Masses& given, Scale mu, const CoefficientOptions& options,
                                      Notes& notes) {
    Masses masses = given;
    masses.b = bottom_mass_or_zero(given.b);
    check_masses(masses, scheme);
    const auto& [nL, nH, boson] = options.tags;
    require_within("nL", nL, 0, 100);
    require_within("nH", nH, 0, 100);
    require_within("boson", boson, 0, 1);
    static_cast<void>(resolved(MatchingOrder{options.ew_loops, options.qcd_loops}));

    std::vector<Coefficient> list;
    std::vector<Target> targets;
    std::vector<std::size_t> positions;
    for (const auto& [coefficient, formula] : listed(scheme, options)) {
        if (coefficient.particle == "b" && masses.b == 0) {
            notes.add(NoteKind::Absent, "the bottom's coefficients do not exist at Mb = 0");
        } else {
            const bool is_multi_loop = is_multi_loop_electroweak(coefficient.order);
            const char* momentum = coefficient.particle == "H" ? "h" : (coefficient.particle == "Z" ? "z" : "");
            targets.push_back({formula, is_multi_loop ? 2e-12 : 2e-14, 1, is_multi_loop, momentum});
            positions.push_back(list.size());
        }
        list.push_back(coefficient);
    }

    const evaluation::TargetSet set = prepared(targets, options.variants, false);
    evaluation::PrecisionLadder ladder;
    const std::vector<Evaluated> whole = corrections({&set, {masses}, mu, options.tags}, ladder, notes);
    const auto bosonic =
        boson == 0 ? corrections({&set, {masses}, mu, {0, 0}}, ladder, notes) : std::vector<Evaluated>{};
    for (std::size_t i = 0; i < whole.size(); ++i) {
        Coefficient& coefficient = list[positions[i]];
        const Evaluated removed = boson == 0 && coefficient.order.i > 0 ? bosonic[i] : Evaluated{0, 0, {}};
        const std::string_view broken_rule = whole[i].broken_rule.empty() ? removed.broken_rule : whole[i].broken_rule;
        if (broken_rule.empty()) {
            coefficient.value = whole[i].value - removed.value;
            coefficient.error = whole[i].error + removed.error;
        } else {
            notes.add(NoteKind::Absent, "the order ({}, {}) does not exist here: {}", coefficient.order.i,
                      coefficient.order.j, broken_rule);
        }
    }
    return list;
}

}  // namespace matchrun::sm
