#include "io/request.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/checks.hpp"
#include "io/card.hpp"
#include "io/keys.hpp"
#include "io/layer.hpp"
#include "io/model_options.hpp"
#include "io/options.hpp"
#include "io/selection.hpp"
#include "standard_model/slips.hpp"

namespace matchrun::io {
namespace {

/// Makes the file's running parameters its assignments.
void take_start(Card& file, const std::string& path, bool with_settings) {
    constexpr std::array settings{"method", "variant", "ew_loops", "qcd_loops", "with", "without"};
    std::erase_if(file.assignments,
                  [&](const Assignment& a) { return !with_settings || std::ranges::count(settings, a.key) == 0; });
    const bool is_ours = !file.assignments.empty();
    file.assignments.insert(file.assignments.end(), file.start.begin(), file.start.end());
    file.notes.clear();
    if (!is_ours) file.notes.push_back(fmt::format("{}: {}; the rest is not used", path, start_remark));
}

Method method_of(const Layer& layer) {
    Notes repeated;
    const Layer selected = with_selections(layer, {}, repeated);
    return selected.contains("method") && lower_case(selected.at("method").value) == "best" ? Method::Best
                                                                                            : Method::Paper;
}

/// The preset comes first, even if a flag names it.
Layer merged(const std::vector<Assignment>& assignments, Layer all, bool needs_start, Request& request) {
    Notes& notes = request.notes;
    std::vector<Assignment> direct;
    std::vector<Assignment> base;
    std::vector<std::string> paths;
    for (const Assignment& a : assignments) {
        const std::string key = known_key(a.key);
        if (key == "input") {
            paths.push_back(a.value);
        } else {
            (key == "preset" ? base : direct).push_back(a);
        }
    }
    overlay(all, layer_of(base));
    const Layer flags = layer_of(direct);
    const bool has_start =
        std::ranges::any_of(flags, [](const auto& flag) { return flag.first.starts_with("start."); });
    std::vector<std::pair<std::string, Card>> files;
    const auto choose_part = [&](Card& file, const std::string& path) {
        if ((has_start || needs_start) && !file.start.empty()) take_start(file, path, needs_start);
    };
    Layer preview = all;
    for (const std::string& path : paths) {
        Card& file = files.emplace_back(path, read_card(path, method_of(flags))).second;
        choose_part(file, path);
        overlay(preview, layer_of(file.assignments));
    }
    overlay(preview, flags);
    for (auto& [path, file] : files) {
        if (file.for_best && method_of(preview) == Method::Best)
            choose_part(file = std::function(file.for_best)(), path);
        request.own.insert(request.own.end(), file.own.begin(), file.own.end());
        notes.add(NoteKind::File, file.notes);
        const Layer layer = layer_of(file.assignments);
        if (layer.contains("preset") && all.contains("preset") && layer.at("preset").value != all.at("preset").value) {
            notes.add(NoteKind::Unused, "the preset {} is not used, since {} names another", all.at("preset").value,
                      path);
        }
        overlay(all, layer);
    }
    overlay(all, flags);
    if (all.contains("input"))
        throw InvalidInput(all.at("input").place + ": an input file cannot name another; give --input for each");
    return all;
}

/// Gives each parameter the value that follows from its other form.
void convert_forms(std::map<std::string_view, Real>& given) {
    const std::vector<Real> ones(sm::theory().parameters.size(), 1);
    for (const theory::Derived& form : sm::theory().derived) {
        if (form.form_of < 0 || !given.contains(form.name)) continue;
        const theory::Parameter& parameter = sm::theory().parameters[form.form_of];
        theory::require_domain({form.name, "", "", "", parameter.domain}, given[form.name]);
        const Real value = given[form.name] / form.value(ones.data());
        if (std::abs(given.try_emplace(parameter.name, value).first->second - value) > 1e-15L * std::abs(value))
            throw InvalidInput(
                fmt::format("start: {} and {} contradict each other; give one of them", parameter.name, form.name));
    }
}

/// Above the threshold a start may have new couplings, and needs nothing that does not run there.
void give_to_model(std::map<std::string_view, Real>& given, bool is_above, model::Instance& instance, Notes& notes) {
    for (const theory::Parameter& p : instance.model->theory.parameters) {
        if (p.slot >= sm::theory().scalar_count && given.contains(p.name)) instance.started[p.slot] = given[p.name];
        if (!is_above || (p.is_coupling() && std::ranges::count(instance.model->removed, p.slot) == 0)) continue;
        if (given.contains(p.name) && given[p.name] != 0)
            notes.add(NoteKind::Unused, "{} of start is not used, since it does not exist above the threshold", p.name);
        given.erase(p.name);
        if (!p.may_be_absent()) given[p.name] = 0;
    }
}

std::optional<theory::State> start_of(const Layer& layer, sm::Problem& problem, Notes& notes) {
    const MatchingOptions& options = problem.matching;
    const std::optional<Scale>& mu = options.mu;
    std::map<std::string_view, Real> given;
    const std::vector<const theory::Quantity*> columns = theory::columns_of(problem.running_theory());
    for (const auto& entry : layer) {
        if (!entry.first.starts_with("start.")) continue;
        const std::string_view name = std::string_view(entry.first).substr(entry.first.find('.') + 1);
        at_place(entry.second, [&] {
            if (std::ranges::count(columns, name, &theory::Quantity::name) == 0)
                refuse_start(fmt::format("{}={}", name, entry.second.value), problem.running_theory());
            given[name] = parse_number(name, entry.second.value);
        });
    }
    if (given.empty()) return std::nullopt;
    convert_forms(given);
    auto start = theory::State::blank(sm::theory(), mu ? mu->gev() : sm::editions().front()->inputs[sm::known().Mt]);
    if (options.flavour == Flavours::All) start.values.resize(sm::theory().parameters.size());
    const bool is_above = problem.model && start.mu >= problem.model->boundary();
    if (problem.model) give_to_model(given, is_above, *problem.model, notes);
    std::vector<std::string_view> lacking;
    for (const theory::Parameter& parameter : sm::theory().parameters.first(start.values.size())) {
        if (given.contains(parameter.name)) {
            start.values[parameter.slot] = given[parameter.name];
        } else if (parameter.kind == theory::Parameter::Kind::Flavour) {
            lacking.push_back(parameter.name);
        } else if (!parameter.method.empty() || (parameter.name == "mphi" && given.contains("v_landau"))) {
            continue;
        } else if (parameter.optional) {
            notes.add(NoteKind::Assumed, "start lacks {}, which is taken as 0", parameter.name);
        } else if (parameter.fallback == nullptr) {
            throw InvalidInput(fmt::format("start lacks {}; give --start {}", parameter.name, start_template()));
        }
    }
    if (!lacking.empty()) notes.add(NoteKind::Assumed, "start lacks {}; each is taken as 0", fmt::join(lacking, ", "));
    if (!is_above) sm::look_for_slips(start, notes);
    if (!mu) notes.add(NoteKind::Assumed, "mu is not given, so the parameters are taken at Mt = {:.6g} GeV", start.mu);
    return start;
}

void refuse_with_start(const Request& request, Option::Needs needs) {
    for (const Option& option : settings()) {
        if (!request.problem.start || option.needs != needs || !request.given.contains(option.key)) continue;
        const std::string& place = request.given.at(option.key);
        throw InvalidInput(fmt::format("start and {}{} exclude each other: start replaces the matching", option.key,
                                       place.empty() ? "" : " (" + place + ")"));
    }
}

/// With these two inputs, Mt depends on the matching scale. Our output spells that scale out, and it must
/// lead to the same bits as when it was left open.
void forget_default_scale(sm::Problem& problem) {
    const sm::KnownInputs& k = sm::known();
    if (!problem.inputs.has(k.mt_msbar) || !problem.inputs.has(k.alphas_mu) || !problem.matching.mu) return;
    try {
        if (with_top_pole_mass(problem.inputs, problem.matching, {})[k.Mt] == problem.matching.mu->gev())
            problem.matching.mu.reset();
    } catch (const NoResult&) {
        return;  // so the scale is not the default
    }
}

void note_unused(Request& request) {
    const sm::Problem& problem = request.problem;
    if (request.given.contains("seed") && problem.samples == 0)
        request.notes.add(NoteKind::Unused, "seed is not used without monte_carlo");
    for (const sm::Input* form : {&sm::known().alphas_mu, &sm::known().MZ_bw}) {
        if (request.given.contains("alphas_at") && problem.inputs.has(*form))
            request.notes.add(NoteKind::Unused, "alphas_at is not used with {}", form->name);
    }
    if (request.given.contains("alpha") && problem.matching.method == Method::Best)
        request.notes.add(NoteKind::Unused, "alpha is not used by the method best");
    for (const sm::Input& setting :
         problem.model ? std::span(problem.model->model->settings) : std::span<const sm::Input>{}) {
        if (problem.model->started.contains(setting.slot) &&
            request.layer->contains(fmt::format("set.{}", setting.name)))
            request.notes.add(NoteKind::Unused, "{} of set is not used, since start has it", setting.name);
    }
    for (const sm::Input& input : sm::theory().inputs) {
        if (!is_given_aside(problem, input)) continue;
        request.notes.add(NoteKind::Unused, "{} is not used, since {} is the input; see ew_input", input.name,
                          problem.inputs.ew_input->name);
    }
}

void apply_layer(Request& request, const std::vector<std::string>& varied) {
    sm::Problem& problem = request.problem;
    const Layer layer = with_selections(*request.layer, varied, request.notes);
    if (const auto preset = layer.find("preset"); preset != layer.end())
        at_place(preset->second, [&] { problem = {sm::edition_named(lower_case(preset->second.value))}; });
    if (const auto method = layer.find("method"); method != layer.end())
        at_place(method->second, [&] { setting("method").apply(request, method->second); });
    problem.inputs = problem.edition->inputs_for(problem.matching.method);
    problem.matching.order = problem.order();
    problem.model = model_of(layer, request.notes);
    for (const auto& entry : layer) {
        const std::string key = entry.first.substr(0, entry.first.find('.'));
        if (request.layer->contains(entry.first)) request.given[key] = entry.second.place;
        at_place(entry.second, [&] {
            std::ranges::find(settings(), key, &Option::key)->apply(request, entry.second);
            if (is_number_key(key)) return;
            check(sm::theory(), problem.running);
            problem.matching.order = problem.order();
        });
    }
    forget_default_scale(problem);
    problem.start = start_of(layer, problem, request.notes);
    if (!problem.start && layer.contains("mu") && lower_case(layer.at("mu").value) == "mt") problem.matching.mu.reset();
    if (problem.matching.method == Method::Best) problem.inputs.ew_input = &ew_input_of(layer, varied);
    if (problem.model && problem.matching.flavour == Flavours::All)
        throw InvalidInput("a model has no Yukawa matrices; leave out flavour = all");
    refuse_with_start(request, Option::Needs::Inputs);
    note_unused(request);
}

}  // namespace

std::vector<Scale> usual_scales(Real start) {
    std::vector<Scale> scales{Scale(start)};
    for (const Real mu : usual_high_scales) {
        if (mu > start) scales.emplace_back(mu);
    }
    return scales;
}

std::string start_template() {
    std::vector<std::string_view> names;
    for (const theory::Parameter& parameter : sm::theory().parameters) {
        if (!parameter.may_be_absent()) names.push_back(parameter.name);
    }
    return fmt::format("{}=..", fmt::join(names, "=..,"));
}

Request read_request(const std::vector<Assignment>& assignments, const std::vector<Assignment>& defaults,
                     bool needs_start) {
    Request request;
    request.layer = merged(assignments, layer_of(defaults), needs_start, request);
    apply_layer(request, {});
    return request;
}

Request for_varied(const Request& request, std::vector<std::string> keys) {
    std::erase_if(keys, [](const std::string& key) { return !is_number_key(key); });
    if (!request.layer || keys.empty()) return request;
    Request again{.notes = request.notes, .own = request.own, .layer = request.layer};
    apply_layer(again, keys);
    again.problem.running = request.problem.running;
    again.problem.checkpoint = request.problem.checkpoint;
    return again;
}

theory::State starting_state(const Request& request, Notes& notes) {
    refuse_with_start(request, Option::Needs::Matching);
    return request.problem.starting_state(notes);
}

}  // namespace matchrun::io
