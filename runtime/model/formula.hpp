// The expressions of a model as numbers.
#pragma once
#include <string>
#include <vector>

#include "core/declarations.hpp"

namespace matchrun::model {

/// A polynomial in the values of a Sheet.
struct Formula {
    struct Term {
        Real coefficient;
        std::vector<std::pair<std::size_t, int>> factors = {};  ///< a slot and its power

        Real operator()(const std::vector<Real>& values) const;
    };
    std::vector<Term> terms = {};

    Real operator()(const std::vector<Real>& values) const;
};

/// Named values. Some are functions of others.
struct Sheet {
    struct Step {
        std::size_t slot;
        std::string function;
        Formula argument;
    };
    std::vector<std::string> names = {};
    std::vector<Step> steps = {};

    /// It is added if it is new.
    std::size_t slot_of(const std::string& name);
    /// Computes the functions. One that has no value here is NaN.
    void complete(std::vector<Real>& values) const;
};

}  // namespace matchrun::model
