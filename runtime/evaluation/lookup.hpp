// Finds formulas and variables in the generated catalogue.
#pragma once
#include <initializer_list>
#include <matchrun/formulas.hpp>
#include <matchrun/real.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "core/catalogue.hpp"

namespace matchrun::evaluation {

using kernels::Index;

std::optional<Index> find_formula(std::string_view name, std::initializer_list<int> order);

/// @throws InvalidInput  there is none of that order
Index formula(std::string_view name, std::span<const int> order);
inline Index formula(std::string_view name, std::initializer_list<int> order) {
    return formula(name, std::span(order));
}

/// The formulas name[1] to name[loops].
std::vector<Index> series(std::string_view name, int loops);

/// Every order and variant of the formulas of that name, or of those whose names start so.
std::span<const kernels::Formula> formulas_named(std::string_view name);
std::span<const kernels::Formula> formulas_starting(std::string_view prefix);

/// The largest n such that name[1] to name[n] all exist.
int highest_order(std::string_view name);

/// @throws InvalidInput  a name is unknown, or two replace the same formula
void check_variants(const Variants& variants);

Index variable(std::string_view name);

/// A value for each variable of the catalogue. Those not given are NaN.
class Point {
public:
    Point(std::initializer_list<std::pair<std::string_view, Real>> values);

    Real& operator[](Index index) { return values_[index]; }
    const Real& operator[](Index index) const { return values_[index]; }
    [[nodiscard]] bool has(Index index) const { return !std::isnan(values_[index]); }
    [[nodiscard]] std::span<const Real> values() const { return values_; }

private:
    std::vector<Real> values_;
};

}  // namespace matchrun::evaluation
