// What the tests and the benchmark of the integrals share.
#pragma once
#include <string>

#include "integrals/evaluator.hpp"
#include "integrals/names.hpp"
#include "support/table.hpp"

namespace matchrun::integrals {

/// An empty cell is 0.
inline Wide parse_wide(const std::string& text) { return text.empty() ? Wide(0) : Wide::parse(text.c_str()); }

template <class R>
Request<R> request_of(const testing::Row& row) {
    const auto cell = [&](const char* column) { return static_cast<R>(parse_wide(row.text(column))); };
    return {
        kind_named(row.text("function")).value(), {cell("x"), cell("y"), cell("z"), cell("u"), cell("v")}, cell("s")};
}

template <class R>
std::vector<Value<R>> values_of(const std::vector<Request<R>>& requests, R Q2) {
    std::vector<Value<R>> values(requests.size());
    Batch<R>(requests).at_scale(Q2, values);
    return values;
}

template <class R>
Value<R> value_of(const Request<R>& request, R Q2 = 1) {
    return values_of(std::vector{request}, Q2)[0];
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

/// The integrals that the two-loop matching needs, for these squared masses.
template <class R>
std::vector<Request<R>> matching_requests(R w, R z, R h, R t) {
    static const std::vector<testing::Row> rows = testing::read_table("integrals/matching.tsv");
    const std::map<std::string, R> squares{{"w", w},           {"z", z},    {"h", h},  {"t", t},
                                           {"b", t / R(1024)}, {"0", R(0)}, {"", R(0)}};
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
