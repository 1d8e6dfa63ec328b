#include "evaluation/tabulated.hpp"

#include "evaluation/error_model.hpp"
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

tables::Place place_of(const Point& point) {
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

template <class T>
integrals::Value<double> narrowed(const integrals::Value<T>& value) {
    const auto re = static_cast<double>(value.re), im = static_cast<double>(value.im);
    const double rounding = std::is_same_v<T, double> ? 0 : epsilon * (std::abs(re) + std::abs(im));
    return {re, im, static_cast<double>(value.error) + rounding};
}

}  // namespace

/// As the scalar evaluation. Whatever that treats specially is not finite here, and so is left to it.
class Tabulated::Evaluation {
public:
    Evaluation(const Tabulated& tabulated, const Plan& plan, std::span<const Point* const> points,
               std::span<const tables::Place> places)
        : tabulated_(tabulated),
          plan_(plan),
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
        for (const Operation& operation : tabulated_.operations_) {
            if (operation.type == Node::Type::Kernel) {
                kernel(operation);
                continue;
            }
            const Index argument = *plan_.inputs(plan_.steps()[operation.slot]);
            LaneValue& slot = slots_[operation.slot];
            if (operation.type == Node::Type::Complex) {
                slot = slots_[argument];
                slot.size += math::abs(slot.im = hidden_im_[argument]);
            } else {
                function(operation.type, slots_[argument], slot);
            }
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
        std::vector<Plan::IntegralStep> by_series;
        for (const Plan::IntegralStep& step : steps) {
            if (place.has(step.table)) continue;
            const auto* kind = std::get_if<integrals::Kind>(&step.kind);
            const auto stores_quick = [&]<class T>(T) {
                const auto of = [&](Index index) { return static_cast<T>(point[index]); };
                const auto quick = integrals::quick_one_loop<T>(*kind, of(step.arguments[0]), of(step.arguments[1]),
                                                                of(step.arguments.back()), of(scale_variable()));
                if (quick) store(slots_[step.slot], lane, narrowed(*quick));
                return quick.has_value();
            };
            if (kind == nullptr || !(stores_quick(0.0) || stores_quick(Real(0)))) by_series.push_back(step);
        }
        if (by_series.empty()) return;
        for (auto step = by_series.begin(); const auto& value : SeriesIntegrals<Real>().at(by_series, point.values()))
            store(slots_[step++->slot], lane, narrowed(value));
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

    struct Sum {
        Lanes re{}, im{}, size{}, error{};
    };

    MATCHRUN_INLINE void add_real_terms(const Operation& operation, Sum& sum) {
        const Index* terms = tabulated_.terms_.data();
        for (const Index* term = terms + operation.first_real; term != terms + operation.first_other; term += 2) {
            const Lanes coefficient = coefficients_[term[0]];
            const LaneValue& factor = slots_[term[1]];
            const Lanes value = coefficient * factor.re;
            sum.re += value;
            sum.size += sizes_[term[0]] = math::abs(value);
            sum.error += math::abs(coefficient) * factor.error;
        }
    }

    MATCHRUN_INLINE void add_other_terms(const Operation& operation, Sum& sum) {
        const Index* terms = tabulated_.terms_.data();
        for (const Index* term = terms + operation.first_other; term != terms + operation.end; term += 2 + term[1]) {
            Lanes re = coefficients_[term[0]], im{}, size = math::abs(re), error{};
            if (term[1] > 0) {
                const LaneValue& first = slots_[term[2]];
                im = re * first.im;
                re *= first.re;
                error = size * first.error;
                size *= first.size;
            }
            for (int i = 1; i < term[1]; ++i) {
                const LaneValue& factor = slots_[term[2 + i]];
                const Lanes product = re * factor.re - im * factor.im;
                im = re * factor.im + im * factor.re;
                re = product;
                error = error * factor.size + size * factor.error;
                size *= factor.size;
            }
            sum.re += re;
            sum.im += im;
            sum.size += sizes_[term[0]] = size;
            sum.error += error;
        }
    }

    MATCHRUN_INLINE void kernel(const Operation& operation) {
        if (operation.code != nullptr) (*operation.code)(point_.data(), operation.variables, coefficients_.data());
        for (std::size_t i = 0; i < operation.constant_count; ++i)
            coefficients_[i] = spread(tabulated_.constants_[operation.first_constant + i]);
        Sum sum;
        add_real_terms(operation, sum);
        add_other_terms(operation, sum);
        sum.error += roundings_per_term * epsilon * sum.size;
        if (operation.caution > 0) sum.error += error_near_poles(*operation.code) * double(operation.caution);
        slots_[operation.slot] = {sum.re, sum.error, Lanes{}, math::abs(sum.re)};
        if (operation.has_im) hidden_im_[operation.slot] = sum.im;
        if (operation.has_conditions) check_conditions(plan_.steps()[operation.slot], slots_[operation.slot]);
    }

    void check_conditions(const Plan::Step& step, LaneValue& slot) const {
        const Index* subject = plan_.inputs(step) + step.node->inputs.size();
        for (const kernels::Condition& condition : step.node->conditions) {
            for (std::size_t lane = 0; lane < count_; ++lane) {
                if (!holds<double>(condition, slots_[*subject].re[lane])) slot.error[lane] = unbounded;
            }
            ++subject;
        }
    }

    const Tabulated& tabulated_;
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
    const auto is_limited = [](const tables::Entry& entry) {
        return !entry.exists || (entry.coordinates & 1U << tables::b_h) != 0;
    };
    for (const Plan::IntegralStep& step : plan.integrals()) {
        if (std::ranges::any_of(tables::data().entries[step.table], is_limited)) not_everywhere_.push_back(step);
    }
    std::vector<bool> is_handed_on(plan.steps().size());
    for (const Plan::Step& step : plan.steps()) {
        if (step.node->type == Node::Type::Complex) is_handed_on[*plan.inputs(step)] = true;
    }
    operations_.reserve(plan.steps().size() - plan.integrals().size());
    for (Index slot = 0; const Plan::Step& step : plan.steps()) {
        if (step.node->type != Node::Type::Integral) operations_.push_back({step.node->type, slot});
        if (step.node->type == Node::Type::Kernel) describe_kernel(plan, is_handed_on[slot], operations_.back());
        ++slot;
    }
}

void Tabulated::describe_kernel(const Plan& plan, bool is_handed_on, Operation& operation) {
    const Plan::Step& step = plan.steps()[operation.slot];
    const Node& node = *step.node;
    const kernels::Code& code = *node.code;
    operation.has_im = is_handed_on || node.is_complex;
    operation.has_conditions = !node.conditions.empty();
    if (node.variables.empty() && code.denominators == 0) {
        std::tie(operation.first_constant, operation.constant_count) = std::pair(constants_.size(), code.terms);
        constants_.resize(constants_.size() + code.terms);
        code.narrow(nullptr, nullptr, constants_.data() + operation.first_constant);
    } else {
        std::tie(operation.code, operation.variables) = std::pair(&code, node.variables);
        if (code.denominators > 0) operation.caution = step.has_three_loops ? caution_at_three_loops : 1;
    }
    const Index* inputs = plan.inputs(step);
    for (const bool is_real : {true, false}) {
        (is_real ? operation.first_real : operation.first_other) = terms_.size();
        const Index* factors = code.factors.data();
        for (int term = 0; term < code.terms; ++term, factors += 1 + *factors) {
            if ((*factors == 1 && !operation.has_im) != is_real) continue;
            terms_.push_back(term);
            if (!is_real) terms_.push_back(*factors);
            for (int i = 1; i <= *factors; ++i) terms_.push_back(inputs[factors[i]]);
        }
    }
    operation.end = terms_.size();
}

auto Tabulated::at(const Plan& plan, std::span<const Point> points) const
    -> std::array<std::vector<Result>, lane_count> {
    std::array<const Point*, lane_count> inside{};
    std::array<tables::Place, lane_count> places;
    std::size_t count = 0;
    for (const Point& point : points) {
        places.at(count) = place_of(point);
        if (places[count].is_in_box()) inside[count++] = &point;
    }
    std::array<std::vector<Result>, lane_count> results;
    if (count == 0) return results;
    Evaluation evaluation(*this, plan, {inside.data(), count}, {places.data(), count});
    in_lanes<&Evaluation::run>(evaluation);
    for (std::size_t lane = 0; lane < count; ++lane) results[inside[lane] - points.data()] = evaluation.results(lane);
    return results;
}

IntegralValues<Real> partly_tabulated(std::span<const Plan::IntegralStep> steps, const Point& point,
                                      SeriesIntegrals<Real>& series, integrals::Effort& effort) {
    const tables::Place place = place_of(point);
    std::vector<tables::Tables::Wanted> wanted;
    std::vector<Plan::IntegralStep> others;
    for (const Plan::IntegralStep& step : steps)
        place.has(step.table) ? wanted.push_back({step.table, wanted.size()}) : others.push_back(step);
    const Scratch<LaneValue> found(wanted.size());
    tables::Tables(std::move(wanted)).evaluate({&place, 1}, found.data());
    const IntegralValues<Real> rest = series.at(others, point.values(), effort);

    IntegralValues<Real> values;
    values.reserve(steps.size());
    for (std::size_t i = 0, k = 0; const Plan::IntegralStep& step : steps) {
        if (place.has(step.table)) {
            const LaneValue& value = found[i++];
            values.push_back({value.re[0], value.im[0], value.error[0]});
        } else {
            values.push_back(rest[k++]);
        }
    }
    return values;
}

}  // namespace matchrun::evaluation
