// The library's values as NumPy arrays and plain Python objects, and back.
#pragma once
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <future>

#include "commands/command.hpp"
#include "core/decimal.hpp"

namespace matchrun::python {

namespace nb = nanobind;

using Words = std::vector<std::string>;
using Numbers = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

/// Parameters that wait in Python for their running, with all their digits.
struct States {
    std::vector<theory::State> list;
};

template <class Action>
auto unlocked(const Action& action) {
    const nb::gil_scoped_release released;
    return action();
}

/// Calls action(request) without the GIL. Ctrl-C ends a Monte Carlo run at its next sample.
template <class Action>
auto interruptible(io::Request request, const Action& action) {
    if (request.problem.samples == 0) return unlocked([&] { return action(request); });
    struct Interrupted : std::exception {};
    std::atomic<bool> stop = false;
    request.problem.checkpoint = [&] {
        if (stop) throw Interrupted();
    };
    // Only this thread sees signals. If it shared the work, it could be left waiting for the others.
    auto result = std::async(std::launch::async, [&] { return action(request); });
    while (unlocked([&] { return result.wait_for(std::chrono::milliseconds(20)); }) != std::future_status::ready) {
        if (PyErr_CheckSignals() == 0) continue;
        stop = true;
        unlocked([&] { result.wait(); });
        throw nb::python_error();
    }
    return result.get();
}

/// The number that Python prints for `value`, so that 172.57 means the same as on the command line.
inline Real as_written(double value) {
    Real result = value;
    return read_decimal(fmt::format("{}", value), result) == std::errc() ? result : Real(value);
}

inline std::vector<Scale> scales_of(const Numbers& values) {
    std::vector<Scale> scales;
    scales.reserve(values.size());
    for (const double value : std::span(values.data(), values.size())) scales.emplace_back(as_written(value));
    return scales;
}

/// An array with a row for each quantity and a column for each point. It starts as NaN.
class Columns {
public:
    Columns(std::size_t quantities, std::size_t points)
        : points_(points), quantities_(quantities), cells_(points * quantities, NAN) {}

    /// Takes the values of one point in turn. Threads may fill different points.
    auto filler(std::size_t point) {
        return [this, next = point](Real value) mutable {
            cells_[std::exchange(next, next + points_)] = static_cast<double>(value);
        };
    }

    void fill(std::size_t point, const theory::Theory& theory, theory::Selector selected, Real mu, const Real* values) {
        auto add = filler(point);
        theory::for_each_column(theory, selected, mu, values,
                                [&](const theory::Quantity& /*quantity*/, Real value) { add(value); });
    }

    nb::object array() && {
        auto* kept = new std::vector<double>(std::move(cells_));
        const nb::capsule owner(kept, [](void* data) noexcept { delete static_cast<std::vector<double>*>(data); });
        return nb::ndarray<nb::numpy, double>(kept->data(), {quantities_, points_}, owner).cast();
    }

private:
    std::size_t points_, quantities_;
    std::vector<double> cells_;
};

/// A message may quote a file that is not UTF-8.
inline nb::object to_python(const std::string& text) {
    return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

inline nb::object to_python(const io::Value& value) {
    if (const auto* fields = value.as<io::Record>()) {
        nb::dict members;
        for (const io::Field& field : *fields) members[field.key.c_str()] = to_python(field.value);
        return members;
    }
    if (const auto* items = value.as<io::Value::List>()) {
        nb::list list;
        for (const io::Value& item : *items) list.append(to_python(item));
        return list;
    }
    if (const auto* text = value.as<std::string>()) return to_python(*text);
    if (const auto* number = value.as<Real>()) return nb::float_(static_cast<double>(*number));
    if (const auto* integer = value.as<int>()) return nb::int_(*integer);
    return value.is_absent() ? nb::none() : nb::object(nb::bool_(*value.as<bool>()));
}

/// Pairs of a kind and a text.
inline nb::list to_python(const std::vector<Notes>& groups) {
    nb::list list;
    for (const Notes& notes : groups) {
        for (const auto& [kind, text] : notes) list.append(nb::make_tuple(name_of(kind), to_python(text)));
    }
    return list;
}

inline nb::list to_python(const Notes& notes) { return to_python(std::vector{notes}); }

/// What a matching gives beside the parameters.
inline std::vector<const theory::Quantity*> derived_quantities() {
    return io::operator+(theory::group_of(sm::theory(), "couplings"), theory::group_of(sm::theory(), "masses"));
}

/// The functions that take arrays.
void define_batches(nb::module_& module);

}  // namespace matchrun::python
