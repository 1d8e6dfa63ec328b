#include "analysis/propagation.hpp"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include <matchrun/qcd.hpp>

#include "core/checks.hpp"
#include "core/parallel.hpp"
#include "standard_model/decoupling.hpp"

namespace matchrun::analysis {
namespace {

/// The first order left out is taken as this part of the last one kept. In the series at hand, successive
/// terms fall by factors between 2 and 8.
constexpr Real next_order_fraction = 1.0L / 3;

/// A varied point may lie where no result exists.
Values attempt(const Model& model, const Problem& problem, std::size_t count) {
    if (problem.checkpoint) problem.checkpoint();
    try {
        return model(problem);
    } catch (const Error&) {
        return Values(count);
    }
}

void add_linear_errors(const Problem& problem, const Model& model, const Values& central,
                       std::vector<Uncertainty>& errors) {
    const std::vector<NamedInput> inputs = uncertain_inputs(problem);
    std::vector<NamedInput> varied = inputs;
    std::erase_if(varied, [](const NamedInput& input) { return input.error == 0; });
    std::vector<Values> slope = slopes(problem, varied, model, central);
    for (std::size_t k = 0; k < inputs.size(); ++k) {
        if (inputs[k].error == 0) slope.emplace(slope.begin() + k, central.size(), 0);
    }
    for (std::size_t i = 0; i < errors.size(); ++i) {
        if (!central[i] || std::ranges::any_of(slope, [i](const Values& of) { return !of[i]; })) continue;
        Real variance = 0;
        for (std::size_t k = 0; k < inputs.size(); ++k) {
            const Real shift = *slope[k][i] * inputs[k].error;
            errors[i].shifts.emplace_back(inputs[k].name, shift);
            variance += shift * shift;
        }
        errors[i].experimental = std::sqrt(variance);
        for (const auto& [name, shift] : errors[i].shifts)
            errors[i].shares.emplace_back(name, variance > 0 ? shift * shift / variance : 0);
    }
}

Problem matched_at(Problem problem, Real factor) {
    const Scale from = matching_scale(problem).scale;
    problem.matching.mu = Scale(from.gev() * factor);
    if (const sm::Input& given = sm::known().alphas_mu; problem.inputs.has(given)) {
        problem.inputs = with_top_pole_mass(problem.inputs,
                                            {.order = problem.matching.order, .method = problem.matching.method}, from);
        const QcdOptions options{.variants = problem.matching.variants};
        problem.inputs.set(given,
                           run_alphas({problem.inputs[given], from, 6}, *problem.matching.mu, {}, options).alphas);
    }
    return problem;
}

std::vector<std::pair<std::string, Problem>> theory_variations(const Problem& problem) {
    std::vector<std::pair<std::string, Problem>> varied{{"scale", matched_at(problem, 0.5L)},
                                                        {"scale", matched_at(problem, 2)}};
    const MatchingOrder order = problem.order();
    varied.emplace_back("ew_order", problem).second.matching.order.ew_loops = std::max(*order.ew_loops - 1, 0);
    varied.emplace_back("qcd_order", problem).second.matching.order.qcd_loops = std::max(*order.qcd_loops - 1, 0);
    for (int& loops : varied.emplace_back("rg_order", problem).second.running.orders) loops -= loops > 1 ? 1 : 0;
    if (problem.model) {
        int& loops = varied.emplace_back("model_order", problem).second.model->loops;
        loops -= loops > 1 ? 1 : 0;
        for (const Real shift : {0.5L, 2.0L})
            varied.emplace_back("model_step", problem).second.model->step_shift = shift;
    }
    if (problem.matching.method == Method::Paper) return varied;
    varied.emplace_back("missing", problem).second.adds_missing_terms = true;
    if (problem.start) return varied;
    const low::Quoted quoted = sm::quoted_masses(problem.inputs, problem.matching);
    const auto doubled = [&](std::size_t level) { return Scale(2 * quoted.threshold(level)); };
    varied.emplace_back("thresholds", problem).second.matching.thresholds = {doubled(0), doubled(1), doubled(2)};
    sm::Measurements& hadrons = varied.emplace_back("hadrons", problem).second.inputs;
    hadrons.hadronic_factor = 2;
    *hadrons.values[sm::known().delta_alpha_had.row] += theory::named(sm::theory().constants, "hadronic_doubt").value;
    return varied;
}

void add_theory_errors(const Problem& problem, const Model& model, const Values& central,
                       std::vector<Uncertainty>& errors) {
    const auto variations = theory_variations(problem);
    std::vector<Values> varied(variations.size());
    in_parallel(varied.size(),
                [&](std::size_t k) { varied[k] = attempt(model, variations[k].second, central.size()); });
    for (std::size_t i = 0; i < errors.size(); ++i) {
        if (!central[i] || std::ranges::any_of(varied, [i](const Values& of) { return !of[i]; })) continue;
        NamedValues& parts = errors[i].theory_parts;
        for (std::size_t k = 0; k < variations.size(); ++k) {
            if (parts.empty() || parts.back().first != variations[k].first) parts.emplace_back(variations[k].first, 0);
            parts.back().second = std::max(parts.back().second, std::abs(*varied[k][i] - *central[i]));
        }
        Real orders = 0, missing = 0, step = 0;
        for (const auto& [name, change] : std::span(parts).subspan(1)) {
            Real& sum = name.ends_with("_order") ? orders : (name == "model_step" ? step : missing);
            sum = std::hypot(sum, change);
        }
        // The first three estimate the same terms, so they are not added.
        errors[i].theory = std::hypot(std::max({parts.front().second, next_order_fraction * orders, missing}), step);
    }
}

/// Of two quantities, over the samples that have both. Welford's update.
struct Covariance {
    int count = 0;
    Real mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0;

