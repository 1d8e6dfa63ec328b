#include <fmt/format.h>

#include <matchrun/mr/qcd.hpp>
#include <matchrun/qcd.hpp>

#include "core/checks.hpp"
#include "evaluation/evaluator.hpp"
#include "interfaces/mr/support.hpp"

MR_NAMESPACE_BEGIN

using detail::as_int;
using detail::translated;
using matchrun::Scale;

double run(Rt as0, MRt mu0, MRt mu, size_t nf, size_t loops) {
    return translated([&] {
        const matchrun::StrongCoupling start{as0, Scale(mu0), as_int("nf", nf)};
        return static_cast<double>(matchrun::run_alphas(start, Scale(mu), {}, {as_int("loops", loops)}).alphas);
    });
}

Rt as5nf2as6nf(MRt M, MRt mu, Rt as, size_t nl, size_t loops) {
    return translated([&] {
        return matchrun::decouple({0, {as, Scale(mu), as_int("nl", nl)}}, matchrun::Direction::Up, M,
                                  matchrun::MassScheme::Pole, {as_int("loops", loops)})
            .coupling.alphas;
    });
}

double AlphaS::operator()(MRt mu) const {
    if (nf_ != 0) return run(as0_, mu0_, mu, nf_, loops_);
    if (mu > 0 && mu < Mb_) {
        throw std::domain_error(
            fmt::format("AlphaS: mu = {:.10g} GeV is below Mb = {:.10g} GeV, where five flavours end", mu, Mb_));
    }
    return translated([&] {
        const matchrun::StrongCoupling end =
            matchrun::run_alphas({as0_, Scale(mu0_), 5}, Scale(mu), {{6, Mt_, Scale(Mt_)}}, {as_int("loops", loops_)});
        return static_cast<double>(end.alphas);
    });
}

Rt BetaQCD::coefficient(size_t n) const {
    if (n >= loops_) return 0;
    return translated([&] {
        matchrun::require_finite("nf", nf_);
        // Each term is a power of `as`, so its value at as = 1 is its coefficient.
        const auto terms = matchrun::evaluation::series("qcd.as", static_cast<int>(n) + 1);
        return -matchrun::evaluation::values(terms, {{"as", 1}, {"nf", nf_}}, {}).back();
    });
}

void BetaQCD::operator()(const SMCouplings& a, SMCouplings& dadt, Rt /*t*/) const {
    if (a.empty()) throw std::invalid_argument("BetaQCD: the vector of couplings is empty");
    if (!(nf_ >= 0 && nf_ <= 16 && nf_ == std::floor(nf_))) {
        throw std::invalid_argument(fmt::format("BetaQCD: nf = {} must be a whole number from 0 to 16", nf_));
    }
    const matchrun::Real slope = translated([&] {
        return matchrun::qcd_beta_function(detail::four_pi * a[0], static_cast<int>(nf_), {as_int("loops", loops_)});
    });
    if (dadt.empty()) dadt.resize(1);
    dadt[0] = (backward_ ? -slope : slope) / detail::four_pi;
}

MR_NAMESPACE_END
