#include "standard_model/inputs.hpp"

#include "core/checks.hpp"
#include "numerics/solver.hpp"

namespace matchrun::sm {

const theory::Theory& theory() {
    static const theory::Theory& found = theory::named(declared::theories(), "sm");
    return found;
}

const KnownInputs& known() {
    const auto in = [](std::string_view name) -> const Input& { return theory::named(theory().inputs, name); };
    static const KnownInputs all{in("MW"),
                                 in("MZ"),
                                 in("MW_bw"),
                                 in("MZ_bw"),
                                 in("MH"),
                                 in("Mt"),
                                 in("mt_msbar"),
                                 in("Mb"),
                                 in("mb_msbar"),
                                 in("Mtau"),
                                 in("GF"),
                                 in("alphas"),
                                 in("alphas_mu"),
                                 in("inv_alpha0"),
                                 in("delta_alpha_had"),
                                 in("inv_alpha_hat_MZ")};
    return all;
}

const std::vector<const Input*>& variables() {
    static const std::vector<const Input*> all = [] {
        std::vector<const Input*> list;
        for (const Input& input : theory().inputs) list.push_back(&input);
        list.push_back(&scale_input);
        return list;
    }();
    return all;
}

const Input* variable_named(std::string_view name) {
    const auto found = std::ranges::find(variables(), name, &Input::name);
    return found == variables().end() ? nullptr : *found;
}

const Input* breit_wigner_form(const Input& pole_mass) {
    const auto is_it = [&](const Input* form) { return form->breit_wigner && form->quantity == pole_mass.row; };
    const auto found = std::ranges::find_if(variables(), is_it);
    return found == variables().end() ? nullptr : *found;
}

std::string scheme_of(const Input& input) {
    return fmt::format("{}{}{}", input.unit, input.unit.empty() ? "" : ", ",
                       input.scheme.empty() ? input.meaning : input.scheme);
}

void Measurements::set(const Input& form, Real value) {
    for (const Input& other : theory().inputs) {
        if (other.quantity == form.quantity) values[other.row] = &other == &form ? std::optional(value) : std::nullopt;
    }
    if (can_be_ew_input(form)) ew_input = &quantity_of(form);
}

bool Measurements::uses(const Input& form, const MatchingOptions& options) const {
    if (options.method == Method::Paper) return form.needs == Input::Needs::Nothing;
    if (can_be_ew_input(form)) return &quantity_of(form) == ew_input;
    if (&form == &known().delta_alpha_had) return ew_input != &known().inv_alpha_hat;
    return form.needs != Input::Needs::Flavour || options.flavour == Flavours::All;
}

std::vector<const Input*> Measurements::forms(const MatchingOptions& options) const {
    std::vector<const Input*> found(values.size());
    for (const Input& form : theory().inputs) {
        if ((form.row == form.quantity || has(form)) && uses(form, options)) found[form.quantity] = &form;
    }
    std::erase(found, nullptr);
    return found;
}

Masses Measurements::pole_masses() const {
    const KnownInputs& k = known();
    const Measurements& in = *this;
    return {in[has(k.MW_bw) ? k.MW_bw : k.MW], in[has(k.MZ_bw) ? k.MZ_bw : k.MZ], in[k.MH], in[k.Mt], in[k.Mb]};
}

StrongCoupling Measurements::strong_coupling() const {
    require_positive("alphas_at", alphas_at);
    return {(*this)[known().alphas], Scale((has(known().MZ_bw) ? 1 : alphas_at) * pole_masses().Z), 5};
}

static void check(const Measurements& inputs, const Input& form) {
    const Input& quantity = quantity_of(form);
    const Real value = inputs[form];
    theory::require_domain(form, value);
    if (&quantity == &known().alphas && value >= 1)
        throw InvalidInput(fmt::format("{} = {:.10g} must be below 1; alpha_s(MZ) is about 0.118", form.name, value));
    if (&form == &known().delta_alpha_had && value >= 1)
        throw InvalidInput(fmt::format("{} = {:.10g} must be below 1; it is about 0.028", form.name, value));
    if ((&form == &known().inv_alpha0 || &form == &known().inv_alpha_hat) && value <= 1)
        throw InvalidInput(fmt::format("{} = {:.10g} must be above 1; it is the inverse of alpha", form.name, value));
    if (&form == &quantity || form.unit != "GeV" || inputs[quantity] == 0) return;
    throw InvalidInput(
        fmt::format("{0} = {1:.10g} and {2} = {3:.10g} are two forms of one mass; set {0} to 0 or reset {2}",
                    quantity.name, inputs[quantity], form.name, value));
}

void check(const Measurements& inputs, const MatchingOptions& options) {
    for (const Input* form : inputs.forms(options)) check(inputs, *form);
    if (options.method == Method::Best) return;
    const auto& [bottom, tau, charm] = options.thresholds;
    if (options.flavour == Flavours::All || bottom || tau || charm)
        throw InvalidInput("all flavours, and the light fermions' thresholds, need the method best");
}

Real six_flavour_alphas(const Measurements& in, Scale mu, const Variants& variants) {
    const KnownInputs& k = known();
    if (in.has(k.alphas_mu)) return in[k.alphas_mu];
    const Scale top(in[k.Mt]);
    const QcdOptions options{.variants = variants};
    const StrongCoupling five = run_alphas(in.strong_coupling(), top, {}, options);
    const QcdOptions decoupling{highest_qcd_loops() - 1, variants};
    return run_alphas(decouple({0, five}, Direction::Up, top.gev(), MassScheme::Pole, decoupling).coupling, mu, {},
                      options)
        .alphas;
}

Measurements with_top_pole_mass(Measurements inputs, const MatchingOptions& options, std::optional<Scale> mu) {
    const KnownInputs& k = known();
    if (!inputs.has(k.mt_msbar)) return inputs;
    for (const Input* used :
         {&k.mt_msbar, inputs.has(k.MZ_bw) ? &k.MZ_bw : &k.MZ, inputs.has(k.alphas_mu) ? &k.alphas_mu : &k.alphas})
        check(inputs, *used);
    const Scale top(inputs[k.mt_msbar]);
    const QcdOptions running{.variants = options.variants};
    const QcdOptions conversion{resolved(options.order, options.method).qcd_loops, options.variants};
    // Alpha_s depends on the pole mass so weakly that each pass gains three digits.
    const auto next = [&](Real pole) {
        inputs.set(k.Mt, pole);
        const Scale given_at = inputs.has(k.alphas_mu) ? mu.value_or(Scale(pole)) : top;
        const StrongCoupling coupling{six_flavour_alphas(inputs, given_at, options.variants), given_at, 6};
        return pole_mass_from_running({top.gev(), run_alphas(coupling, top, {}, running)}, conversion);
    };
    const std::optional<Real> pole = numerics::fixed_point(top.gev(), next, 1e-15L);
    if (!pole) throw NoResult(fmt::format("no pole mass belongs to mt_msbar = {:.10g} GeV", top.gev()));
    inputs.set(k.Mt, *pole);
    return inputs;
}

}  // namespace matchrun::sm
