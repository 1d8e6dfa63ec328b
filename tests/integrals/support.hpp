// What the tests and the benchmark of the integrals share.
#pragma once
#include <fmt/core.h>

#include <string>

#include "integrals/evaluator.hpp"
#include "integrals/names.hpp"
#include "support/table.hpp"

namespace matchrun::integrals {

/// A decimal number, to all the digits of Wide. An empty cell is 0.
inline Wide parse_wide(const std::string& text) {
    const std::size_t mark = text.find('e');
    int exponent = mark == std::string::npos ? 0 : std::stoi(text.substr(mark + 1));
    Wide digits = 0, power = 1;
    bool fraction = false;
    for (const char c : text.substr(0, mark)) {
        fraction = fraction || c == '.';
        if (c < '0' || c > '9') continue;
        digits = digits * 10 + (c - '0');
        if (fraction) --exponent;
    }
    for (int k = 0; k < std::abs(exponent); ++k) power *= 10;
    if (text.starts_with('-')) digits = -digits;
    return exponent < 0 ? digits / power : digits * power;
}

template <class R>
Request<R> request_of(const testing::Row& row) {
    const auto cell = [&](const char* column) { return static_cast<R>(parse_wide(row.text(column))); };
    return {kind_named(row.text("function")).value(),
            {cell("x"), cell("y"), cell("z"), cell("u"), cell("v")},
            cell("s")};
}

template <class To, class From>
Request<To> converted(const Request<From>& request) {
    Request<To> result{request.kind, {}, static_cast<To>(request.s)};
    for (int i = 0; i < 5; ++i) result.masses[i] = static_cast<To>(request.masses[i]);
    return result;
}

template <class R>
std::vector<Value<R>> evaluate(const std::vector<Request<R>>& requests, R Q2) {
    std::vector<Value<R>> values(requests.size());
    Batch<R>(requests).at_scale(Q2, values);
    return values;
}

template <class R>
Value<R> evaluate(const Request<R>& request, R Q2 = 1) {
    return evaluate(std::vector{request}, Q2)[0];
}

template <class R>
Complex<Wide> number(const Value<R>& value) {
    return {value.re, value.im};
}

template <class R>
double distance(const Value<R>& value, Complex<Wide> other) {
    return magnitude(abs(number(value) - other));
}

/// What errors are measured against: the larger of the value and the natural size.
template <class R>
double size_of(const Request<R>& request, const Value<R>& value) {
    return std::max(magnitude(natural_size(request)), magnitude(abs(number(value))));
}

template <class R>
std::string describe(const Request<R>& request) {
    std::string text(name_of(request.kind));
    for (int i = 0; i < mass_count(request.kind); ++i) {
        text += fmt::format("{}{:.17g}", i == 0 ? '(' : ',', static_cast<double>(request.masses[i]));
    }
    return text + fmt::format("; {:.17g})", static_cast<double>(request.s));
}

/// The integrals that the two-loop matching needs, for masses in GeV.
template <class R>
std::vector<Request<R>> matching_requests(R MW, R MZ, R MH, R Mt) {
    static const std::vector<testing::Row> rows = testing::read_table("integrals/matching.tsv");
    const std::map<std::string, R> squares{{"w", MW * MW}, {"z", MZ * MZ}, {"h", MH * MH}, {"t", Mt * Mt},
                                           {"b", R(24)},   {"0", R(0)},    {"", R(0)}};
    std::vector<Request<R>> requests;
    for (const testing::Row& row : rows) {
        const auto cell = [&](const char* column) { return squares.at(row.text(column)); };
        requests.push_back({kind_named(row.text("function")).value(),
                            {cell("x"), cell("y"), cell("z"), cell("u"), cell("v")},
                            cell("s")});
    }
    return requests;
}

}  // namespace matchrun::integrals
