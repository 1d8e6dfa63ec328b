#include "interfaces/cli/parameter_output.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "interfaces/cli/report.hpp"

namespace matchrun::cli {
namespace {

Json::Object object_of(const NamedValues& values) { return {values.begin(), values.end()}; }

std::string error_text(std::optional<Real> error) { return rounded(error, error > 99 ? 4 : 2); }

/// The places in the budget of those `values` that it has.
std::vector<std::size_t> places_of(const ErrorBudget& budget, const Json::Object& values) {
    std::vector<std::size_t> places;
    for (const auto& member : values) {
        const auto found = std::ranges::find(budget.quantities, member.first, &Uncertainty::quantity);
        if (found != budget.quantities.end()) places.push_back(found - budget.quantities.begin());
    }
    return places;
}

}  // namespace

Json::Object to_json(const Parameters& p) {
    return {{"mu", p.mu}, {"g1", p.g1},     {"gp", p.gp()},       {"g2", p.g2},     {"gs", p.gs}, {"yt", p.yt},
            {"yb", p.yb}, {"ytau", p.ytau}, {"lambda", p.lambda}, {"mphi", p.mphi}, {"v", p.v}};
}

std::string explained(const Json::Object& members) {
    const std::map<std::string, std::string> meanings{{"g1", "U(1), normalised for unification: sqrt(5/3) g'"},
                                                      {"gp", "U(1): g'"},
                                                      {"g2", "SU(2)"},
                                                      {"gs", "SU(3), 6 flavours"},
                                                      {"yt", "top Yukawa coupling"},
                                                      {"yb", "bottom Yukawa coupling"},
                                                      {"ytau", "tau Yukawa coupling"},
                                                      {"lambda", "V = -mphi^2/2 |phi|^2 + lambda |phi|^4"},
                                                      {"v", "GeV, tree-level minimum"},
                                                      {"alpha", "fine-structure constant"},
                                                      {"GF", "GeV^-2"}};
    std::vector<std::vector<std::string>> rows;
    rows.reserve(members.size());
    for (const auto& [key, value] : members) {
        rows.push_back({key, rounded(value, 10), meanings.contains(key) ? meanings.at(key) : "GeV"});
    }
    return aligned(rows);
}

Json::Object to_json(const ErrorBudget& budget, const Json::Object& values, const Settings& settings) {
    Json::Object experimental, theory, shares, shifts, theory_parts, correlation;
    if (values.front().first == "mu") experimental = theory = {{"mu", Real{0}}};
    const std::vector<std::size_t> places = places_of(budget, values);
    for (const std::size_t i : places) {
        const Uncertainty& error = budget.quantities[i];
        experimental.emplace_back(error.quantity, error.experimental);
        theory.emplace_back(error.quantity, error.theory);
        shares.emplace_back(error.quantity, object_of(error.shares));
        shifts.emplace_back(error.quantity, object_of(error.shifts));
        theory_parts.emplace_back(error.quantity, object_of(error.theory_parts));
        Json::Object row;
        for (const std::size_t j : places) row.emplace_back(budget.quantities[j].quantity, budget.correlation[i][j]);
        correlation.emplace_back(error.quantity, row);
    }
    const Json::Object method{{"experimental", experimental_method(settings)}, {"theory", theory_method()}};
    const Json::Object uncertainty{
        {"experimental", experimental}, {"theory", theory}, {"shares", shares}, {"shifts", shifts},
        {"theory_parts", theory_parts}, {"method", method}};
    return {{"uncertainty", uncertainty}, {"correlation", correlation}};
}

Json::Object error_columns(const ErrorBudget& budget, const Json::Object& values) {
    Json::Object columns;
    for (const std::size_t i : places_of(budget, values)) {
        const Uncertainty& error = budget.quantities[i];
        columns.emplace_back(error.quantity + "_experimental", error.experimental);
        columns.emplace_back(error.quantity + "_theory", error.theory);
    }
    return columns;
}

std::string error_table(const ErrorBudget& budget, const Json::Object& values) {
    std::vector<std::vector<std::string>> rows{
        {"", "value", "experiment", "theory", "shares of the experimental variance"}};
    for (const std::size_t i : places_of(budget, values)) {
        const Uncertainty& error = budget.quantities[i];
        if (!error.experimental && !error.theory) continue;
        NamedValues shares = error.shares;
        std::ranges::sort(shares, std::greater{}, &NamedValues::value_type::second);
        std::string text;
        for (const auto& [input, share] : shares) {
            if (share >= 0.005L) text += fmt::format("{}{} {:.0f}%", text.empty() ? "" : ", ", input, 100 * share);
        }
        const Json& value = std::ranges::find(values, error.quantity, &Json::Object::value_type::first)->second;
        rows.push_back(
            {error.quantity, rounded(value, 7), error_text(error.experimental), error_text(error.theory), text});
    }
    return aligned(rows);
}

std::string correlation_table(const ErrorBudget& budget) {
    std::vector<std::vector<std::string>> rows{{""}};
    for (std::size_t i = 0; i < budget.quantities.size(); ++i) {
        rows.front().push_back(fmt::format("{:>5}", budget.quantities[i].quantity));
        std::vector<std::string>& row = rows.emplace_back(1, budget.quantities[i].quantity);
        for (const std::optional<Real>& entry : budget.correlation[i])
            row.push_back(entry ? fmt::format("{:5.2f}", static_cast<double>(*entry)) : "    -");
    }
    return aligned(rows);
}

std::string method_text(const Settings& settings) {
    return fmt::format("\nExperiment: {}.\nTheory: {}.\n", experimental_method(settings), theory_method());
}

}  // namespace matchrun::cli
