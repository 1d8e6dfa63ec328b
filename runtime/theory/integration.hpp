// The solution of a theory's equations at a list of scales.
#pragma once
#include "numerics/hermite.hpp"
#include "theory/slopes.hpp"

namespace matchrun::theory {

template <class T>
struct Arrival {
    numerics::Position<T> position;  ///< the last unknown is d ln mu^2/d time
    bool has_vev;                    ///< whether its quartic was positive all the way
    const MatrixEquations<T>* matrices = nullptr;
};

/// Takes the index of a goal, and the solution there.
template <class T>
using Observer = std::function<void(std::size_t, const Arrival<T>&)>;

/// By collocation as far as that serves, and else by Fehlberg's rule. A goal is ln(mu^2/mu0^2). @throws LandauPole
template <class T>
void integrate(const State& start, const Evolution& evolution, const std::vector<T>& unknowns,
               const std::vector<T>& goals, const Observer<T>& observer);

}  // namespace matchrun::theory
