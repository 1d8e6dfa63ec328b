#include <limits>
#include <matchrun/matching.hpp>
#include <matchrun/mr/log.hpp>
#include <matchrun/mr/matching.hpp>

#include "core/checks.hpp"
#include "interfaces/cpp/views.hpp"
#include "interfaces/mr/support.hpp"
#include "standard_model/match.hpp"

MR_NAMESPACE_BEGIN
namespace {

using matchrun::require_positive;

/// In the order of the bits of a mask.
constexpr std::array<matchrun::Order, 7> mask_orders{{{0, 1}, {1, 0}, {0, 2}, {1, 1}, {2, 0}, {0, 3}, {0, 4}}};

matchrun::MatchingOrder selected_by(unsigned mask) {
    if (mask > order::all) {
        throw matchrun::InvalidInput(fmt::format("the order mask {} has bits beyond order::all = 127", mask));
    }
    matchrun::MatchingOrder selection{.ew_loops = 2, .qcd_loops = 4};
    for (size_t bit = 0; bit < mask_orders.size(); ++bit) {
        if ((mask >> bit & 1U) == 0) selection.without.push_back(mask_orders[bit]);
    }
    return selection;
}

matchrun::Matched matched(const detail::Matching& matching, matchrun::Scale mu) {
    const OSinput& in = matching.input;
    // Programs pass 0 to turn QCD off, and the library asks for a positive value.
    const Rt alphas = matching.as == 0 ? std::numeric_limits<double>::min() : matching.as;
    matchrun::Notes notes;
    const matchrun::theory::Scope result = matchrun::sm::match(
        matchrun::views::measurements_of({.MW = in.MW(),
                                          .MZ = in.MZ(),
                                          .MH = in.MH(),
                                          .Mt = in.Mt(),
                                          .Mb = in.Mb(),
                                          .GF = matching.Gf,
                                          .alphas_mu = alphas}),
        {.mu = mu,
         .order = selected_by(matching.mask),
         .alpha = matching.solves_for_alpha ? matchrun::AlphaMethod::Solve : matchrun::AlphaMethod::Series,
         .variants = detail::variants_of(matching.edition)},
        notes);
    detail::log_notes(notes);
    return matchrun::views::matched_of(result, {});
}

MRt given(MRt value) {
    if (value == 0) throw std::logic_error("this MSinput was made from masses alone, and has no vev or scale");
    return value;
}

}  // namespace

MSinput::MSinput(MRt bottom, MRt W, MRt Z, MRt higgs, MRt top, MRt v, MRt mu)
    : masses_(bottom, W, Z, higgs, top), vev_(v), scale_(mu) {
    detail::translated([&] {
        require_positive("vev", v);
        require_positive("mu", mu);
    });
}

MSinput MSinput::fromCouplings(Rt g1, Rt g2, Rt yb, Rt yt, Rt lam, MRt mphi, MRt mu) {
    detail::translated([&] {
        require_positive("lam", lam);
        require_positive("mphi", mphi);
    });
    const MRt v = mphi / std::sqrt(2 * lam);
    matchrun::theory::Scope scope(
        matchrun::views::state_of({.g1 = g1, .g2 = g2, .yt = yt, .yb = yb, .mphi = mphi, .v = v}));
    scope.derive();
    const matchrun::Masses m = matchrun::sm::running_masses(scope);
    const SMCouplings masses = detail::rounded({m.b, m.W, m.Z, m.H, m.t});
    return {masses[0], masses[1], masses[2], masses[3], masses[4], v, mu};
}

MRt MSinput::vev() const { return given(vev_); }

MRt MSinput::scale() const { return given(scale_); }

namespace detail {

Rt Matching::alpha(MRt mu2) const {
    return translated([&] { return matched(*this, root_of(mu2)).alpha; });
}

SMCouplings Matching::parameters(MRt mu) const {
    lout(logINFO) << fmt::format(
        "P2MS: Mb, MW, MZ, MH, Mt = {:.10g}, {:.10g}, {:.10g}, {:.10g}, {:.10g} GeV; Gf = {:.10g} GeV^-2; "
        "alpha_s = {:.10g} at mu = {:.10g} GeV; order mask {}; {}; {}",
        input.Mb(), input.MW(), input.MZ(), input.MH(), input.Mt(), Gf, as, mu, mask,
        solves_for_alpha ? "AlphaSolve" : "AlphaGF", edition == Edition::published ? "as published" : "corrected");
    const matchrun::Parameters p = translated([&] { return matched(*this, matchrun::Scale(mu)).parameters; });
    return rounded({p.g1, p.g2, as == 0 ? 0 : p.gs, p.yt, p.yb, 0, p.lambda, p.mphi, *p.v});
}

SMCouplings as_ai(SMCouplings parameters) {
    for (size_t i = 0; i < couplings::lam; ++i) parameters[i] *= parameters[i] / loop_factor;
    parameters[couplings::lam] /= loop_factor;
    return parameters;
}

}  // namespace detail
MR_NAMESPACE_END
