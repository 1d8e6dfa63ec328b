#include "theory/equations.hpp"

namespace matchrun::theory {

template <class T>
Equations<T>::Equations(const State& start, const Evolution& evolution)
    : theory_(*start.theory),
      orders_(evolution.orders),
      vev_(vev_of(theory_)),
      mu0_(start.mu),
      slopes_(start, evolution) {}

template <class T>
void Equations<T>::prepare(const Vector& start, bool upwards, T tolerance) {
    tolerance_ = tolerance;
    acceleration_ = 0;
    if (!upwards || theory_.fastest < 0 || start[theory_.fastest] <= 0) return;
    Vector slopes = start;
    slope(start, slopes);
    const T power = theory_.parameters[theory_.fastest].runs_as_root() ? 2 : 1;
    acceleration_ = std::clamp<T>(-power * slopes[theory_.fastest] / start[theory_.fastest], 0, 0.1);
}

template <class T>
T Equations<T>::time_at(T ln_mu2_ratio) const {
    return acceleration_ == 0 ? ln_mu2_ratio : std::log1p(acceleration_ * ln_mu2_ratio) / acceleration_;
}

template <class T>
Real Equations<T>::scale(const Position& at) const {
    return mu0_ * std::exp((acceleration_ == 0 ? at.time : std::expm1(acceleration_ * at.time) / acceleration_) / 2.0L);
}

template <class T>
void Equations<T>::slope(const Vector& y, Vector& slopes) {
    slopes_(y.data(), y.back(), slopes.data());
    slopes.back() = acceleration_ * y.back();
}

template <class T>
T Equations<T>::error_ratio(const Position& from, const Position& to, const Vector& error) const {
    T worst = std::abs(error.back()) / from.y.back();
    for (const Parameter& parameter : theory_.scalars()) {
        const Index i = parameter.slot;
        if (error[i] == 0 || parameter.kind == Parameter::Kind::Vev) continue;
        const T floor = drive(theory_, parameter, from.y) / 100;
        const T size = parameter.is_coupling() ? std::max({std::abs(from.y[i]), std::abs(to.y[i]), floor}) : 1;
        worst = std::max(worst, std::abs(error[i]) / size);
    }
    for (std::size_t i = theory_.scalar_count; i + 1 < error.size(); ++i) worst = std::max(worst, std::abs(error[i]));
    return worst / tolerance_;
}

template <class T>
T Equations<T>::longest_step(const Position& from) const {
    constexpr T longest = 8;
    if (!vev_ || !vev_->has_pole(orders_) || from.slope[vev_->quartic] == 0) return longest;
    // Fehlberg's error estimate is blind to a plain integral such as ln v, so keep well away from its pole.
    return std::clamp<T>(std::abs(from.y[vev_->quartic] / from.slope[vev_->quartic]) / 16, 1e-11, longest);
}

template <class T>
bool Equations<T>::is_held_by_truncation(const Position& from, const Position& to) const {
    constexpr T far_beyond = 0.1;  // g = 4 or lambda = 16
    return !theory_.has_fixed_points && std::ranges::any_of(theory_.scalars(), [&](const Parameter& parameter) {
        const Index i = parameter.slot;
        return strength(parameter, from.y[i]) >= far_beyond && std::abs(to.y[i]) > std::abs(from.y[i]) &&
               std::abs(to.slope[i] / to.y.back()) < std::abs(from.slope[i] / from.y.back());
    });
}

template class Equations<double>;
template class Equations<Real>;

}  // namespace matchrun::theory