    void add(Real x, Real y) {
        const Real dx = x - mean_x;
        const Real dy = y - mean_y;
        ++count;
        mean_x += dx / count;
        mean_y += dy / count;
        xx += dx * (x - mean_x);
        yy += dy * (y - mean_y);
        xy += dx * (y - mean_y);
    }
};

/// Entry i * width + j pairs value i with the j-th of its group. The draws are serial, so the result does not
/// depend on the number of threads.
std::vector<Covariance> sample(const Problem& problem, const Model& model, std::size_t count, std::size_t width) {
    constexpr int block = 256;
    const std::vector<NamedInput> inputs = uncertain_inputs(problem);
    const std::unique_ptr<gsl_rng, void (*)(gsl_rng*)> random(gsl_rng_alloc(gsl_rng_mt19937), gsl_rng_free);
    // GSL replaces 0 by 4357, and then takes the lower 32 bits. So 2^32 gives the twister's own stream for 0.
    gsl_rng_set(random.get(), problem.seed == 0 ? 1UL << 32 : static_cast<unsigned long>(problem.seed));
    std::vector<Covariance> pairs(count * width);
    for (int done = 0; done < problem.samples; done += block) {
        std::vector<Problem> drawn(std::min(block, problem.samples - done), problem);
        for (Problem& point : drawn) {
            for (const NamedInput& input : inputs) {
                point.inputs.set(*sm::variable_named(input.name),
                                 input.value + input.error * gsl_ran_ugaussian(random.get()));
            }
        }
        for (const Values& values : model(drawn, [&](const Error& /*cause*/) { return Values(count); })) {
            for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
                const std::size_t i = pair / width;
                const std::size_t j = i - i % width + pair % width;
                if (values[i] && values[j]) pairs[pair].add(*values[i], *values[j]);
            }
        }
    }
    return pairs;
}

std::optional<Real> correlation(Real xy, Real xx, Real yy) {
    if (xx <= 0 || yy <= 0) return std::nullopt;
    return xy == xx && xy == yy ? 1 : std::clamp<Real>(xy / std::sqrt(xx * yy), -1, 1);
}

std::optional<Real> linear_correlation(const Uncertainty& x, const Uncertainty& y) {
    if (!x.experimental || !y.experimental) return std::nullopt;
    const auto dot = [](const Uncertainty& a, const Uncertainty& b) {
        Real sum = 0;
        for (std::size_t k = 0; k < a.shifts.size(); ++k) sum += a.shifts[k].second * b.shifts[k].second;
        return sum;
    };
    return correlation(dot(x, y), dot(x, x), dot(y, y));
}

void use_samples(const Covariance& own, int samples, Uncertainty& error, std::vector<std::string>& notes) {
    error.experimental = own.count > 1 ? std::optional(std::sqrt(own.xx / (own.count - 1))) : std::nullopt;
    if (own.count == samples) return;
    notes.push_back(fmt::format("{} exists in only {} of the {} samples; its error is the spread of those",
                                error.quantity, own.count, samples));
}

}  // namespace

std::vector<NamedInput> uncertain_inputs(const Problem& problem) {
    if (problem.start) return {};
    std::vector<NamedInput> inputs = problem.named_inputs();
    for (const NamedInput& input : inputs) require_non_negative("the error of " + input.name, input.error);
    std::erase_if(inputs, [](const NamedInput& input) {
        return input.value == 0 && (input.error == 0 || sm::variable_named(input.name)->unit == "GeV");
    });
    return inputs;
}

Problem prepared_for_variation(Problem problem, std::string_view purpose) {
    if (problem.start)
        throw InvalidInput(
            fmt::format("{} needs measured inputs, and start replaces them; leave out one of the two", purpose));
    const auto [scale, follows_top] = matching_scale(problem);
    problem.matching.mu = follows_top ? std::nullopt : std::optional(scale);
    return problem;
}

