#include "model/tower.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/checks.hpp"
#include "numerics/solver.hpp"

namespace matchrun::model {
namespace {

using theory::Index, theory::Parameter, theory::Path, theory::State;

/// A scale that is typed as the product of the factor and the mass lies at the threshold.
bool is_above(Real mu, Real boundary) { return mu >= boundary * (1 - 1e-15L); }

std::size_t standard_count() { return standard_theory().scalar_count; }

bool runs_above(const Model& model, const Parameter& p) {
    return p.is_coupling() && std::ranges::count(model.removed, p.slot) == 0;
}

/// A trial of a solver may meet a Landau pole.
template <class Trial>
std::optional<std::vector<Real>> attempted(const Trial& trial) {
    try {
        return trial();
    } catch (const NoResult&) {
        return std::nullopt;
    }
}

}  // namespace

Instance::Instance(std::shared_ptr<const Model> chosen)
    : model(std::move(chosen)), values(model->sheet.names.size(), NAN), threshold_loops(0), loops(model->loops) {
    for (const theory::Input& each : model->settings) values[each.slot] = each.typical;
    for (const Model::Steps* series : {&model->above, &model->conditions}) {
        for (const auto& entry : *series) threshold_loops = std::max(threshold_loops, entry.second.rbegin()->first);
    }
}

const theory::Input& Instance::setting(std::string_view key) const {
    if (const theory::Input* found = model->setting(key)) return *found;
    throw InvalidInput(
        fmt::format("the model {} has no '{}'; it has: {}", model->name, key, fmt::join(model->setting_names(), ", ")));
}

Real Instance::mass() const {
    std::vector<Real> sheet = values;
    model->sheet.complete(sheet);
    const Real found = model->threshold(sheet);
    require_positive("the threshold", found);
    return found;
}

State widened(State state, const Model& model) {
    state.theory = &model.theory;
    state.values.resize(model.theory.scalar_count, NAN);
    return state;
}

Tower::Tower(const Instance& instance, const State& start, bool is_given, const theory::Evolution& evolution,
             Notes& notes)
    : instance_(instance),
      model_(*instance.model),
      start_(start),
      evolution_(evolution),
      notes_(notes),
      mass_(instance.mass()),
      boundary_(instance.threshold_factor * mass_),
      step_(instance.step_shift * boundary_),
      starts_above_(is_given && is_above(start.mu, boundary_)),
      upper_evolution_(evolution) {
    if (start.has_matrices()) throw InvalidInput("a model has no Yukawa matrices; leave out flavour = all");
    if (!starts_above_ && !instance.started.empty()) {
        throw InvalidInput(
            fmt::format("start has {}, but mu = {:.6g} GeV lies below the threshold at {:.6g} GeV; give it in set",
                        model_.theory.names[instance.started.begin()->first], start.mu, boundary_));
    }
    set_up_equations();
}

void Tower::set_up_equations() {
    std::vector<int>& orders = upper_evolution_.orders;
    int highest = 0;
    for (const Parameter& p : standard_theory().scalars()) {
        if (p.is_coupling()) highest = std::max(highest, orders[p.slot]);
        if (!runs_above(model_, p)) orders[p.slot] = -1;
    }
    orders.resize(model_.theory.scalar_count, highest);
    theory::Additions additions{model_.products, std::vector<std::vector<theory::Additions::Term>>(orders.size())};
    const std::vector<Real> sheet = sheet_at(start_);
    for (const auto& [slot, loops, product, factor] : model_.terms) {
        if (loops > std::min(orders[slot], instance_.loops)) continue;
        const Real coefficient = factor(sheet);
        if (!std::isfinite(coefficient))
            throw InvalidInput(
                fmt::format("beta.{}[{}] has no finite value for these parameters", model_.theory.names[slot], loops));
        auto& terms = additions.equations[slot];
        const auto same =
            factor.factors.empty() ? terms.end() : std::ranges::find(terms, product, &theory::Additions::Term::product);
        if (same != terms.end()) same->coefficient += coefficient;
        if (same == terms.end()) terms.push_back({product, coefficient});
    }
    upper_evolution_.additions = std::make_shared<const theory::Additions>(std::move(additions));
}

std::vector<Real> Tower::sheet_at(const State& state) const {
    std::vector<Real> sheet = instance_.values;
    std::ranges::copy(state.values, sheet.begin());
    sheet[model_.logarithm] = 2 * std::log(state.mu / mass_);
    model_.sheet.complete(sheet);
    return sheet;
}

Real Tower::sum(const Model::Steps& series, Index slot, const std::vector<Real>& sheet) const {
    const std::map<int, Formula>& orders = series.at(slot);
    const bool is_step = &series == &model_.above;
    Real total = is_step && !orders.contains(0) ? sheet[slot] : 0;
    for (const auto& [order, formula] : orders) total += order <= instance_.threshold_loops ? formula(sheet) : 0;
    if (std::isfinite(total)) return total;
    throw NoResult(fmt::format("{}.{} has no finite value at mu = {:.6g} GeV for these parameters",
                               is_step ? "above" : "condition", model_.theory.names[slot], step_));
}

State Tower::stepped_up(const State& below, std::span<const Real> added) const {
    State state = widened(below, model_);
    std::ranges::copy(added, state.values.begin() + std::ssize(below.values));
    const std::vector<Real> sheet = sheet_at(state);
    for (const auto& entry : model_.above) state.values[entry.first] = sum(model_.above, entry.first, sheet);
    return state;
}

State Tower::stepped_down(const State& above) const {
    State below = State::blank(standard_theory(), step_);
    const std::span added = std::span(above.values).subspan(standard_count());
    std::vector<Index> slots;
    std::vector<Real> guess;
    for (const Parameter& p : standard_theory().scalars()) {
        if (!p.is_coupling()) continue;
        if (!runs_above(model_, p) && !model_.conditions.contains(p.slot))
            throw InvalidInput(
                fmt::format("the model has no way down: it removes {0}, and has no condition.{0}", p.name));
        slots.push_back(p.slot);
        guess.push_back(above.values[p.slot]);
    }
    const auto take = [&](const std::vector<Real>& x) {
        for (std::size_t i = 0; i < slots.size(); ++i) below.values[slots[i]] = x[i];
    };
    const auto miss = [&](const std::vector<Real>& x) {
        take(x);
        State inner = widened(below, model_);
        std::ranges::copy(added, inner.values.begin() + std::ssize(below.values));
        const State found = stepped_up(below, added);
        std::vector<Real> misses;
        misses.reserve(slots.size());
        for (const Index slot : slots) {
            misses.push_back(runs_above(model_, model_.theory.parameters[slot])
                                 ? found.values[slot] - above.values[slot]
                                 : below.values[slot] - sum(model_.conditions, slot, sheet_at(inner)));
        }
        return misses;
    };
    const auto found = numerics::zero_near(
        guess, [&](const auto& x) { return attempted([&] { return miss(x); }); }, 0);
    if (!found)
        throw NoResult(fmt::format("no couplings of the Standard Model lead to the model's at mu = {:.6g} GeV", step_));
    take(*found);
    return below;
}

State Tower::aimed(const std::function<State(std::span<const Real>)>& state_for) const {
    const std::span all = std::span(instance_.values).first(model_.theory.scalar_count).subspan(standard_count());
    std::vector<Real> added(all.begin(), all.end()), guess;
    std::vector<Index> open;
    for (std::size_t slot = standard_count(); slot < model_.theory.scalar_count; ++slot) {
        if (instance_.started.contains(slot)) {
            added[slot - standard_count()] = instance_.started.at(slot);
        } else {
            open.push_back(slot);
            guess.push_back(instance_.values[slot]);
        }
    }
    const auto state_at = [&](const std::vector<Real>& x) {
        for (std::size_t i = 0; i < x.size(); ++i) added[open[i] - standard_count()] = x[i];
        return state_for(added);
    };
    State first = state_at(guess);
    if (open.empty() || first.mu == mass_) return first;
    const auto miss = [&](std::vector<Real> x) {
        const State there = theory::run(state_at(x), Scale(mass_), upper_evolution_);
        for (std::size_t i = 0; i < x.size(); ++i) x[i] = there.values[open[i]] - instance_.values[open[i]];
        return x;
    };
    const auto found = numerics::zero_near(
        guess, [&](const auto& x) { return attempted([&] { return miss(x); }); },
        evolution_.tolerance / 20);  // a short run is far better than its tolerance
    if (found) return state_at(*found);
    throw NoResult(
        fmt::format("no couplings at mu = {:.6g} GeV run to those that are set at {:.6g} GeV", first.mu, mass_));
}

const State& Tower::below_step() {
    if (below_) return *below_;
    if (!starts_above_) return below_.emplace(theory::run(start_, Scale(step_), evolution_));
    return below_.emplace(stepped_down(theory::run(upper(), Scale(step_), upper_evolution_)));
}

const State& Tower::lower() { return starts_above_ ? below_step() : start_; }

const State& Tower::upper() {
    if (upper_) return *upper_;
    if (starts_above_) {
        return upper_.emplace(aimed([&](std::span<const Real> added) {
            State state = widened(start_, model_);
            std::ranges::copy(added, state.values.begin() + std::ssize(start_.values));
            return state;
        }));
    }
    const State& below = below_step();
    return upper_.emplace(aimed([&](std::span<const Real> added) { return stepped_up(below, added); }));
}

std::vector<Mismatch> Tower::mismatches() {
    std::vector<Mismatch> all;
    if (model_.conditions.empty()) return all;
    State state = theory::run(upper(), Scale(step_), upper_evolution_);
    std::ranges::copy(below_step().values, state.values.begin());
    const std::vector<Real> sheet = sheet_at(state);
    for (const auto& entry : model_.conditions)
        all.push_back(
            {model_.theory.names[entry.first], sheet[entry.first], sum(model_.conditions, entry.first, sheet)});
    return all;
}

Path Tower::run(std::span<const Scale> scales) {
    const std::size_t width = model_.theory.scalar_count;
    Path path{
        &model_.theory, width, std::vector<Real>(scales.size()), std::vector<Real>(scales.size() * width, NAN), {}};
    path.derivatives = path.values;
    for (const bool is_upper : {false, true}) {
        std::vector<std::size_t> rows;
        std::vector<Scale> wanted;
        for (std::size_t row = 0; row < scales.size(); ++row) {
            path.scales[row] = scales[row].gev();
            if (is_above(path.scales[row], boundary_) != is_upper) continue;
            rows.push_back(row);
            wanted.push_back(scales[row]);
        }
        if (rows.empty()) continue;
        const Path part = is_upper ? theory::run(upper(), wanted, upper_evolution_, notes_)
                                   : theory::run(lower(), wanted, evolution_, notes_);
        for (const Parameter& p : model_.theory.parameters.first(part.width)) {
            // No mass runs above the threshold, so none comes down from there.
            if (is_upper ? !runs_above(model_, p) : starts_above_ && !p.is_coupling()) continue;
            for (std::size_t i = 0; i < rows.size(); ++i) {
                path.values[rows[i] * width + p.slot] = part.value(i)[p.slot];
                path.derivatives[rows[i] * width + p.slot] = part.derivative(i)[p.slot];
            }
        }
    }
    return path;
}

}  // namespace matchrun::model
