// Follows the equations to a list of scales.
#pragma once
#include <functional>

#include "rg/equations.hpp"

namespace matchrun::rg {

template <class T>
struct Arrival {
    typename Equations<T>::Position position;
    bool lambda_stayed_positive;
};

/// Takes the index of a goal, and the solution there.
template <class T>
using Observer = std::function<void(std::size_t, const Arrival<T>&)>;

/// One integration in each direction; a goal is ln(mu^2/mu0^2). For double and long double. @throws LandauPole
template <class T>
void integrate(Equations<T>& equations, const typename Equations<T>::State& start, const std::vector<T>& goals,
               T tolerance, const Observer<T>& observer);

}  // namespace matchrun::rg
