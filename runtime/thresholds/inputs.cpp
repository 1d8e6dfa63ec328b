#include "thresholds/inputs.hpp"

#include <array>
#include <matchrun/qcd.hpp>
#include <utility>

#include "evaluation/checks.hpp"

namespace matchrun {
namespace {

/// Only for telling a slip from a wish.
constexpr Real measured_GF = 1.166e-5L;

bool is_near(Real value, Real expected) { return value > 0.8L * expected && value < 1.25L * expected; }

void check_strong_coupling(const Inputs& in) {
    const std::string_view name = in.alphas_mu ? "alphas_mu" : "alphas";
    const Real alphas = in.alphas_mu.value_or(in.alphas);
    require_positive(name, alphas);
    if (alphas >= 1) {
        throw InvalidInput(fmt::format("{} = {:.10g} must be below 1; alpha_s(MZ) is about 0.118", name, alphas));
    }
}

void check_one_form(std::string_view pole_name, Real pole, std::string_view name, std::optional<Real> running) {
    if (!running) return;
    require_positive(name, *running);
    if (pole == 0) return;
    throw InvalidInput(
        fmt::format("{0} = {1:.10g} and {2} = {3:.10g} are two forms of one mass; set {0} to 0 or reset {2}", pole_name,
                    pole, name, *running));
}

void refuse_mev(const Inputs& in) {
    struct Mass {
        std::string_view name;
        Real value, measured;
    };
    const std::array<Mass, 8> masses{{{"MW", in.MW, 80},
                                      {"MZ", in.MZ, 91},
                                      {"MH", in.MH, 125},
                                      {"Mt", in.Mt, 173},
                                      {"mt_msbar", in.mt_msbar.value_or(0), 163},
                                      {"Mb", in.Mb, 4.8L},
                                      {"mb_msbar", in.mb_msbar.value_or(0), 4.2L},
                                      {"Mtau", in.Mtau, 1.8L}}};
    for (const auto& [name, value, measured] : masses) {
        if (is_near(in.GF, measured_GF) && is_near(value, 1000 * measured))
            throw InvalidInput(fmt::format("{} = {:.10g} looks like MeV; masses are in GeV", name, value));
    }
}

void warn_of_slips(const Inputs& in, std::vector<std::string>& notes) {
    if (in.Mb > 4.1L && in.Mb < 4.3L) {
        notes.push_back(
            fmt::format("Mb = {:.6g} GeV looks like the running mass mb(mb), but is used as a pole "
                        "mass, which is about 4.78 GeV; give it as mb_msbar",
                        in.Mb));
    }
    if (in.mb_msbar > 4.6L && in.mb_msbar < 5.1L) {
        notes.push_back(fmt::format(
            "mb_msbar = {:.6g} GeV looks like the pole mass, but is used as mb(mb), which is about 4.18 GeV",
            *in.mb_msbar));
    }
    if (in.mt_msbar > 171 && in.mt_msbar < 175) {
        notes.push_back(
            fmt::format("mt_msbar = {:.6g} GeV looks like the pole mass, but is used as mt(mt), which is about 163 GeV",
                        *in.mt_msbar));
    }
}

}  // namespace

std::vector<NamedInput> named(const Inputs& in, const InputErrors& errors) {
    const auto pole = [](const char* name, Real mass, Real error) {
        return NamedInput{name, mass, error, "GeV, pole mass"};
    };
    return {pole("MW", in.MW, errors.MW),
            pole("MZ", in.MZ, errors.MZ),
            pole("MH", in.MH, errors.MH),
            in.mt_msbar ? NamedInput{"mt_msbar", *in.mt_msbar, errors.Mt, "GeV, MS-bar mt(mt), QCD with 6 flavours"}
                        : pole("Mt", in.Mt, errors.Mt),
            in.mb_msbar ? NamedInput{"mb_msbar", *in.mb_msbar, errors.Mb, "GeV, MS-bar mb(mb), 5 flavours"}
                        : pole("Mb", in.Mb, errors.Mb),
            pole("Mtau", in.Mtau, errors.Mtau),
            {"GF", in.GF, errors.GF, "GeV^-2, from muon decay"},
            in.alphas_mu ? NamedInput{"alphas_mu", *in.alphas_mu, errors.alphas, "MS-bar, 6 flavours, at mu"}
                         : NamedInput{"alphas", in.alphas, errors.alphas, "MS-bar, 5 flavours, at MZ"}};
}

void set_input(Inputs& inputs, const std::string& name, Real value) {
    struct Quantity {
        std::string_view name;
        Real Inputs::*member;
        std::string_view other_name = {};
        std::optional<Real> Inputs::*other = nullptr;
    };
    constexpr std::array<Quantity, 8> quantities{{{"MW", &Inputs::MW},
                                                  {"MZ", &Inputs::MZ},
                                                  {"MH", &Inputs::MH},
                                                  {"Mt", &Inputs::Mt, "mt_msbar", &Inputs::mt_msbar},
                                                  {"Mb", &Inputs::Mb, "mb_msbar", &Inputs::mb_msbar},
                                                  {"Mtau", &Inputs::Mtau},
                                                  {"GF", &Inputs::GF},
                                                  {"alphas", &Inputs::alphas, "alphas_mu", &Inputs::alphas_mu}}};
    for (const Quantity& quantity : quantities) {
        const bool other_form = quantity.other != nullptr && name == quantity.other_name;
        if (name != quantity.name && !other_form) continue;
        inputs.*quantity.member = other_form ? 0 : value;
        if (quantity.other != nullptr) inputs.*quantity.other = other_form ? std::optional(value) : std::nullopt;
        return;
    }
    throw InvalidInput(fmt::format("there is no input '{}'", name));
}

Inputs with_top_pole_mass(Inputs inputs, const MatchingOptions& options) {
    if (!inputs.mt_msbar) return inputs;
    check_one_form("Mt", inputs.Mt, "mt_msbar", inputs.mt_msbar);
    require_positive("MZ", inputs.MZ);
    check_strong_coupling(inputs);
    const Scale top(*inputs.mt_msbar);
    const QcdOptions running{.variants = options.variants};
    const QcdOptions conversion{resolved(options.order).qcd_loops, options.variants};
    set_input(inputs, "Mt", top.gev());
    // Alpha_s depends on the pole mass so weakly that each pass gains three digits.
    for (int pass = 0; pass < 20; ++pass) {
        const Scale mu = inputs.alphas_mu ? options.mu.value_or(Scale(inputs.Mt)) : top;
        const StrongCoupling coupling{thresholds::six_flavour_alphas(inputs, mu, options.variants), mu, 6};
        const Real pole = pole_mass_from_running({top.gev(), run_alphas(coupling, top, {}, running)}, conversion);
        if (std::abs(std::exchange(inputs.Mt, pole) / pole - 1) < 1e-15L) return inputs;
    }
    throw NoResult(fmt::format("no pole mass belongs to mt_msbar = {:.10g} GeV", top.gev()));
}

namespace thresholds {

void check_inputs(const Inputs& in, std::vector<std::string>& notes) {
    require_positive("GF", in.GF);
    check_strong_coupling(in);
    check_one_form("Mt", in.Mt, "mt_msbar", in.mt_msbar);
    check_one_form("Mb", in.Mb, "mb_msbar", in.mb_msbar);
    require_non_negative("Mtau", in.Mtau);
    refuse_mev(in);
    if (is_near(in.GF, 1e5L * measured_GF) && in.MZ > 50)
        throw InvalidInput(fmt::format("GF = {:.10g} lacks its factor 1e-5; it is in GeV^-2", in.GF));
    warn_of_slips(in, notes);
}

Real six_flavour_alphas(const Inputs& inputs, Scale mu, const Variants& variants) {
    if (inputs.alphas_mu) return *inputs.alphas_mu;
    const Scale top(inputs.Mt);
    const QcdOptions options{.variants = variants};
    const StrongCoupling at_top = run_alphas({inputs.alphas, Scale(inputs.MZ), 5}, top, {{6, inputs.Mt, top}}, options);
    return run_alphas(at_top, mu, {}, options).alphas;
}

}  // namespace thresholds
}  // namespace matchrun
