#include "commands/errors.hpp"

#include <numeric>

#include "analysis/propagation.hpp"

namespace matchrun::commands {
namespace {

std::string error_text(std::optional<Real> error) { return io::rounded(error, error > 99 ? 4 : 2); }

Record record_of(const NamedValues& values) {
    Record fields;
    for (const auto& [name, value] : values) fields.push_back({name, value});
    return fields;
}

/// The places in the budget of those `values` that it has.
std::vector<std::size_t> places_of(const ErrorBudget& budget, const Record& values) {
    std::vector<std::size_t> places(values.empty() ? budget.quantities.size() : 0);
    std::iota(places.begin(), places.end(), 0);
    for (const auto& member : values) {
        const auto found = std::ranges::find(budget.quantities, member.key, &Uncertainty::quantity);
        if (found != budget.quantities.end()) places.push_back(found - budget.quantities.begin());
    }
    return places;
}

}  // namespace

Record further_results(const std::vector<std::pair<std::string, std::optional<Real>>>& results, const Record& shown) {
    Record further;
    for (const auto& [name, value] : results) {
        if (std::ranges::count(shown, name, &Field::key) == 0) further.push_back({name, value});
    }
    return further;
}

Record error_record(const ErrorBudget& budget, const Record& values, const sm::Problem& problem) {
    Record experimental, theory, shares, shifts, theory_parts, correlation;
    if (!values.empty() && values.front().key == "mu") experimental = theory = {{"mu", Real{0}}};
    const std::vector<std::size_t> places = places_of(budget, values);
    for (const std::size_t i : places) {
        const Uncertainty& error = budget.quantities[i];
        experimental.push_back({error.quantity, error.experimental});
        theory.push_back({error.quantity, error.theory});
        shares.push_back({error.quantity, record_of(error.shares)});
        shifts.push_back({error.quantity, record_of(error.shifts)});
        theory_parts.push_back({error.quantity, record_of(error.theory_parts)});
        Record row;
        for (const std::size_t j : places) row.push_back({budget.quantities[j].quantity, budget.correlation[i][j]});
        correlation.push_back({error.quantity, row});
    }
    const Record method{{"experimental", analysis::experimental_method(problem)},
                        {"theory", analysis::theory_method(problem)}};
    const Record uncertainty{{"experimental", experimental}, {"theory", theory}, {"shares", shares}, {"shifts", shifts},
                             {"theory_parts", theory_parts}, {"method", method}};
    return {{"uncertainty", uncertainty}, {"correlation", correlation}};
}

Record error_columns(const ErrorBudget& budget, const Record& values) {
    Record columns;
    for (const std::size_t i : places_of(budget, values)) {
        const Uncertainty& error = budget.quantities[i];
        columns.push_back({error.quantity + "_experimental", error.experimental});
        columns.push_back({error.quantity + "_theory", error.theory});
    }
    return columns;
}

Record covariance_record(const ErrorBudget& budget, const Record& values) {
    Record rows;
    const std::vector<std::size_t> places = places_of(budget, values);
    for (const std::size_t i : places) {
        Record row;
        for (const std::size_t j : places) {
            const std::optional<Real>&first = budget.quantities[i].experimental,
                  &second = budget.quantities[j].experimental;
            row.push_back({budget.quantities[j].quantity,
                           first && second ? *first * *second * budget.correlation[i][j].value_or(0) : Value()});
        }
        rows.push_back({budget.quantities[i].quantity, row});
    }
    return rows;
}

std::string error_table(const ErrorBudget& budget, const Record& values) {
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
        const Value& value = std::ranges::find(values, error.quantity, &Field::key)->value;
        rows.push_back(
            {error.quantity, rounded(value, 7), error_text(error.experimental), error_text(error.theory), text});
    }
    return io::aligned(rows);
}

std::string correlation_table(const ErrorBudget& budget) {
    std::vector<std::vector<std::string>> rows{{""}};
    for (std::size_t i = 0; i < budget.quantities.size(); ++i) {
        rows.front().push_back(fmt::format("{:>5}", budget.quantities[i].quantity));
        std::vector<std::string>& row = rows.emplace_back(1, budget.quantities[i].quantity);
        for (const std::optional<Real>& entry : budget.correlation[i])
            row.push_back(entry ? fmt::format("{:5.2f}", static_cast<double>(*entry)) : "    -");
    }
    return io::aligned(rows);
}

std::string method_text(const sm::Problem& problem) {
    return fmt::format("\nExperiment: {}.\nTheory: {}.\n", analysis::experimental_method(problem),
                       analysis::theory_method(problem));
}

}  // namespace matchrun::commands