std::vector<Values> Model::operator()(std::span<const Problem> problems,
                                      const std::function<Values(const Error&)>& otherwise) const {
    std::vector<Values> found(problems.size());
    if (problems.empty()) return found;
    std::optional<sm::Matcher> matcher;
    if (of_matched_) matcher.emplace(problems.front().matching);
    in_groups(problems.size(), [&](std::size_t first, std::size_t count) {
        const std::span group = problems.subspan(first, count);
        auto tasks = matcher ? match_together(*matcher, group) : std::vector<sm::MatchTask>{};
        for (std::size_t i = 0; i < count; ++i) {
            if (group[i].checkpoint) group[i].checkpoint();
            try {
                found[first + i] = matcher ? of_matched_(group[i], group[i].matched(tasks[i])) : of_problem_(group[i]);
            } catch (const Error& cause) {
                found[first + i] = otherwise(cause);
            }
        }
    });
    return found;
}

std::vector<Values> slopes(const Problem& problem, const std::vector<NamedInput>& inputs, const Model& model,
                           const Values& central) {
    const auto step_of = [](const NamedInput& input) { return 2e-4L * (input.value != 0 ? input.value : input.error); };
    std::vector<Problem> varied;
    for (const NamedInput& input : inputs) {
        for (const int sign : {1, -1})
            varied.emplace_back(problem).inputs.set(*sm::variable_named(input.name),
                                                    input.value + sign * step_of(input));
    }
    const std::vector<Values> values = model(varied, [&](const Error& /*cause*/) { return Values(central.size()); });
    std::vector<Values> found(inputs.size(), Values(central.size()));
    for (std::size_t k = 0; k < inputs.size(); ++k) {
        const Values &above = values[2 * k], &below = values[2 * k + 1];
        for (std::size_t i = 0; i < central.size(); ++i) {
            if (!central[i] || (!above[i] && !below[i])) continue;
            found[k][i] = (above[i].value_or(*central[i]) - below[i].value_or(*central[i])) /
                          ((above[i] && below[i] ? 2 : 1) * step_of(inputs[k]));
        }
    }
    return found;
}

std::vector<Jacobian> differentiate(const Problem& problem, const std::vector<std::string>& names, const Model& model) {
    const Values central = model(problem);
    const std::vector<NamedInput> inputs = uncertain_inputs(problem);
    const std::vector<Values> columns = slopes(problem, inputs, model, central);
    Jacobian empty{names, std::vector<std::string>(inputs.size()), {}};
    std::ranges::transform(inputs, empty.inputs.begin(), &NamedInput::name);
    std::vector<Jacobian> all(central.size() / names.size(), empty);
    for (std::size_t i = 0; i < central.size(); ++i) {
        Values& row = all[i / names.size()].derivatives.emplace_back();
        for (const Values& column : columns) row.push_back(column[i]);
    }
    return all;
}

std::vector<ErrorBudget> propagate(const Problem& problem, const std::vector<std::string>& names, const Model& model) {
    if (problem.samples != 0) require_within("monte_carlo", problem.samples, 2, most_samples);
    const Values central = model(problem);
    const std::size_t width = names.size();
    std::vector<Uncertainty> errors;
    errors.reserve(central.size());
    for (std::size_t i = 0; i < central.size(); ++i) errors.push_back({names[i % width]});
    add_linear_errors(problem, model, central, errors);
    add_theory_errors(problem, model, central, errors);
    const bool sampled = problem.samples > 0;
    const auto pairs = sampled ? sample(problem, model, central.size(), width) : std::vector<Covariance>{};

    std::vector<ErrorBudget> budgets(central.size() / width);
    for (std::size_t i = 0; i < central.size(); ++i) {
        ErrorBudget& budget = budgets[i / width];
        Uncertainty& error = budget.quantities.emplace_back(errors[i]);
        Values& row = budget.correlation.emplace_back(width);
        if (!central[i]) continue;
        for (std::size_t j = 0, other = i - i % width; j < width; ++j, ++other) {
            if (!central[other]) continue;
            const Covariance* pair = sampled ? &pairs[i * width + j] : nullptr;
            row[j] = sampled ? correlation(pair->xy, pair->xx, pair->yy) : linear_correlation(errors[i], errors[other]);
        }
        if (sampled) use_samples(pairs[i * width + i % width], problem.samples, error, budget.notes);
        if (!error.theory || !error.experimental) {
            budget.notes.push_back(
                fmt::format("{} lacks an error, since it does not exist at one of the varied points", error.quantity));
        }
    }
    return budgets;
}

}  // namespace matchrun::analysis
