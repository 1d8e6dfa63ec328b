#include "interfaces/cpp/views.hpp"

#include <cstring>

#include "standard_model/match.hpp"

namespace matchrun::views {
namespace {

struct ParameterMember {
    std::string_view name;
    Real Parameters::*value;
    int RgOrders::*order;
    std::optional<Real> Parameters::*vev = nullptr;  ///< instead of `value`
    theory::Index slot = theory::slot_of(sm::theory(), name);
};

const auto& parameter_members() {
    using P = Parameters;
    using O = RgOrders;
    static const std::vector<ParameterMember> all{
        {"g1", &P::g1, &O::a1},           {"g2", &P::g2, &O::a2},
        {"gs", &P::gs, &O::as},           {"yt", &P::yt, &O::at},
        {"yb", &P::yb, &O::ab},           {"ytau", &P::ytau, &O::atau},
        {"lambda", &P::lambda, &O::alam}, {"mphi", &P::mphi, &O::mphi},
        {"v", nullptr, &O::v, &P::v},     {"v_landau", nullptr, &O::mphi, &P::v_landau}};
    return all;
}

struct FlavourMember {
    std::string_view name;
    Real LightFlavours::*coupling;
    std::optional<Real> LightFlavours::*angle = nullptr;  ///< instead of `coupling`
    theory::Index slot = theory::slot_of(sm::theory(), name);
};

const auto& flavour_members() {
    using L = LightFlavours;
    static const std::vector<FlavourMember> all{
        {"yu", &L::yu},   {"yc", &L::yc},       {"yd", &L::yd},       {"ys", &L::ys},       {"ye", &L::ye},
        {"ymu", &L::ymu}, {"s12", {}, &L::s12}, {"s23", {}, &L::s23}, {"s13", {}, &L::s13}, {"delta", {}, &L::delta}};
    return all;
}

struct InputMember {
    std::string_view name;
    Real Inputs::*value;
    Real InputErrors::*error;
    std::optional<Real> Inputs::*other_form = nullptr;
    int row = sm::variable_named(name)->row;
};

const auto& input_members() {
    using I = Inputs;
    using E = InputErrors;
    static const std::vector<InputMember> all{{"MW", &I::MW, &E::MW},
                                              {"MZ", &I::MZ, &E::MZ},
                                              {"MH", &I::MH, &E::MH},
                                              {"Mt", &I::Mt, &E::Mt},
                                              {"Mb", &I::Mb, &E::Mb},
                                              {"GF", &I::GF, &E::GF},
                                              {"alphas", &I::alphas, &E::alphas},
                                              {"Mtau", &I::Mtau, &E::Mtau},
                                              {"alphas_mu", {}, {}, &I::alphas_mu},
                                              {"mb_msbar", {}, {}, &I::mb_msbar},
                                              {"mt_msbar", {}, {}, &I::mt_msbar},
                                              {"MW_bw", {}, {}, &I::MW_bw},
                                              {"MZ_bw", {}, {}, &I::MZ_bw},
                                              {"inv_alpha0", {}, &E::inv_alpha0, &I::inv_alpha0},
                                              {"delta_alpha_had", {}, &E::delta_alpha_had, &I::delta_alpha_had},
                                              {"inv_alpha_hat_MZ", {}, &E::inv_alpha_hat_MZ, &I::inv_alpha_hat_MZ},
                                              {"mc_msbar", {}, &E::mc_msbar, &I::mc_msbar},
                                              {"Mmu", {}, &E::Mmu, &I::Mmu},
                                              {"Me", {}, &E::Me, &I::Me},
                                              {"mup_2gev", {}, &E::mup_2gev, &I::mup_2gev},
                                              {"mdown_2gev", {}, &E::mdown_2gev, &I::mdown_2gev},
                                              {"mstrange_2gev", {}, &E::mstrange_2gev, &I::mstrange_2gev},
                                              {"s12", {}, &E::s12, &I::s12},
                                              {"s23", {}, &E::s23, &I::s23},
                                              {"s13", {}, &E::s13, &I::s13},
                                              {"delta", {}, &E::delta, &I::delta}};
    return all;
}

std::vector<Real> error_list(const InputErrors& errors) {
    std::vector<Real> all = sm::editions().front()->errors;
    for (const InputMember& member : input_members()) {
        if (member.error != nullptr) all[member.row] = errors.*member.error;
    }
    return all;
}

int width_row(const sm::Input& pole_mass) { return sm::breit_wigner_form(pole_mass)->row; }

/// A build's theory files may declare more than the structs hold.
void note_lost_parameters(const theory::State& state, Notes& notes) {
    if (state.theory->scalar_count == parameter_members().size()) return;
    for (const theory::Parameter& parameter : state.theory->scalars()) {
        if (state.values[parameter.slot] != 0 &&
            std::ranges::count(parameter_members(), parameter.slot, &ParameterMember::slot) == 0)
            notes.add(NoteKind::Unused, "{} has no member in Parameters, and is 0 from here on", parameter.name);
    }
}

}  // namespace

void fill(Parameters& parameters, Real mu, const Real* values, std::size_t count) {
    parameters.mu = mu;
    for (const auto& [name, value, order, vev, slot] : parameter_members()) {
        // A copy through the x87 registers would take a tenth of a run to many scales.
        if (value != nullptr) std::memcpy(&(parameters.*value), &values[slot], sizeof(Real));
        if (value == nullptr) parameters.*vev = theory::if_present(values[slot]);
    }
    if (count <= sm::theory().scalar_count) return;
    LightFlavours& flavour = parameters.flavour.emplace();
    for (const auto& [name, coupling, angle, slot] : flavour_members()) {
        if (coupling != nullptr) flavour.*coupling = values[slot];
        if (coupling == nullptr) flavour.*angle = theory::if_present(values[slot]);
    }
}

Parameters parameters_of(const theory::State& state) {
    Parameters parameters;
    fill(parameters, state.mu, state.values.data(), state.values.size());
    return parameters;
}

theory::State state_of(const Parameters& parameters) {
    theory::State state = theory::State::blank(sm::theory(), parameters.mu);
    for (const ParameterMember& member : parameter_members()) {
        if (member.value != nullptr) state.values[member.slot] = parameters.*member.value;
        if (member.value == nullptr && parameters.*member.vev)
            theory::require_domain(sm::theory().parameters[member.slot],
                                   state.values[member.slot] = *(parameters.*member.vev));
    }
    if (!parameters.flavour) return state;
    state.values.resize(sm::theory().parameters.size(), NAN);
    for (const auto& [name, coupling, angle, slot] : flavour_members()) {
        const std::optional<Real> value =
            coupling != nullptr ? (*parameters.flavour).*coupling : (*parameters.flavour).*angle;
        if (value) theory::require_domain(sm::theory().parameters[slot], state.values[slot] = *value);
    }
    return state;
}

RgOrders rg_orders_of(const std::vector<int>& orders) {
    RgOrders named{};
    for (const ParameterMember& member : parameter_members()) {
        if (member.vev != &Parameters::v_landau) named.*member.order = orders[member.slot];
    }
    return named;
}

theory::Evolution evolution_of(const RunningOptions& options) {
    theory::Evolution evolution{std::vector<int>(sm::theory().scalar_count), options.generations, options.tolerance,
                                options.variants};
    for (const ParameterMember& member : parameter_members())
        evolution.orders[member.slot] = options.orders.*member.order;
    const theory::Index shared = parameter_members().back().slot;
    static const int most = theory::highest_orders(sm::theory())[shared];
    evolution.orders[shared] = std::min(evolution.orders[shared], most);
    return evolution;
}

sm::Measurements measurements_of(const Inputs& inputs) {
    sm::Measurements all = sm::editions().front()->inputs;
    for (const InputMember& member : input_members()) {
        if (member.value != nullptr) {
            all.values[member.row] = inputs.*member.value;
        } else if (inputs.*member.other_form || member.error == nullptr) {
            all.values[member.row] = inputs.*member.other_form;
        }
    }
    if (inputs.MW == 0 && !inputs.MW_bw)
        all.ew_input = inputs.inv_alpha_hat_MZ ? &sm::known().inv_alpha_hat : &sm::known().inv_alpha0;
    all.alphas_at = inputs.alphas_at;
    return all;
}

Inputs inputs_of(const sm::Measurements& measurements) {
    Inputs inputs{.alphas_at = measurements.alphas_at};
    for (const InputMember& member : input_members()) {
        if (member.value != nullptr) inputs.*member.value = measurements.values[member.row].value_or(0);
        if (member.value == nullptr) inputs.*member.other_form = measurements.values[member.row];
    }
    if (measurements.ew_input != &sm::known().MW) std::tie(inputs.MW, inputs.MW_bw) = std::pair(0, std::nullopt);
    if (measurements.ew_input != &sm::known().inv_alpha_hat) inputs.inv_alpha_hat_MZ.reset();
    return inputs;
}

InputErrors errors_of(const std::vector<Real>& errors) {
    InputErrors named;
    for (const InputMember& member : input_members()) {
        if (member.error != nullptr) named.*member.error = errors[member.row];
    }
    return named;
}

Preset preset_of(const sm::Edition& e, Method method) {
    const Real W = e.widths[width_row(sm::known().MW)], Z = e.widths[width_row(sm::known().MZ)];
    return {
        e.name, e.source, inputs_of(e.inputs_for(method)), W, Z, errors_of(e.errors), e.other_forms[sm::known().Mb]};
}

io::Request request_of(const Settings& settings) {
    if (settings.model) throw InvalidInput("this function takes no model; matchrun/model.hpp says which do");
    return request_with_model(settings);
}

io::Request request_with_model(const Settings& s) {
    sm::Edition edition{s.preset.name, s.preset.source, measurements_of(s.preset.inputs), error_list(s.preset.errors),
                        sm::editions().front()->widths};
    edition.widths[width_row(sm::known().MW)] = s.preset.width_W;
    edition.widths[width_row(sm::known().MZ)] = s.preset.width_Z;
    sm::Problem problem{std::make_shared<sm::Edition>(edition), measurements_of(s.inputs), error_list(s.errors)};
    std::tie(problem.matching, problem.running) = std::pair(s.matching, evolution_of(s.running));
    std::tie(problem.samples, problem.seed) = std::pair(s.monte_carlo, s.seed);
    if (s.start) problem.start = state_of(*s.start);
    if (s.start && s.matching.flavour == Flavours::All) problem.start->values.resize(sm::theory().parameters.size());
    if (s.model) problem.model = instance_of(*s.model);
    return {problem, s.to, s.uncertainty, s.given};
}

Settings settings_of(const io::Request& request) {
    const sm::Problem& p = request.problem;
    Notes notes = request.notes;
    if (p.start) note_lost_parameters(*p.start, notes);
    for (const sm::Input* form : p.inputs.forms(p.matching)) {
        if (measurements_of(inputs_of(p.inputs))[*form] != p.inputs[*form])
            notes.add(NoteKind::Unused, std::string(form->name) + " has no member in Inputs, and is not used");
    }
    const auto& [orders, generations, tolerance, variants, additions] = p.running;
    Settings s{
        inputs_of(p.inputs), errors_of(p.errors), p.matching, {rg_orders_of(orders), generations, tolerance, variants}};
    if (p.start) s.start = parameters_of(*p.start);
    if (p.model) s.model = model_settings_of(*p.model);
    std::tie(s.to, s.uncertainty, s.monte_carlo, s.seed) = std::tie(request.to, request.uncertainty, p.samples, p.seed);
    std::tie(s.preset, s.given, s.notes) =
        std::tuple(preset_of(*p.edition, p.matching.method), request.given, notes.texts());
    return s;
}

Matched matched_of(const theory::Scope& scope, Notes notes) {
    static const theory::Index alpha = theory::slot_of(sm::theory(), "alpha");
    const theory::State state = scope.state();
    note_lost_parameters(state, notes);
    return {parameters_of(state), scope[alpha], sm::running_masses(scope), notes.texts()};
}

}  // namespace matchrun::views
