#include "evaluation/tabulated.hpp"

#include "evaluation/error_model.hpp"
#include "evaluation/integral_values.hpp"
#include "integrals/one_loop.hpp"

namespace matchrun::evaluation {
namespace {

using kernels::Node;
using math::spread;
using tables::LaneValue;

constexpr double epsilon = math::epsilon<double>();

Index scale_variable() {
    static const Index found = variable("Q2");
    return found;
}

std::optional<tables::Place> place_of(const Point& point) {
    static const auto variables = [] {
        std::array<Index, tables::mass_names.size()> all{};
        std::ranges::transform(tables::mass_names, all.begin(), variable);
        return all;
    }();
    tables::SquaredMasses masses;
    std::ranges::transform(variables, masses.begin(), [&](Index mass) { return point[mass]; });
    return tables::Place::of(masses, static_cast<double>(point[scale_variable()]));
}

std::vector<tables::Tables::Wanted> in_tables(const Plan& plan) {
    std::vector<tables::Tables::Wanted> wanted;
    for (const Plan::IntegralStep& step : plan.integrals()) {
        if (std::ranges::any_of(tables::data().entries[step.table], &tables::Entry::exists))
            wanted.push_back({step.table, step.slot});
    }
    return wanted;
}

}  // namespace

/// As the scalar evaluation. Whatever that treats specially is not finite here, and so is left to it.
class Tabulated::Evaluation {
public:
    Evaluation(const Tabulated& tabulated, const Plan& plan, std::span<const Point* const> points,
               std::span<const tables::Place> places)
        : plan_(plan),
          count_(points.size()),
          point_(kernels::catalogue().variables.size()),
          slots_(plan.steps().size()),
          hidden_im_(plan.steps().size()),
          coefficients_(plan.most_outputs()),
          sizes_(plan.most_outputs()) {
        for (const Index index : tabulated.variables_) {
            for (std::size_t lane = 0; lane < count_; ++lane) set(point_[index], lane, double((*points[lane])[index]));
        }
        tabulated.tables_.evaluate(places, slots_.data());
        for (std::size_t lane = 0; lane < count_; ++lane)
            add_other_integrals(tabulated.not_everywhere_, *points[lane], places[lane], lane);
    }

    MATCHRUN_INLINE void run() {
        for (std::size_t i = 0; const Plan::Step& step : plan_.steps()) {
            if (step.node->type == Node::Type::Kernel) {
                kernel(step, slots_[i], hidden_im_[i]);
            } else if (step.node->type == Node::Type::Complex) {
                const Index argument = *plan_.inputs(step);
                slots_[i] = slots_[argument];
                slots_[i].size += math::abs(slots_[i].im = hidden_im_[argument]);
            } else if (step.node->type != Node::Type::Integral) {
                function(step.node->type, slots_[*plan_.inputs(step)], slots_[i]);
            }
            ++i;
        }
    }

    [[nodiscard]] std::vector<Result> results(std::size_t lane) const {
        std::vector<Result> all(plan_.results().size(), {0, 0, unbounded});
        for (auto result = all.begin(); const Index index : plan_.results()) {
            const double im = (plan_.steps()[index].node->is_complex ? hidden_im_[index] : slots_[index].im)[lane];
            const double value = slots_[index].re[lane], error = slots_[index].error[lane];
            if (std::isfinite(value + im + error)) *result = {value, im, error};
            ++result;
        }
        return all;
    }

private:
    /// The lanes without a point of their own follow the first.
    static void set(Lanes& lanes, std::size_t lane, double x) {
        for (std::size_t other = lane; other < (lane == 0 ? lane_count : lane + 1); ++other) lanes[other] = x;
    }

    static void set(LaneValue& slot, std::size_t lane, const integrals::Value<double>& value) {
        slot.re[lane] = value.re;
        slot.im[lane] = value.im;
        slot.size[lane] = std::abs(value.re) + std::abs(value.im);
        slot.error[lane] = value.error;
    }

    void store(LaneValue& slot, std::size_t lane, const integrals::Value<double>& value) const {
        set(slot, lane, value);
        for (std::size_t idle = count_; lane == 0 && idle < lane_count; ++idle) set(slot, idle, value);
    }

    void add_other_integrals(std::span<const Plan::IntegralStep> steps, const Point& point, const tables::Place& place,
                             std::size_t lane) {
        const auto value_of = [&](Index index) { return static_cast<double>(point[index]); };
        std::vector<Plan::IntegralStep> by_series;
        for (const Plan::IntegralStep& step : steps) {
            if (place.has(step.table)) continue;
            std::optional<integrals::Value<double>> quick;
            if (const auto* kind = std::get_if<integrals::Kind>(&step.kind)) {
                quick =
                    integrals::quick_one_loop<double>(*kind, value_of(step.arguments[0]), value_of(step.arguments[1]),
                                                      value_of(step.arguments.back()), value_of(scale_variable()));
            }
            quick ? store(slots_[step.slot], lane, *quick) : by_series.push_back(step);
        }
        if (by_series.empty()) return;
        for (auto step = by_series.begin();
             const auto& [re, im, error] : SeriesIntegrals<Real>().at(by_series, point.values())) {
            const Real rounding = epsilon * (std::abs(re) + std::abs(im));
            store(slots_[step++->slot], lane, {double(re), double(im), double(error + rounding)});
        }
    }

