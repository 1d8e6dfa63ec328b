#include "analysis/boundary.hpp"

#include "analysis/critical.hpp"
#include "analysis/propagation.hpp"
#include "core/checks.hpp"
#include "core/parallel.hpp"

namespace matchrun::analysis {
namespace {

Border border_at(Problem problem, const sm::Input& along, Real value, const sm::Input& sought, bool with_errors) {
    Border point{value};
    problem = with_input(problem, along, value);
    problem.errors[along.quantity] = problem.errors[sought.quantity] = 0;
    try {
        const CriticalMass critical = critical_mass(problem, sought);
        point.critical = critical.mass;
        point.critical_scale = critical.scale;
        point.stable = last_stable(problem, critical);
        if (with_errors) {
            problem = with_input(problem, sought, critical.mass);
            const NearbyCriticalMass nearby(problem, critical);
            const auto model = [&](const Problem& varied) { return Values{nearby(varied)}; };
            point.uncertainty =
                propagate(problem, {fmt::format("critical_{}", sought.name)}, model).front().quantities[0];
        }
        point.unstable = first_unstable(problem, critical);
    } catch (const NoResult& error) {
        point.status = error.what();
    }
    return point;
}

}  // namespace

const sm::Input& input_of_boundary(std::string_view name) {
    const sm::Input* input = sm::variable_named(name);
    if (input == nullptr || input == &sm::scale_input)
        throw InvalidInput(
            fmt::format("the boundary takes measured inputs, such as MH, Mt and alphas, but not '{}'", name));
    return *input;
}

std::vector<Border> stability_borders(const Problem& problem, const sm::Input& along, const std::vector<Real>& values,
                                      const sm::Input& sought, bool with_errors) {
    if (along.quantity == sought.quantity)
        throw InvalidInput(
            fmt::format("the boundary needs two quantities, but {} and {} are one", along.name, sought.name));
    Problem base = prepared_for_variation(problem, "the boundary");
    for (const sm::Input* input : {&along, &sought}) {
        if (input == &sm::known().alphas_mu) base.matching.mu = matching_scale(problem).scale;
        if (!with_input(base, *input, 1).inputs.uses(sm::quantity_of(*input), base.matching))
            throw InvalidInput(fmt::format("{} is no input of the method {}", input->name, base.method()));
    }
    for (const Real value : values) theory::require_domain(along, value);
    std::vector<Border> points(values.size());
    in_parallel(points.size(),
                [&](std::size_t i) { points[i] = border_at(base, along, values[i], sought, with_errors); });
    return points;
}

}  // namespace matchrun::analysis
