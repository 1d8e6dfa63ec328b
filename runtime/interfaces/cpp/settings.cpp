// The public functions that take Settings.
#include "analysis/boundary.hpp"
#include "analysis/critical.hpp"
#include "analysis/potential.hpp"
#include "analysis/propagation.hpp"
#include "interfaces/cpp/views.hpp"
#include "io/keys.hpp"
#include "io/records.hpp"
#include "io/scan_output.hpp"
#include "standard_model/slips.hpp"

namespace matchrun {

using namespace views;

static ScanResult result_of(const analysis::PointResult& found) {
    ScanResult result{std::nullopt, found.stability, found.status, found.notes.texts()};
    if (found.state) result.parameters = parameters_of(*found.state);
    if (found.stability) result.stability->notes = result.notes;
    return result;
}

Settings read_settings(const std::vector<Assignment>& assignments) {
    return settings_of(io::read_request(assignments));
}

void set_value(Settings& settings, const std::string& key, Real value) {
    io::Request request = request_with_model(settings);
    request.problem.set(io::variable_of(key), value, request.notes);
    settings.inputs = inputs_of(request.problem.inputs);
    settings.matching = request.problem.matching;
    for (const Note& note : request.notes) settings.notes.push_back(note.text);
}

StartingPoint starting_point(const Settings& settings) {
    Notes notes;
    return {parameters_of(io::starting_state(request_with_model(settings), notes)), notes.texts()};
}

std::string as_slha(const Settings& settings, const std::vector<Parameters>& parameters) {
    std::vector<theory::State> states(parameters.size());
    std::ranges::transform(parameters, states.begin(), state_of);
    return io::slha_of(request_of(settings).problem, states);
}

ErrorBudget uncertainties(const Settings& settings) {
    return analysis::uncertainties(request_with_model(settings).problem, {}).front();
}

std::vector<ErrorBudget> uncertainties(const Settings& settings, const std::vector<Scale>& scales) {
    std::vector<ErrorBudget> budgets = analysis::uncertainties(request_with_model(settings).problem, scales);
    budgets.resize(scales.size());
    return budgets;
}

Jacobian jacobian(const Settings& settings) {
    return analysis::jacobians(request_with_model(settings).problem, {}).front();
}

std::vector<Jacobian> jacobians(const Settings& settings, const std::vector<Scale>& scales) {
    return scales.empty() ? std::vector<Jacobian>{} : analysis::jacobians(request_with_model(settings).problem, scales);
}

Jacobian stability_jacobian(const Settings& settings) {
    return analysis::stability_jacobian(request_of(settings).problem, settings.critical_masses);
}

std::string experimental_method(const Settings& settings) {
    return analysis::experimental_method(request_with_model(settings).problem);
}

FitFormulas fit_formulas(const Settings& settings, std::optional<Scale> at) {
    Notes notes;
    FitFormulas fit = analysis::fit_formulas(request_of(settings).problem, at, notes);
    fit.notes = notes.texts();
    return fit;
}

Stability stability(const Settings& settings) {
    const io::Request request = request_of(settings);
    Notes notes;
    if (settings.start) io::starting_state(request, notes);
    Stability result = analysis::stability(request.problem, settings.uncertainty, notes, settings.critical_masses);
    result.notes = notes.texts();
    return result;
}

Stability stability(const Parameters& start, const RunningOptions& options) {
    Notes notes;
    sm::look_for_slips(state_of(start), notes);
    Stability result = analysis::stability(state_of(start), evolution_of(options), notes);
    result.notes = notes.texts();
    return result;
}

std::vector<BoundaryPoint> stability_boundary(const Settings& settings, const std::vector<Real>& higgs_masses) {
    std::vector<BoundaryPoint> points;
    for (const Border& b : stability_borders(settings, "MH", higgs_masses))
        points.push_back({b.at, b.critical, b.critical_scale, b.unstable, b.uncertainty, b.status});
    return points;
}

std::vector<Border> stability_borders(const Settings& settings, const std::string& along,
                                      const std::vector<Real>& values, const std::string& sought) {
    return analysis::stability_borders(request_of(settings).problem, analysis::input_of_boundary(along), values,
                                       analysis::input_of_boundary(sought), settings.uncertainty);
}

EffectivePotential effective_potential(const Settings& settings) {
    Notes notes;
    EffectivePotential result =
        analysis::effective_potential(request_of(settings).problem, settings.to, settings.uncertainty, notes);
    result.notes = notes.texts();
    return result;
}

Real stable_top_mass(const Settings& settings) {
    const sm::Problem problem = analysis::prepared_for_variation(request_of(settings).problem, "the boundary");
    return analysis::last_stable(problem, analysis::critical_mass(problem, sm::known().Mt));
}

void scan(const Settings& settings, PointSource& source, const ScanOptions& options, const ScanSink& sink) {
    io::scan_of(request_of(settings), source.keys, options).run(source, [&](const ScanPoint& point, const auto& found) {
        return sink(point, result_of(found));
    });
}

std::vector<ScanResult> scan(const Settings& settings, const std::vector<std::string>& keys,
                             const std::vector<std::vector<Real>>& points, const ScanOptions& options) {
    std::vector<ScanResult> results;
    for (const auto& found : io::scan_of(request_of(settings), keys, options).run(points))
        results.push_back(result_of(found));
    return results;
}

ScanProgress scan_to_stream(const Settings& settings, PointSource& source, const ScanOptions& options,
                            std::ostream& stream, const ScanOutput& output) {
    return io::write_scan(io::scan_of(request_with_model(settings), source.keys, options), source, stream, output);
}

ScanProgress scan_to_file(const Settings& settings, PointSource& source, const ScanOptions& options,
                          const std::string& path, bool resume, const ScanOutput& output) {
    return io::write_scan(io::scan_of(request_with_model(settings), source.keys, options), source, path, resume,
                          output);
}

}  // namespace matchrun
