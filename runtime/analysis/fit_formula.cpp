#include <numeric>

#include "analysis/propagation.hpp"
#include "core/checks.hpp"

namespace matchrun::analysis {
namespace {

/// A term is left out if it stays below this part of the largest one.
constexpr Real negligible = 1e-3L;

std::vector<NamedInput> range_of(const Problem& problem) {
    std::vector<NamedInput> range = uncertain_inputs(problem);
    for (NamedInput& input : range) input.error *= 3;
    return range;
}

std::vector<std::pair<std::size_t, std::size_t>> pairs_of_faces(std::size_t inputs) {
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t second = 2; second < 2 * inputs; ++second) {
        for (std::size_t first = 0; first < second - second % 2; ++first) pairs.emplace_back(first, second);
    }
    return pairs;
}

/// With more inputs than this, the corners of the range are too many, and pairs of inputs stand for them.
constexpr std::size_t most_for_corners = 8;

/// As each input's distance from its centre: the centres of the two faces across each input; and then the corners, or
/// for each pair of inputs the centres of its four edges.
std::vector<std::vector<Real>> edges_of(const std::vector<NamedInput>& range) {
    std::vector<std::vector<Real>> edges;
    for (std::size_t k = 0; k < range.size(); ++k) {
        for (const int sign : {-1, 1}) edges.emplace_back(range.size(), 0)[k] = sign * range[k].error;
    }
    if (range.size() > most_for_corners) {
        for (const auto& [first, second] : pairs_of_faces(range.size())) {
            edges.push_back(std::vector(edges[first]));
            edges.back()[second / 2] = edges[second][second / 2];
        }
        return edges;
    }
    for (unsigned corner = 0; corner < 1U << range.size(); ++corner) {
        std::vector<Real>& offsets = edges.emplace_back();
        for (std::size_t k = 0; k < range.size(); ++k)
            offsets.push_back((corner >> k & 1U) != 0 ? range[k].error : -range[k].error);
    }
    return edges;
}

/// A bound on the deviation at any corner, from those at the edges: each input's worst, and what each pair adds.
Real sum_of_worst(const std::vector<Real>& deviations, std::size_t inputs) {
    std::vector<Real> worst(inputs * inputs);
    const auto note = [&](std::size_t first, std::size_t second, Real deviation) {
        Real& entry = worst[first / 2 * inputs + second / 2];
        entry = std::max(entry, std::abs(deviation));
    };
    std::size_t edge = 0;
    for (; edge < 2 * inputs; ++edge) note(edge, edge, deviations[edge]);
    for (const auto& [first, second] : pairs_of_faces(inputs))
        note(first, second, deviations[edge++] - deviations[first] - deviations[second]);
    return std::accumulate(worst.begin(), worst.end(), Real{0});
}

class Fitter {
public:
    Fitter(const Problem& problem, const Model& model)
        : range_(range_of(problem)),
          central_(model(problem)),
          edges_(edges_of(range_)),
          slopes_(slopes(problem, range_, model, central_)) {
        std::vector<Problem> varied(edges_.size(), problem);
        for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
            for (std::size_t k = 0; k < range_.size(); ++k)
                varied[edge].inputs.set(*sm::variable_named(range_[k].name), range_[k].value + edges_[edge][k]);
        }
        at_edges_ = model(varied, [](const Error& error) -> Values {
            throw NoResult(
                fmt::format("no formula holds over three standard deviations, since there {}", error.what()));
        });
    }

    /// Nothing if the quantity is switched off, or does not exist all through the range.
    [[nodiscard]] std::optional<FitFormula> formula(std::size_t i, const Uncertainty& error) const {
        const auto lacks = [i](const Values& values) { return !values[i]; };
        if (central_[i].value_or(0) == 0 || std::ranges::any_of(slopes_, lacks) ||
            std::ranges::any_of(at_edges_, lacks))
            return std::nullopt;
        const auto effect = [&](std::size_t k) { return std::abs(*slopes_[k][i]) * range_[k].error; };
        std::vector<std::size_t> kept(range_.size());
        for (std::size_t k = 0; k < kept.size(); ++k) kept[k] = k;
        std::ranges::sort(kept, std::greater{}, effect);
        const Real largest = effect(kept.front());
        std::erase_if(kept, [&](std::size_t k) { return effect(k) <= negligible * largest; });

        FitFormula fit{error.quantity, *central_[i], {}, 0, error.theory};
        for (const std::size_t k : kept) fit.terms.push_back({range_[k].name, range_[k].value, *slopes_[k][i]});
        std::vector<Real> deviations(edges_.size());
        for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
            Real linear = fit.value;
            for (const std::size_t k : kept) linear += *slopes_[k][i] * edges_[edge][k];
            fit.accuracy = std::max(fit.accuracy, std::abs(deviations[edge] = linear - *at_edges_[edge][i]));
        }
        if (range_.size() > most_for_corners) fit.accuracy = sum_of_worst(deviations, range_.size());
        return fit;
    }

private:
    std::vector<NamedInput> range_;
    Values central_;
    std::vector<std::vector<Real>> edges_;
    std::vector<Values> slopes_;
    std::vector<Values> at_edges_;
};

}  // namespace

FitFormulas fit_formulas(const Problem& problem, std::optional<Scale> at, Notes& notes) {
    Problem base = prepared_for_variation(problem, "a fit formula");
    base.samples = 0;
    const std::vector<Scale> scales = at ? std::vector{*at} : std::vector<Scale>{};
    const ErrorBudget budget = uncertainties(base, scales).front();
    const Fitter fitter(base, parameter_model(scales, problem));

    static_cast<void>(base.starting_state(notes));
    FitFormulas fit{{}, {}, range_of(base), {}};
    if (const std::optional<Scale> mu = at ? at : base.matching.mu) fit.mu = mu->gev();
    for (std::size_t i = 0; i < budget.quantities.size(); ++i) {
        if (const auto formula = fitter.formula(i, budget.quantities[i])) fit.formulas.push_back(*formula);
    }
    return fit;
}

}  // namespace matchrun::analysis
