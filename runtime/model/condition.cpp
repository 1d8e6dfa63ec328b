#include "model/condition.hpp"

#include "model/source.hpp"

namespace matchrun::model {
namespace {

syntax::TokenStream tokens_of(const std::string& text, const std::string& place, std::size_t offset = 0) {
    return syntax::TokenStream({{text, {std::make_shared<const std::string>(place), 1, static_cast<int>(offset) + 1}}},
                               true);
}

}  // namespace

Condition::Condition(std::string given, const Model* model, const std::vector<std::string>& constants)
    : text(std::move(given)) {
    const std::string place = "where '" + text.substr(0, 200) + "'";
    const std::size_t at = text.find('@');
    if (at == std::string::npos) throw InvalidInput(place + " lacks its scale, as in lambda=0@planck");
    Algebra algebra = model != nullptr ? model->source->algebra : standard_algebra();
    const theory::Theory& theory = model != nullptr ? model->theory : standard_theory();
    std::vector<std::string> fixed = constants, all{"mu"};
    for (const auto& [name, value] : algebra.definitions) {
        if (!algebra.variables_in(value).contains("L")) all.push_back(name);
    }
    for (const theory::Parameter& p : theory.parameters) {
        all.emplace_back(p.name);
        algebra.definitions["beta(" + all.back() + ")"] = Polynomial::variable("beta(" + all.back() + ")");
    }
    algebra.definitions["beta(gp)"] = algebra.definitions["gp"].substituted({{"g1", Polynomial::variable("beta(g1)")}});
    for (std::size_t i = 0; model != nullptr && i < model->settings.size(); ++i) {
        if (!model->is_coupling(model->settings[i])) fixed.emplace_back(model->settings[i].name);
    }
    all.insert(all.end(), fixed.begin(), fixed.end());
    reading([&] {
        syntax::TokenStream equation = tokens_of(text.substr(0, at), place),
                            scale_tokens = tokens_of(text.substr(at + 1), place, at + 1);
        const Polynomial left = algebra.expand(parse_expression(equation, all, syntax::Language::Model));
        equation.expect("=");
        difference =
            algebra.compiled(left - algebra.expand(parse_expression(equation, all, syntax::Language::Model)), sheet);
        equation.expect_end();
        scale = algebra.compiled(algebra.expand(parse_expression(scale_tokens, fixed, syntax::Language::Model)), sheet);
        scale_tokens.expect_end();
    });
    if (difference.terms.empty()) throw InvalidInput(place + " always holds");
}

Real number_in(const std::string& name, const std::string& text) {
    try {
        Algebra algebra;
        Sheet sheet;
        syntax::TokenStream tokens = tokens_of(text, name);
        const Formula formula =
            algebra.compiled(algebra.expand(parse_expression(tokens, {}, syntax::Language::Model)), sheet);
        tokens.expect_end();
        std::vector<Real> values;
        sheet.complete(values);
        return formula(values);
    } catch (const SourceError&) {
        throw InvalidInput(name + " = '" + text.substr(0, 60) + "' is neither a number nor a fraction");
    }
}

}  // namespace matchrun::model
