// The library's values as NumPy arrays and plain Python objects, and back.
#pragma once
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <charconv>
#include <limits>
#include <matchrun/matchrun.hpp>

#include "interfaces/cli/json.hpp"

namespace matchrun::python {

namespace nb = nanobind;

using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Array = nb::ndarray<nb::numpy, double, nb::ndim<1>>;

/// The number that Python prints for `value`, so that 172.57 means the same as on the command line.
inline Real as_written(double value) {
    std::array<char, 32> text{};
    std::to_chars(text.data(), text.data() + text.size(), value);
    Real result = value;
    std::from_chars(text.data(), text.data() + text.size(), result);
    return result;
}

inline std::vector<std::vector<Real>> rows_of(const Table& table) {
    std::vector<std::vector<Real>> rows(table.shape(0), std::vector<Real>(table.shape(1)));
    const double* cell = table.data();
    for (std::vector<Real>& row : rows) {
        for (Real& value : row) value = as_written(*cell++);
    }
    return rows;
}

inline Array array_of(std::vector<double> values) {
    auto* kept = new std::vector<double>(std::move(values));
    const nb::capsule owner(kept, [](void* data) noexcept { delete static_cast<std::vector<double>*>(data); });
    return Array(kept->data(), {kept->size()}, owner);
}

/// Is given the name and value of each column of one row.
using Cell = std::function<void(const char*, std::optional<Real>)>;

/// An array for each column, with NaN for what is absent.
template <class Item>
nb::dict columns(const std::vector<Item>& items, void (*describe)(const Item&, const Cell&)) {
    std::vector<std::pair<const char*, std::vector<double>>> table;
    describe({}, [&](const char* name, std::optional<Real> /*value*/) { table.push_back({name, {}}); });
    std::size_t next = 0;
    const Cell store = [&](const char* /*name*/, std::optional<Real> value) {
        table[next++ % table.size()].second.push_back(value ? static_cast<double>(*value)
                                                            : std::numeric_limits<double>::quiet_NaN());
    };
    for (const Item& item : items) describe(item, store);
    nb::dict result;
    for (auto& [name, values] : table) result[name] = array_of(std::move(values)).cast();
    return result;
}

inline void describe_optional(const std::optional<Parameters>& given, const Cell& cell) {
    const Parameters p = given.value_or(Parameters{});
    for (const auto& [name, value] : {std::pair{"mu", p.mu},
                                      {"g1", p.g1},
                                      {"gp", p.gp()},
                                      {"g2", p.g2},
                                      {"gs", p.gs},
                                      {"yt", p.yt},
                                      {"yb", p.yb},
                                      {"ytau", p.ytau},
                                      {"lam", p.lambda},
                                      {"mphi", p.mphi}}) {
        cell(name, given ? std::optional(value) : std::nullopt);
    }
    cell("v", p.v);
}

inline void describe_parameters(const Parameters& p, const Cell& cell) { describe_optional(p, cell); }

inline void describe_matched(const Matched& matched, const Cell& cell) {
    describe_parameters(matched.parameters, cell);
    const Masses& m = matched.masses;
    for (const auto& [name, value] :
         {std::pair{"alpha", matched.alpha}, {"mW", m.W}, {"mZ", m.Z}, {"mH", m.H}, {"mt", m.t}, {"mb", m.b}}) {
        cell(name, value);
    }
}

inline void describe_stability(const std::optional<Stability>& given, const Cell& cell) {
    const Stability blank;
    const Stability& s = given ? *given : blank;
    cell("lambda_zero_scale", s.lambda_zero_scale);
    cell("lambda_min", given ? std::optional(s.lambda_min) : std::nullopt);
    cell("lambda_min_scale", given ? std::optional(s.lambda_min_scale) : std::nullopt);
    cell("nonperturbative_scale", s.nonperturbative_scale);
    cell("critical_Mt", s.critical_Mt);
    cell("critical_Mt_scale", s.critical_Mt_scale);
    cell("critical_MH", s.critical_MH);
    cell("critical_MH_scale", s.critical_MH_scale);
    cell("log10_decay_rate", s.log10_decay_rate);
    cell("log10_expected_decays", s.log10_expected_decays);
    cell("log10_lifetime", s.log10_lifetime);
    cell("log10_lifetime_over_age", s.log10_lifetime_over_age);
    cell("sigmas_from_stability", s.sigmas_from_stability);
    cell("sigmas_with_theory", s.sigmas_with_theory);
}

inline void describe_boundary(const BoundaryPoint& point, const Cell& cell) {
    cell("MH", point.MH);
    cell("critical_Mt", point.critical_Mt);
    cell("critical_Mt_scale", point.critical_Mt_scale);
    cell("unstable_Mt", point.unstable_Mt);
}

/// Parameters that pass through Python on their way to the running keep all their digits: each number is the
/// sum of two doubles.
inline constexpr std::array carried{&Parameters::mu,   &Parameters::g1,     &Parameters::g2,
                                    &Parameters::gs,   &Parameters::yt,     &Parameters::yb,
                                    &Parameters::ytau, &Parameters::lambda, &Parameters::mphi};

inline Array packed(const std::vector<Matched>& points) {
    std::vector<double> cells;
    const auto add = [&](Real value) {
        cells.push_back(static_cast<double>(value));
        cells.push_back(static_cast<double>(value - cells.back()));
    };
    for (const Matched& point : points) {
        for (const auto member : carried) add(point.parameters.*member);
        add(point.parameters.v.value_or(0));
    }
    return array_of(std::move(cells));
}

inline std::vector<Parameters> unpacked(const Table& table) {
    if (table.shape(1) != 2 * (carried.size() + 1)) throw InvalidInput("these are not packed parameters");
    std::vector<Parameters> points(table.shape(0));
    const double* cell = table.data();
    const auto take = [&] {
        cell += 2;
        return static_cast<Real>(cell[-2]) + cell[-1];
    };
    for (Parameters& point : points) {
        for (const auto member : carried) point.*member = take();
        if (const Real v = take(); v != 0) point.v = v;
    }
    return points;
}

template <class... Values>
nb::dict record(const std::array<const char*, sizeof...(Values)>& names, const Values&... values) {
    nb::dict result;
    std::size_t next = 0;
    ((result[names[next++]] = nb::cast(values)), ...);
    return result;
}

inline nb::dict to_python(const Uncertainty& error) {
    return record({"quantity", "experimental", "theory", "shifts", "shares", "theory_parts"}, error.quantity,
                  error.experimental, error.theory, error.shifts, error.shares, error.theory_parts);
}

inline nb::dict to_python(const ErrorBudget& budget) {
    nb::list quantities;
    for (const Uncertainty& error : budget.quantities) quantities.append(to_python(error));
    return record({"quantities", "correlation", "notes"}, quantities, budget.correlation, budget.notes);
}

inline nb::dict to_python(const FitFormula& formula) {
    std::vector<std::tuple<std::string, Real, Real>> terms;
    terms.reserve(formula.terms.size());
    for (const auto& [input, centre, slope] : formula.terms) terms.emplace_back(input, centre, slope);
    return record({"quantity", "value", "terms", "accuracy", "theory"}, formula.quantity, formula.value, terms,
                  formula.accuracy, formula.theory);
}

/// What a result depends on, by the keys of read_settings(). A measured number comes as text, with all its digits.
inline nb::dict to_python(const Settings& settings) {
    nb::list measured;
    for (const NamedInput& input : named(settings.inputs, settings.errors))
        measured.append(nb::make_tuple(input.name, cli::exact_text(input.value), input.error, input.scheme));
    const auto pairs = [](const std::vector<Order>& orders) {
        nb::list list;
        for (const auto& [i, j] : orders) list.append(nb::make_tuple(i, j));
        return list;
    };
    const MatchingOptions& matching = settings.matching;
    const MatchingOrder order = resolved(matching.order);
    const RunningOptions& running = settings.running;
    const RgOrders& n = running.orders;
    const nb::dict for_matching = record({"ew_loops", "qcd_loops", "without", "with_", "alpha"}, order.ew_loops,
                                         order.qcd_loops, pairs(order.without), pairs(order.with),
                                         std::string(matching.alpha == AlphaMethod::Solve ? "solve" : "series"));
    const nb::dict for_running = record({"variant", "rg_loops", "generations", "tolerance"}, running.variants,
                                        std::vector{n.a1, n.a2, n.as, n.at, n.ab, n.atau, n.alam, n.mphi, n.v},
                                        running.generations, running.tolerance);
    std::vector<Real> scales;
    scales.reserve(settings.to.size());
    for (const Scale scale : settings.to) scales.push_back(scale.gev());
    return record(
        {"preset", "measured", "mu", "matching", "running", "start", "to", "uncertainty", "monte_carlo", "seed",
         "notes"},
        settings.preset.name, measured, matching.mu ? std::optional(cli::exact_text(matching.mu->gev())) : std::nullopt,
        for_matching, for_running,
        settings.start ? std::optional(columns(std::vector{*settings.start}, describe_parameters)) : std::nullopt,
        scales, settings.uncertainty, settings.monte_carlo, settings.seed, settings.notes);
}

}  // namespace matchrun::python
