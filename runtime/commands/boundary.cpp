#include "analysis/boundary.hpp"

#include "commands/errors.hpp"
#include "io/keys.hpp"

namespace matchrun::commands {
namespace {

constexpr std::size_t most_points = 10'000;

Options options() {
    Options all = Options{{"grid", "NAME=FROM:TO:N",
                           "The values of one input; default: --MH if that is given, else MH=120:135:16"},
                          {"for", "NAME", "The input whose critical values are found; default: Mt, or MH along Mt"}} +
                  matching_options() + running_options() + uncertainty_options();
    std::ranges::find(all, "mu", &Option::key)->value = [](const Request& request) {
        const auto [scale, follows_top] = matching_scale(request.problem);
        return follows_top ? Value() : scale.gev();
    };
    return all;
}

struct Axis {
    const sm::Input* input;
    std::vector<Real> values = {};
};

Axis axis_of(const Call& call, const sm::Input* sought) {
    const sm::KnownInputs& k = sm::known();
    if (!call.arguments.has("grid") && sought == &k.MH) return {&k.Mt, {call.request.problem.top_pole_mass()}};
    if (!call.arguments.has("grid") && call.arguments.has("MH")) return {&k.MH, {call.request.problem.inputs[k.MH]}};
    const std::unique_ptr<PointSource> grid = grid_points({call.arguments.text("grid").value_or("MH=120:135:16")});
    Axis axis{&analysis::input_of_boundary(grid->keys.front())};
    for (const sm::Input& form : sm::theory().inputs) {
        if (form.quantity == axis.input->quantity) call.arguments.exclude("grid", std::string(form.name));
    }
    if (grid->size > most_points)
        throw InvalidInput(fmt::format("the grid has {} points, more than the limit of {}", *grid->size, most_points));
    while (const std::optional<ScanPoint> point = grid->next()) axis.values.push_back(point->values.front());
    return axis;
}

/// The two inputs that vary are not repeated; any other pair than MH and Mt is named instead.
void name_plane(const Call& call, const Axis& axis, const sm::Input& sought, Report& report) {
    for (const sm::Input& form : sm::theory().inputs) {
        const std::string name(form.name);
        if (form.quantity == sought.quantity || form.quantity == axis.input->quantity) report.varied.push_back(name);
        if (form.quantity == sought.quantity && call.request.given.contains(name))
            report.notes.add(NoteKind::Unused, "{} is not used, since the boundary is solved for it", name);
    }
    if (axis.input == &sm::known().MH && &sought == &sm::known().Mt) return;
    report.inputs = {{"grid", fmt::format("{}={}", axis.input->name, io::exact_text(axis.values))},
                     {"for", sought.name}};
}

void boundary(Call& call, Report& report) {
    const std::optional<std::string> named = call.arguments.text("for");
    const std::string key = io::known_key(named.value_or(""));
    const sm::Input* sought = named ? &analysis::input_of_boundary(key.empty() ? *named : key) : nullptr;
    const Axis axis = axis_of(call, sought);
    if (sought == nullptr) sought = axis.input->quantity == sm::known().Mt.quantity ? &sm::known().MH : &sm::known().Mt;
    const std::string along(axis.input->name), name(sought->name);
    call.request = io::for_varied(call.request, {along, name});
    limit_tolerance(call.request);
    name_plane(call, axis, *sought, report);

    const sm::Problem& problem = call.request.problem;
    const bool with_errors = call.request.uncertainty;
    std::vector<Record> rows, budgets;
    for (const Border& point : analysis::stability_borders(problem, *axis.input, axis.values, *sought, with_errors)) {
        const ErrorBudget budget{{point.uncertainty.value_or(Uncertainty{"critical_" + name})}, {{1}}, {}};
        rows.push_back(Record{{along, point.at}, {"critical_" + name, point.critical}} +
                       (with_errors ? error_columns(budget, {}) : Record{}) +
                       Record{{"critical_" + name + "_scale", point.critical_scale},
                              {"unstable_" + name, point.unstable},
                              {"status", point.status},
                              {"stable_" + name, point.stable}});
        if (point.critical_scale > planck_mass) {
            report.notes.add(NoteKind::Scale,
                             "at some critical_{0}, lambda touches zero above the Planck mass; the vacuum is stable "
                             "up to stable_{0}",
                             name);
        }
        budgets.push_back(error_record(budget, {}, problem));
    }
    const std::string title = fmt::format(
        "Masses in GeV: metastable between stable_{0} and unstable_{0}; lambda = beta_lambda = 0 at critical_{0}",
        name);
    report.sections = {{"boundary", title, rows, io::Usual, 7}, {"budgets", "", budgets, io::Python}};
    if (with_errors) report.add_text(method_text(problem));
}

}  // namespace

Command boundary_command() {
    return {"boundary",
            "The borders of stability and metastability in the plane of any two inputs",
            {"--grid MH=124:127:4", "--grid alphas=0.116:0.120:5", "--grid Mt=171,173 --for alphas",
             "--MH 125.2 --uncertainty --format csv"},
            options(),
            boundary};
}

}  // namespace matchrun::commands
