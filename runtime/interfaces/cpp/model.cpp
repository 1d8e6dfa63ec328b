// The public functions of models, and solve().
#include <matchrun/solve.hpp>

#include "analysis/bounds.hpp"
#include "analysis/shooting.hpp"
#include "core/checks.hpp"
#include "interfaces/cpp/views.hpp"

namespace matchrun {

model::Instance views::instance_of(const ModelSettings& settings) {
    model::Instance instance(settings.model.content());
    for (const auto& [name, value] : settings.set) {
        theory::require_domain(instance.setting(name), value);
        instance.values[instance.setting(name).slot] = value;
    }
    for (const auto& [name, value] : settings.start) {
        if (!instance.model->is_coupling(instance.setting(name)))
            throw InvalidInput(name + " does not run; give it in set");
        require_finite(name, instance.started[instance.setting(name).slot] = value);
    }
    require_positive("threshold_factor", instance.threshold_factor = settings.threshold_factor);
    require_within("threshold_loops", settings.threshold_loops.value_or(0), 0, instance.threshold_loops);
    require_within("loops", settings.loops.value_or(0), 0, instance.loops);
    instance.threshold_loops = settings.threshold_loops.value_or(instance.threshold_loops);
    instance.loops = settings.loops.value_or(instance.loops);
    return instance;
}

ModelSettings views::model_settings_of(const model::Instance& instance) {
    ModelSettings settings{Model(instance.model), {}, {}, instance.threshold_factor, instance.threshold_loops,
                           instance.loops};
    for (const theory::Input& each : instance.model->settings) {
        settings.set[std::string(each.name)] = instance.values[each.slot];
        if (instance.started.contains(each.slot))
            settings.start[std::string(each.name)] = instance.started.at(each.slot);
    }
    return settings;
}

Model::Model(const std::string& name_or_path) : content_(model::load(name_or_path)) {}

Model Model::from_text(std::string_view text, const std::string& path) {
    return Model(std::make_shared<const model::Model>(text, path));
}

const std::string& Model::name() const { return content_->name; }

const std::string& Model::text() const { return content_->text; }

std::map<std::string, Real> Model::defaults() const { return views::model_settings_of(model::Instance(content_)).set; }

static io::Request request_for_model(const Settings& settings) {
    if (!settings.model) throw InvalidInput("these settings have no model");
    return views::request_with_model(settings);
}

ModelTrajectory run_model(const Settings& settings, const std::vector<Scale>& scales) {
    const io::Request request = request_for_model(settings);
    Notes notes;
    const theory::State start = starting_state(request, notes);
    model::Tower tower = request.problem.tower(start, notes);
    ModelTrajectory found;
    for (const theory::State& state : tower.run(scales).states()) {
        std::map<std::string, Real>& point = found.points.emplace_back();
        theory::for_each_column(*state.theory, request.problem.selector(), state.mu, state.values.data(),
                                [&](const theory::Quantity& quantity, Real value) {
                                    if (!std::isnan(value)) point.emplace(quantity.name, value);
                                });
    }
    analysis::noted_mismatches(tower, notes);
    found.notes = notes.texts();
    return found;
}

ModelStability model_stability(const Settings& settings) {
    const io::Request request = request_for_model(settings);
    Notes notes;
    ModelStability found = analysis::model_stability(request.problem, starting_state(request, notes), notes);
    found.notes = notes.texts();
    return found;
}

Solutions solve(const Settings& settings, const std::vector<Unknown>& unknowns,
                const std::vector<std::string>& conditions) {
    sm::Problem problem = views::request_with_model(settings).problem;
    problem.running.tolerance = std::max(problem.running.tolerance, analysis::solving_tolerance);
    Notes notes;
    Solutions found = analysis::solve(problem, {problem, unknowns, conditions}, settings.uncertainty, notes);
    found.notes = notes.texts();
    return found;
}

}  // namespace matchrun
