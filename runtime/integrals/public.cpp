// The public interface: it turns what the internal one marks with an infinite error into exceptions.
#include <fmt/format.h>

#include <matchrun/errors.hpp>
#include <matchrun/integrals.hpp>
#include <matchrun/polylog.hpp>

#include "core/polylog.hpp"
#include "integrals/arguments.hpp"
#include "integrals/evaluator.hpp"
#include "integrals/names.hpp"

namespace matchrun {
namespace {

/// A value that keeps fewer digits of the larger of itself and its natural size is refused.
constexpr double least_accuracy = 1e-8;

template <class R>
void check(const BasicIntegral<R>& integral) {
    if (integral.kind < IntegralKind::A || integral.kind > IntegralKind::M) {
        throw InvalidInput(fmt::format("{} is no IntegralKind", static_cast<int>(integral.kind)));
    }
    const R s = integrals::depends_on_s(integral.kind) ? integral.s : R(0);
    integrals::check_arguments(integral.masses, integrals::mass_count(integral.kind), s,
                               [&] { return integrals::describe(integral); });
}

template <class R>
R finite(R x) {
    if (math::isfinite(x)) return x;
    throw InvalidInput(fmt::format("the argument {} of a polylogarithm must be finite", static_cast<Real>(x)));
}

template <class Out, class R>
Out apply(math::Complex<R> (*function)(math::Complex<R>), R re, R im) {
    const math::Complex<R> value = function({finite(re), finite(im)});
    return {value.re, value.im};
}

}  // namespace

template <class R>
struct BasicIntegralBatch<R>::State {
    integrals::Batch<R> batch;
};

template <class R>
BasicIntegralBatch<R>::BasicIntegralBatch(const std::vector<BasicIntegral<R>>& integrals) {
    for (const BasicIntegral<R>& integral : integrals) check(integral);
    state_ = std::make_shared<State>(State{integrals::Batch<R>(integrals)});
    for (std::size_t i = 0; const integrals::ScaleDependence<R>& value : state_->batch.entries()) {
        const BasicIntegral<R>& integral = integrals[i++];
        if (value.divergence != nullptr) {
            throw Singularity(fmt::format("{} diverges: {}", integrals::describe(integral), value.divergence));
        }
        if (integrals::relative_error(integral, value) > least_accuracy) {
            throw PrecisionLoss(
                fmt::format("{} keeps fewer than 8 digits, because its arguments lie too many orders of "
                            "magnitude apart; give a negligible mass as exactly 0",
                            integrals::describe(integral)));
        }
    }
}

template <class R>
std::vector<BasicIntegralValue<R>> BasicIntegralBatch<R>::at(R Q2) const {
    integrals::check_scale(Q2);
    std::vector<BasicIntegralValue<R>> values(state_ ? state_->batch.entries().size() : 0);
    if (state_) state_->batch.at_scale(Q2, values);
    return values;
}

template class BasicIntegralBatch<Real>;
template class BasicIntegralBatch<Wide>;

IntegralValue evaluate(const Integral& integral, Real Q2) { return IntegralBatch({integral}).at(Q2)[0]; }

WideIntegralValue evaluate_wide(const WideIntegral& integral, Wide Q2) {
    return WideIntegralBatch({integral}).at(Q2)[0];
}

Real li2(Real x) { return math::real_li2(finite(x)); }
Real li3(Real x) { return math::real_li3(finite(x)); }
Wide li2(Wide x) { return math::real_li2(finite(x)); }
Wide li3(Wide x) { return math::real_li3(finite(x)); }

std::complex<Real> li2(std::complex<Real> z) { return apply<std::complex<Real>, Real>(math::li2, z.real(), z.imag()); }
std::complex<Real> li3(std::complex<Real> z) { return apply<std::complex<Real>, Real>(math::li3, z.real(), z.imag()); }
WideComplex li2(WideComplex z) { return apply<WideComplex, Wide>(math::li2, z.re, z.im); }
WideComplex li3(WideComplex z) { return apply<WideComplex, Wide>(math::li3, z.re, z.im); }

}  // namespace matchrun
