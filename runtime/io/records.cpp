#include "io/records.hpp"

#include "theory/spectrum.hpp"

namespace matchrun::io {

Field field_of(const theory::Quantity& quantity, Real value) {
    return {std::string(quantity.name), std::isnan(value) ? Value() : value,
            std::string(quantity.unit) + (quantity.unit.empty() ? "" : ", ") + std::string(quantity.meaning)};
}

Record record_of(const theory::Scope& scope, const std::vector<const theory::Quantity*>& quantities) {
    Record fields;
    for (const theory::Quantity* quantity : quantities) fields.push_back(field_of(*quantity, scope[quantity->slot]));
    return fields;
}

Record record_of(const theory::Theory& theory, theory::Selector selected, Real mu, const Real* values) {
    Record fields;
    fields.reserve(theory.parameters.size() + 2);
    theory::for_each_column(theory, selected, mu, values, [&](const theory::Quantity& quantity, Real value) {
        fields.push_back({std::string(quantity.name), std::isnan(value) ? Value() : value});
    });
    return fields;
}

Record ckm_record(const theory::State& state) {
    constexpr std::array names{"Vud", "Vus", "Vub", "Vcd", "Vcs", "Vcb", "Vtd", "Vts", "Vtb", "J"};
    Record fields;
    for (const Real value : theory::invariants_of(theory::spectrum_of(state)))
        fields.push_back({names.at(fields.size()), theory::if_present(value)});
    return fields;
}

Record record_of(const std::optional<Stability>& result, bool with_critical) {
    static const std::string criterion = stability_criteria().front().second;
    Record fields{{"verdict", result ? name_of(result->verdict) : Value(), criterion}};
    for (const analysis::Observable& observable : analysis::observables()) {
        if (with_critical || !observable.is_critical)
            fields.push_back({observable.name, result ? observable.of(*result) : std::nullopt, observable.criterion});
    }
    return fields;
}

Record record_of(const std::optional<ModelStability>& result) {
    return {{"verdict", result ? result->verdict : Value(),
             "stable, bound-violated or non-perturbative, up to the Planck mass"},
            {"cause", result && result->scale ? result->cause : Value(), "the first bound or coupling that fails"},
            {"scale", result ? result->scale : std::nullopt, "GeV, where it does"}};
}

}  // namespace matchrun::io
