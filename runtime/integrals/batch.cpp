#include "integrals/batch.hpp"

#include <algorithm>
#include <matchrun/errors.hpp>

#include "integrals/one_loop.hpp"

namespace matchrun::integrals {

template <class R>
Batch<R>::Batch(std::span<const Request<R>> requests) {
    for (const Request<R>& request : requests) {
        const R x = request.masses[0], y = request.masses[1];
        const R rounding = R(4) * math::epsilon<R>();
        const R top = std::max({x, y, math::abs(request.s)});
        if (request.kind == Kind::A) {
            entries_.push_back({x > R(0) ? x : R(1), {-x, -x, R(0)}, x * rounding});
        } else if (request.kind != Kind::B) {
            throw InvalidInput("only the integrals A and B are available");
        } else if (top == R(0)) {
            entries_.push_back({R(1), {R(0), R(0), R(0)}, math::infinity<R>()});
        } else {
            const R unit = math::ldexp(R(1), std::ilogb(static_cast<double>(top)));
            const auto value = bubble(x / unit, y / unit, request.s / unit);
            entries_.push_back({unit, {value, R(1), R(0)}, R(4) * rounding});
        }
    }
}

template <class R>
void Batch<R>::at_scale(R Q2, std::span<Value<R>> out) const {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const auto& [reference, c, error] = entries_[i];
        const R l = math::log(Q2 / reference);
        const auto value = c[0] + l * (c[1] + l * c[2]);
        out[i] = {value.re, value.im, error + math::epsilon<R>() * math::abs(l * c[1])};
    }
}

template class Batch<long double>;
template class Batch<Wide>;

}  // namespace matchrun::integrals
