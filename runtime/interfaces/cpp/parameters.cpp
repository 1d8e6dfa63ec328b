// The public functions of inputs.hpp, matching.hpp, coefficients.hpp and running.hpp.
#include <matchrun/qcd.hpp>

#include "core/checks.hpp"
#include "core/parallel.hpp"
#include "interfaces/cpp/views.hpp"
#include "standard_model/match.hpp"
#include "standard_model/slips.hpp"

namespace matchrun {

using namespace views;

std::vector<NamedInput> named(const Inputs& inputs, const InputErrors& errors) {
    return request_of({inputs, errors}).problem.named_inputs();
}

void set_input(Inputs& inputs, const std::string& name, Real value) {
    const sm::Input* form = sm::variable_named(name);
    if (form == nullptr || form == &sm::scale_input) throw InvalidInput(fmt::format("there is no input '{}'", name));
    sm::Measurements all = measurements_of(inputs);
    all.set(*form, value);
    inputs = inputs_of(all);
}

std::vector<Preset> presets() {
    std::vector<Preset> all;
    for (const auto& edition : sm::editions()) all.push_back(preset_of(*edition, Method::Paper));
    return all;
}

Preset preset(const std::string& name) { return preset(name, Method::Paper); }

Preset preset(const std::string& name, Method method) { return preset_of(*sm::edition_named(name), method); }

Inputs default_inputs() { return default_inputs(Method::Paper); }

Inputs default_inputs(Method method) { return inputs_of(sm::editions().front()->inputs_for(method)); }

InputErrors default_errors() { return errors_of(sm::editions().front()->errors); }

Inputs with_top_pole_mass(Inputs inputs, const MatchingOptions& options) {
    return inputs_of(sm::with_top_pole_mass(measurements_of(inputs), options, options.mu));
}

Matched match(const Inputs& inputs, const MatchingOptions& options) {
    Notes notes;
    const theory::Scope scope = sm::match(measurements_of(inputs), options, notes);
    return matched_of(scope, notes);
}

std::vector<Matched> match_at_scales(const Inputs& inputs, const std::vector<Scale>& scales,
                                     const MatchingOptions& options) {
    sm::Measurements in = measurements_of(inputs);
    const sm::Matcher matcher(options, &in);
    const sm::KnownInputs& k = sm::known();
    std::optional<StrongCoupling> given;
    if (in.has(k.alphas_mu)) {
        in = sm::with_top_pole_mass(in, options, options.mu);
        given = {in[k.alphas_mu], options.mu.value_or(Scale(in[k.Mt])), 6};
    }
    sm::Ladders ladders;
    std::vector<Matched> results;
    for (const Scale mu : scales) {
        if (given) in.set(k.alphas_mu, run_alphas(*given, mu, {}, {.variants = options.variants}).alphas);
        Notes notes;
        const theory::Scope scope = matcher(in, mu, notes, ladders);
        results.push_back(matched_of(scope, notes));
    }
    return results;
}

std::vector<MatchOutcome> match_all(const std::vector<Inputs>& points, const MatchingOptions& options, int threads) {
    require_within("threads", threads, 0, 4096);
    const sm::Matcher matcher(options);
    std::vector<MatchOutcome> outcomes(points.size());
    const auto match_group = [&](std::size_t first, std::size_t count) {
        std::vector<sm::Measurements> inputs;
        inputs.reserve(count);
        std::vector<sm::MatchTask> tasks(count);
        for (std::size_t i = 0; i < count; ++i)
            tasks[i] = {&inputs.emplace_back(measurements_of(points[first + i])), options.mu};
        matcher(tasks);
        for (std::size_t i = first; sm::MatchTask & task : tasks) {
            try {
                outcomes[i].matched = matched_of(task.result(), std::move(task.notes));
            } catch (const std::exception& error) {
                outcomes[i] = {std::nullopt, std::current_exception(), error.what()};
            }
            ++i;
        }
    };
    in_groups(points.size(), match_group, threads);
    return outcomes;
}

static Poles poles_in(const theory::Scope& found, const Notes& notes) {
    const sm::KnownInputs& k = sm::known();
    const Real Mb = std::isnan(found[k.Mb.slot]) ? 0 : found[k.Mb.slot];
    return {
        {found[k.MW.slot], found[k.MZ.slot], found[k.MH.slot], found[k.Mt.slot], Mb}, found[k.GF.slot], notes.texts()};
}

Poles poles(const Parameters& parameters, const MatchingOrder& order, const Variants& variants) {
    Notes notes;
    const theory::Scope found = sm::poles(state_of(parameters), {.order = order, .variants = variants}, notes);
    return poles_in(found, notes);
}

PolesAndWidths poles_and_widths(const Parameters& parameters, const MatchingOrder& order, const Variants& variants) {
    Notes notes;
    const theory::Scope found =
        sm::poles(state_of(parameters), {.order = order, .variants = variants, .method = Method::Best}, notes);
    const auto value = [&](std::string_view name) { return found[theory::slot_of(sm::theory(), name)]; };
    const Widths widths{value("width_W"), value("width_Z"), value("width_H"), value("width_t")};
    return {poles_in(found, notes), value("MW_bw"), value("MZ_bw"), widths, value("mphi"), value("v_landau")};
}

Coefficients coefficients(Scheme scheme, const Masses& masses, Scale mu, const CoefficientOptions& options) {
    Notes notes;
    return {sm::coefficients(scheme, masses, mu, options, notes), notes.texts()};
}

RgOrders highest_rg_orders() { return rg_orders_of(theory::highest_orders(sm::theory())); }

RgOrders rg_orders_up_to(int loops) { return rg_orders_of(theory::orders_up_to(sm::theory(), loops)); }

Trajectory run(const Parameters& start, const std::vector<Scale>& scales, const RunningOptions& options) {
    Notes notes;
    const theory::State state = state_of(start);
    sm::look_for_slips(state, notes);
    const theory::Path path = theory::run(state, scales, evolution_of(options), notes);
    std::vector<Parameters> values(scales.size(), start), derivatives(scales.size(), start);
    for (std::size_t row = 0; row < scales.size(); ++row) {
        fill(values[row], path.scales[row], path.value(row), path.width);
        fill(derivatives[row], path.scales[row], path.derivative(row), path.width);
    }
    return {std::move(values), std::move(derivatives), notes.texts()};
}

Parameters run(const Parameters& start, Scale to, const RunningOptions& options) {
    return parameters_of(theory::run(state_of(start), to, evolution_of(options)));
}

std::array<Real, 9> beta_functions(const std::array<Real, 7>& a, const RunningOptions& options) {
    const theory::State at = state_of({0, a[0], a[1], a[2], a[3], a[4], a[5], a[6], 0, 1, 1});
    const auto [mu, a1, a2, as, top, bottom, tau, alam, mphi, v, v_landau, flavour] =
        parameters_of({at.theory, 0, theory::slopes(sm::theory(), at.values, evolution_of(options))});
    return {a1, a2, as, top, bottom, tau, alam, mphi, v.value_or(NAN)};
}

}  // namespace matchrun
