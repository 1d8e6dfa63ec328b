
#include "model/products.hpp"
#include "model/source.hpp"
#include "syntax/encoding.hpp"
#include "syntax/fields.hpp"

#include "core/scalar.hpp"

namespace matchrun::model {
namespace {

Real per_loops(int loops) { return std::pow(4 * math::pi<Real>(), -2 * loops); }

/// lamHS is a lambda with the index HS, and likewise for g and y.
std::string latex_of(std::string name) {
    std::erase(name, '_');
    for (const auto& [start, symbol] :
         {std::pair<std::string, std::string>{"lambda", "\\lambda"}, {"lam", "\\lambda"}, {"g", "g"}, {"y", "y"}}) {
        if (name.starts_with(start) && name != start) return symbol + "_\\mathrm{" + name.substr(start.size()) + "}";
    }
    return name.size() == 1 ? name : "\\mathrm{" + name + "}";
}

}  // namespace

const theory::Theory& standard_theory() {
    static const theory::Theory& standard = theory::named(declared::theories(), "sm");
    return standard;
}

Model::Model(std::string_view bytes, std::string file) : path(std::move(file)) {
    const std::string place = path.empty() ? "model" : path;
    source = reading([&] {
        text = bytes.size() > largest_model_file
                   ? bytes
                   : syntax::clean_text(bytes, {std::make_shared<const std::string>(place)});
        return std::make_shared<const Source>(read_source(text, place));
    });
    std::tie(name, origin, hash) = std::tuple(source->name, source->origin, syntax::hash_of(text));
    loops = std::ranges::max(source->loops);
    declare_theory();
    for (const theory::Parameter& p : parameters_) sheet.names.emplace_back(p.name);
    for (const auto& [key, kind, value] : source->values) {
        theory::Input& setting = settings.emplace_back();
        std::tie(setting.name, setting.latex, setting.typical) = std::tuple<std::string_view, std::string_view, Real>(
            key, latex_.emplace_back(latex_of(key)), real_of(value));
        setting.slot = sheet.slot_of(key);
        if (source->threshold == Polynomial::variable(key))
            std::tie(setting.domain, setting.unit) = std::pair(declared::Domain::Positive, "GeV");
    }
    logarithm = sheet.slot_of("L");
    threshold = source->algebra.compiled(source->threshold, sheet);
    above = compiled(source->above);
    conditions = compiled(source->condition);
    for (const auto& [key, value] : source->bounds) bounds.emplace_back(key, source->algebra.compiled(value, sheet));
    for (const std::string& key : source->removes) removed.push_back(sheet.slot_of(key));
    tabulate_beta_functions();
}

void Model::declare_theory() {
    const theory::Theory& standard = standard_theory();
    parameters_.assign(standard.scalars().begin(), standard.scalars().end());
    for (const auto& [key, kind, value] : source->values) {
        if (kind == Kind::Fixed) continue;
        theory::Parameter& added = parameters_.emplace_back();
        std::tie(added.name, added.variable, added.latex) =
            std::tuple<std::string_view, std::string_view, std::string_view>(key, key,
                                                                             latex_.emplace_back(latex_of(key)));
        std::tie(added.meaning, added.slot, added.kind) =
            std::tuple("coupling of the model", parameters_.size() - 1, kind);
    }
    for (const theory::Parameter& p : parameters_) {
        if (p.is_coupling()) drivers_.push_back(p.slot);
    }
    for (theory::Parameter& p : parameters_) {
        names_.push_back(p.name);
        if (!p.is_coupling()) continue;
        std::tie(p.is_signed, p.domain) = std::pair(true, declared::Domain::Any);
        p.driven_by = drivers_;
        if (source->replaces) p.equation = "";
    }
    names_.push_back(theory::scale_quantity.name);
    for (const theory::Derived& form : standard.derived) {
        if (form.form_of < 0) continue;
        derived_.emplace_back(form).slot = names_.size();
        names_.push_back(form.name);
    }
    theory = {name,
              names_,
              parameters_,
              {},
              derived_,
              {},
              {},
              {},
              {},
              standard.generations,
              standard.fastest,
              false,
              parameters_.size(),
              {}};
}

Model::Steps Model::compiled(const Series& series) {
    Steps steps;
    for (const auto& [coupling, orders] : series) {
        for (const auto& [order, value] : orders) {
            Formula& formula = steps[sheet.slot_of(coupling)][order] = source->algebra.compiled(value, sheet);
            for (Formula::Term& term : formula.terms) term.coefficient *= per_loops(order);
        }
    }
    return steps;
}

/// From plain couplings and ln mu to the unknowns of theory::Equations and ln mu^2.
void Model::tabulate_beta_functions() {
    ProductTable table(parameters_.size());
    for (const auto& [slot, orders] : compiled(source->beta)) {
        for (const auto& [order, formula] : orders) {
            for (const auto& [coefficient, factors] : formula.terms) {
                Term term{slot, order, 0, {coefficient / (2 * theory::loop_factor(parameters_[slot]))}};
                std::vector<std::uint32_t> unknowns;
                for (const auto& [variable, power] : factors) {
                    if (variable >= parameters_.size()) term.factor.factors.emplace_back(variable, power);
                    for (int i = 0; variable < parameters_.size() && i < power; ++i) {
                        unknowns.push_back(variable);
                        term.factor.coefficient *= theory::loop_factor(parameters_[variable]);
                    }
                }
                term.product = table.place_of(unknowns);
                terms.push_back(std::move(term));
            }
        }
    }
    products = table.in_order();
}

const theory::Input* Model::setting(std::string_view key) const {
    const auto found = std::ranges::find(settings, key, &theory::Input::name);
    return found == settings.end() ? nullptr : &*found;
}

std::vector<std::string> Model::setting_names() const {
    std::vector<std::string> names;
    names.reserve(settings.size());
    for (const theory::Input& each : settings) names.emplace_back(each.name);
    return names;
}

}  // namespace matchrun::model
