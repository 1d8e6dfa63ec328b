#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/checks.hpp"
#include "standard_model/inputs.hpp"

namespace matchrun {

Real pole_mass_from_breit_wigner(Real mass, Real width) {
    require_positive("the Breit-Wigner mass", mass);
    require_non_negative("the width", width);
    return mass / std::hypot(1.0L, width / mass);
}

Real breit_wigner_from_pole_mass(Real mass, Real width) {
    require_positive("the pole mass", mass);
    require_non_negative("the width", width);
    return mass * std::sqrt(0.5L + std::hypot(0.5L, width / mass));
}

namespace sm {

void Edition::set(Measurements& target, const Input& form, Real value, Method method) const {
    if (!form.breit_wigner || method == Method::Best) return target.set(form, value);
    target.set(quantity_of(form), pole_mass_from_breit_wigner(value, widths[form.row]));
}

const std::vector<std::shared_ptr<const Edition>>& editions() {
    static const auto all = [] {
        const std::span inputs = theory().inputs;
        std::vector<std::shared_ptr<const Edition>> list;
        for (const declared::Preset& preset : theory().presets) {
            Edition edition;
            std::tie(edition.name, edition.source) = std::pair(preset.name, preset.source);
            for (const auto& width : preset.widths) edition.widths[width.row] = width.value;
            for (const auto& other : preset.other_forms) edition.other_forms.values[other.row] = other.value;
            for (const auto& [row, value, error, lender] : preset.values) {
                edition.set(edition.inputs, inputs[row], value, Method::Paper);
                edition.set(edition.quoted, inputs[row], value, Method::Best);
                edition.errors[inputs[row].quantity] = error;
                edition.lenders[row] = lender;
                if (inputs[row].quantity == known().MZ.row)
                    edition.quoted.alphas_at = edition.inputs.alphas_at = value / edition.inputs[known().MZ];
            }
            edition.inputs.ew_input = &known().MW;
            edition.quoted.ew_input = &known().inv_alpha0;
            list.push_back(std::make_shared<const Edition>(std::move(edition)));
        }
        return list;
    }();
    return all;
}

std::shared_ptr<const Edition> edition_named(std::string_view name) {
    std::vector<std::string> names;
    for (const auto& edition : editions()) {
        if (names.emplace_back(edition->name) == name) return edition;
    }
    throw InvalidInput(fmt::format("unknown preset '{}'; the presets are: {}", name, fmt::join(names, ", ")));
}

}  // namespace sm
}  // namespace matchrun