    void function(Node::Type type, const LaneValue& argument, LaneValue& slot) const {
        for (std::size_t lane = 0; lane < count_; ++lane) {
            const auto [value, error] = function_of<double>(type, argument.re[lane], argument.error[lane], epsilon);
            store(slot, lane, {value, 0, error});
        }
    }

    MATCHRUN_INLINE Lanes error_near_poles(const kernels::Code& code) const {
        Lanes error{};
        const Index* terms = code.divided.data();
        for (int k = 0; k < code.denominators; ++k, terms += 1 + *terms) {
            const Lanes closeness = math::abs(coefficients_[code.terms + k]);
            const LaneMask is_close = closeness < close_to_zero;
            if (!math::any_of(is_close)) continue;
            Lanes size{};
            for (int i = 1; i <= *terms; ++i) size += sizes_[terms[i]];
            error += is_close ? size / math::larger(closeness, spread(1 / most_roundings)) : Lanes{};
        }
        return epsilon * error;
    }

    MATCHRUN_INLINE void kernel(const Plan::Step& step, LaneValue& slot, Lanes& hidden_im) {
        const Node& node = *step.node;
        const Index* inputs = plan_.inputs(step);
        const kernels::Code& code = *node.code;
        code(point_.data(), node.variables, coefficients_.data());
        Lanes sum{}, sum_im{}, total_size{}, total_error{};
        const Index* factors = code.factors.data();
        for (int term = 0; term < code.terms; ++term, factors += 1 + *factors) {
            Lanes re = coefficients_[term], im{}, size = math::abs(re), error{};
            if (*factors > 0) {
                const LaneValue& first = slots_[inputs[factors[1]]];
                im = re * first.im;
                re *= first.re;
                error = size * first.error;
                size *= first.size;
            }
            for (int i = 2; i <= *factors; ++i) {
                const LaneValue& factor = slots_[inputs[factors[i]]];
                const Lanes product = re * factor.re - im * factor.im;
                im = re * factor.im + im * factor.re;
                re = product;
                error = error * factor.size + size * factor.error;
                size *= factor.size;
            }
            sum += re;
            sum_im += im;
            total_size += sizes_[term] = size;
            total_error += error;
        }
        total_error += roundings_per_term * epsilon * total_size;
        if (code.denominators > 0)
            total_error += error_near_poles(code) * (step.has_three_loops ? caution_at_three_loops : 1);
        slot = {sum, Lanes{}, math::abs(sum), total_error};
        hidden_im = sum_im;
        const Index* subject = inputs + node.inputs.size();
        for (const kernels::Condition& condition : node.conditions) {
            for (std::size_t lane = 0; lane < count_; ++lane) {
                if (!holds<double>(condition, slots_[*subject].re[lane])) slot.error[lane] = unbounded;
            }
            ++subject;
        }
    }

    const Plan& plan_;
    std::size_t count_;
    Scratch<Lanes> point_;
    Scratch<LaneValue> slots_;
    Scratch<Lanes> hidden_im_, coefficients_;
    Scratch<Lanes> sizes_;  ///< of the terms of the kernel at hand
};

Tabulated::Tabulated(const Plan& plan) : tables_(in_tables(plan)) {
    std::vector<bool> is_read(kernels::catalogue().variables.size());
    for (const Plan::Step& step : plan.steps()) {
        for (const Index index : step.node->variables) is_read[index] = true;
    }
    for (std::size_t index = 0; index < is_read.size(); ++index) {
        if (is_read[index]) variables_.push_back(static_cast<Index>(index));
    }
    const auto is_limited = [](const tables::Entry& entry) { return !entry.exists || entry.has_bottom; };
    for (const Plan::IntegralStep& step : plan.integrals()) {
        if (std::ranges::any_of(tables::data().entries[step.table], is_limited)) not_everywhere_.push_back(step);
    }
}

auto Tabulated::at(const Plan& plan, std::span<const Point> points) const
    -> std::array<std::vector<Result>, lane_count> {
    std::array<const Point*, lane_count> inside{};
    std::array<tables::Place, lane_count> places;
    std::size_t count = 0;
    for (const Point& point : points) {
        if (const std::optional<tables::Place> place = place_of(point)) {
            places.at(count) = *place;
            inside[count++] = &point;
        }
    }
    std::array<std::vector<Result>, lane_count> results;
    if (count == 0) return results;
    Evaluation evaluation(*this, plan, {inside.data(), count}, {places.data(), count});
    in_lanes<&Evaluation::run>(evaluation);
    for (std::size_t lane = 0; lane < count; ++lane) results[inside[lane] - points.data()] = evaluation.results(lane);
    return results;
}

}  // namespace matchrun::evaluation
