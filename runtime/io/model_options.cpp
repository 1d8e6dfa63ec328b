#include "io/model_options.hpp"

#include "core/checks.hpp"
#include "model/condition.hpp"

namespace matchrun::io {
namespace {

using Given = const Assignment&;

Real fraction_in(const std::string& name, const std::string& text) {
    const std::optional<Real> plain = try_number(text);
    return plain ? *plain : model::number_in(name, text);
}

/// Each needs a model, and is repeated only with one.
Option with_model(Option head, const std::function<void(Request&, model::Instance&, Given)>& apply,
                  const std::function<Value(const model::Instance&)>& value) {
    head.apply = [apply](Request& r, Given a) {
        if (!r.problem.model) throw InvalidInput(fmt::format("{} needs a model", a.key.substr(0, a.key.find('.'))));
        if (apply) apply(r, *r.problem.model, a);
    };
    if (value) head.value = [value](const Request& r) { return r.problem.model ? value(*r.problem.model) : Value(); };
    return head;
}

Option loops_option(const char* key, const char* help, int model::Instance::*loops) {
    const auto apply = [loops](Request& /*request*/, model::Instance& instance, Given a) {
        const int chosen = parse_integer(flag_name(a.key), a.value);
        require_within(flag_name(a.key), chosen, 0, model::Instance(instance.model).*loops);
        instance.*loops = chosen;
    };
    return with_model({key, "N", help}, apply, [loops](const model::Instance& instance) { return instance.*loops; });
}

void set_value(Request& request, model::Instance& instance, Given a) {
    const std::string name = a.key.substr(a.key.find('.') + 1);
    const sm::Input& setting = instance.setting(name);
    const bool has_unit = !setting.unit.empty() && lower_case(a.value).ends_with("gev");
    request.problem.set(setting, fraction_in(name, a.value.substr(0, a.value.size() - (has_unit ? 3 : 0))),
                        request.notes);
}

Value values_of(const model::Instance& instance) {
    Record values;
    for (const sm::Input& setting : instance.model->settings) {
        if (!instance.started.contains(setting.slot))
            values.push_back({std::string(setting.name), instance.values[setting.slot]});
    }
    return values.empty() ? Value() : values;
}

}  // namespace

Options model_settings() {
    using model::Instance;
    const auto set_factor = [](Request& /*request*/, Instance& instance, Given a) {
        require_positive(a.key, instance.threshold_factor = fraction_in(a.key, a.value));
    };
    return {
        with_model({"model", "MODEL", "A model above one threshold: a shipped one by its name, or a file"}, {},
                   [](const Instance& i) { return i.model->name; }),
        with_model({"model_file", "NAME", "As outputs repeat it: the model's file, if it has one"}, {},
                   [](const Instance& i) { return i.model->path.empty() ? Value() : i.model->path; }),
        with_model({"model_hash", "NAME", "As outputs repeat it: a warning follows if the model's text has another"},
                   {}, [](const Instance& i) { return i.model->hash; }),
        with_model({"model_text", "NAME", "The text of a model, in place of its file"}, {}, {}),
        with_model(
            {"set", "NAME=X,...", "The model's parameters, and its couplings at the threshold; X may be a fraction",
             Option::Arity::Repeated},
            set_value, values_of),
        loops_option("model_loops",
                     "Order of the model's beta functions, beyond which only the Standard Model's terms run; default: "
                     "the highest",
                     &Instance::loops),
        loops_option("threshold_loops", "Order of the model's steps and conditions; default: the highest",
                     &Instance::threshold_loops),
        with_model({"threshold_factor", "X", "The step to the model lies at X times its threshold; default: 1"},
                   set_factor, [](const Instance& i) { return i.threshold_factor; })};
}

std::optional<model::Instance> model_of(const Layer& layer, Notes& notes) {
    const auto text = [&](const char* key) { return layer.contains(key) ? layer.at(key).value : ""; };
    std::shared_ptr<const model::Model> chosen;
    if (layer.contains("model_text")) {
        chosen = std::make_shared<const model::Model>(text("model_text"), text("model_file"));
    } else if (const char* key = layer.contains("model_file") ? "model_file" : "model"; layer.contains(key)) {
        at_place(layer.at(key), [&] { chosen = model::load(text(key)); });
    } else {
        return std::nullopt;
    }
    if (layer.contains("model_hash") && text("model_hash") != chosen->hash)
        notes.add(NoteKind::File, "the model {} has changed since {} was written", chosen->name,
                  layer.at("model_hash").place);
    return model::Instance(chosen);
}

}  // namespace matchrun::io
