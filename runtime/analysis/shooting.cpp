#include "analysis/shooting.hpp"

#include <fmt/format.h>

#include "core/checks.hpp"

namespace matchrun::analysis {
namespace {

constexpr std::size_t most_unknowns = 20;

Real value_of(const sm::Problem& problem, const sm::Input& input) {
    if (problem.is_of_model(input)) {
        const auto& started = problem.model->started;
        return started.contains(input.slot) ? started.at(input.slot) : problem.model->values[input.slot];
    }
    if (problem.inputs.has(input)) return problem.inputs[input];
    // Another form of the same quantity is near enough for a guess.
    for (const sm::Input* form : problem.inputs.forms(problem.matching)) {
        if (form->quantity == input.quantity) return problem.inputs[*form];
    }
    return problem.edition->inputs[sm::quantity_of(input)];
}

}  // namespace

Shooting::Shooting(const sm::Problem& problem, const std::vector<Unknown>& unknowns,
                   const std::vector<std::string>& conditions)
    : names_(conditions) {
    if (unknowns.empty() || unknowns.size() > most_unknowns)
        throw InvalidInput(fmt::format("give 1 to {} unknowns, as in --for MH", most_unknowns));
    std::vector<std::string> constants{"planck", "MZ", "MH", "Mt"};
    for (const Unknown& unknown : unknowns) {
        if (std::ranges::count(axes_, unknown.name, &Axis::name) > 0)
            throw InvalidInput(fmt::format("for has {} twice", unknown.name));
        const Axis& axis = axes_.emplace_back(axis_for(problem, unknown));
        if (!axis.parameter && (axis.variable == nullptr || !problem.is_of_model(*axis.variable)))
            constants.push_back(axis.name);
    }
    const model::Model* model = problem.model ? problem.model->model.get() : nullptr;
    for (const std::string& text : conditions) conditions_.emplace_back(text, model, constants);
    if (conditions.empty() && (model == nullptr || model->conditions.empty()))
        throw InvalidInput("give a condition, as in --where lambda=0@planck, or a model that has one");
    if (conditions.empty()) {
        for (const auto& entry : model->conditions)
            names_.push_back(fmt::format("condition.{}", model->theory.names[entry.first]));
    }
    if (names_.size() != axes_.size())
        throw InvalidInput(fmt::format("there are {} unknown(s) and {} condition(s); they must be as many",
                                       axes_.size(), names_.size()));
    for (const Axis& axis : axes_) {
        const auto uses = [&](const model::Condition& c) { return std::ranges::count(c.sheet.names, axis.name) > 0; };
        if (axis.variable != nullptr || axis.parameter || std::ranges::any_of(conditions_, uses)) continue;
        throw InvalidInput(
            fmt::format("for: '{}' is no input, no value of the model, and no scale of a condition", axis.name));
    }
}

Shooting::Axis Shooting::axis_for(const sm::Problem& problem, const Unknown& unknown) {
    Axis axis{.name = unknown.name, .variable = problem.variable(unknown.name), .range = unknown.range};
    const std::vector<const theory::Quantity*> columns = theory::columns_of(sm::theory(), problem.selector());
    const bool is_column = std::ranges::count(columns, unknown.name, &theory::Quantity::name) > 0;
    const auto parameter = std::ranges::find(sm::theory().parameters, unknown.name, &theory::Parameter::name);
    if (unknown.name == "mu")
        throw InvalidInput("for: mu is the scale of the start; give an unknown scale another name, such as MU");
    if (is_column && problem.start && parameter != sm::theory().parameters.end()) {
        std::tie(axis.variable, axis.parameter, axis.guess) =
            std::tuple(nullptr, parameter->slot, problem.start->values[parameter->slot]);
    } else if (axis.variable != nullptr) {
        if (problem.start && !problem.is_of_model(*axis.variable))
            throw InvalidInput(fmt::format("for: {} is a measured input, and start replaces those", unknown.name));
        axis.guess = value_of(problem, *axis.variable);
        axis.is_logarithmic =
            problem.is_of_model(*axis.variable) && axis.variable->domain == declared::Domain::Positive;
    } else if (is_column) {
        throw InvalidInput(
            fmt::format("for: {} can be unknown only as a parameter of start; with measured inputs, take one of those",
                        unknown.name));
    } else {
        std::tie(axis.guess, axis.is_logarithmic) = std::pair(1e16L, true);
    }
    if (axis.variable == nullptr && !axis.parameter && !unknown.guess && !axis.range)
        axis.range = {100, 10 * planck_mass};
    const auto check = axis.is_logarithmic ? require_positive : require_finite;
    if (const auto& range = axis.range) {
        for (const Real end : {range->first, range->second}) check("the range of " + axis.name, end);
        if (range->first >= range->second) throw InvalidInput(fmt::format("the range of {} must rise", axis.name));
        const auto is_inside = [&](Real x) { return x >= range->first && x <= range->second; };
        if (!is_inside(axis.guess))
            axis.guess = axis.value((axis.coordinate(range->first) + axis.coordinate(range->second)) / 2);
        if (unknown.guess && !is_inside(*unknown.guess))
            throw InvalidInput(fmt::format("the guess of {} lies outside its range", axis.name));
    }
    check("the guess of " + axis.name, axis.guess = unknown.guess.value_or(axis.guess));
    const bool is_measured = axis.variable != nullptr && !problem.is_of_model(*axis.variable) && axis.guess != 0;
    axis.unit = is_measured ? std::abs(axis.guess) : std::max(std::abs(axis.guess), 0.1L);
    return axis;
}

sm::Problem Shooting::problem_at(sm::Problem problem, const std::vector<Real>& values) const {
    Notes slips;
    for (auto value = values.begin(); const Axis& axis : axes_) {
        if (axis.parameter) problem.start->values[*axis.parameter] = *value;
        if (axis.variable != nullptr && problem.is_of_model(*axis.variable) &&
            problem.model->started.contains(axis.variable->slot)) {
            problem.model->started[axis.variable->slot] = *value;
        } else if (axis.variable != nullptr) {
            problem.set(*axis.variable, *value, slips);
        }
        ++value;
    }
    return problem;
}

std::optional<Real> Shooting::constant(const sm::Problem& problem, const std::vector<Real>& values,
                                       const std::string& name) const {
    const sm::Input* input = problem.variable(name);
    if (name == "planck") return planck_mass;
    if (name == "Mt") return problem.top_pole_mass();
    if (input != nullptr && problem.is_of_model(*input))
        return problem.model->model->is_coupling(*input) ? std::nullopt : std::optional(value_of(problem, *input));
    const auto axis = std::ranges::find(axes_, name, &Axis::name);
    if (axis != axes_.end() && !axis->parameter) return values[axis - axes_.begin()];
    if (name == "MZ") return problem.quoted_mass(sm::known().MZ);
    return name == "MH" ? std::optional(value_of(problem, *input)) : std::nullopt;
}

std::vector<Real> Shooting::misses(const sm::Problem& problem, const std::vector<Real>& values, Notes& notes) const {
    const sm::Problem here = problem_at(problem, values);
    const theory::State start = here.starting_state(notes);
    std::vector<Real> found;
    if (conditions_.empty()) {
        for (const auto& [name, value, required] : here.tower(start, notes).mismatches())
            found.push_back(value - required);
        return found;
    }
    std::vector<std::vector<Real>> sheets;
    std::vector<Scale> scales;
    for (const model::Condition& condition : conditions_) {
        std::vector<Real>& sheet = sheets.emplace_back();
        for (const std::string& name : condition.sheet.names)
            sheet.push_back(constant(here, values, name).value_or(NAN));
        condition.sheet.complete(sheet);
        require_positive("the scale of " + condition.text, condition.scale(sheet));
        scales.emplace_back(condition.scale(sheet));
    }
    const theory::Path path = here.path(start, scales, notes);
    for (std::size_t row = 0; row < scales.size(); ++row) {
        const model::Condition& condition = conditions_[row];
        const auto put = [&, &names = condition.sheet.names](const std::string& name, Real value) {
            if (const auto place = std::ranges::find(names, name); place != names.end())
                sheets[row][place - names.begin()] = value;
        };
        put("mu", path.scales[row]);
        for (const theory::Parameter& p : path.theory->parameters.first(path.width)) {
            put(std::string(p.name), path.value(row)[p.slot]);
            put(fmt::format("beta({})", p.name), 2 * path.derivative(row)[p.slot]);
        }
        condition.sheet.complete(sheets[row]);
        if (!std::isfinite(found.emplace_back(condition.difference(sheets[row]))))
            throw NoResult(fmt::format("{} has no value: something in it does not exist at mu = {:.6g} GeV",
                                       condition.text, path.scales[row]));
    }
    return found;
}

}  // namespace matchrun::analysis
