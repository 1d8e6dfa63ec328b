// A query as one GiNaC expression, with its references and derivatives written out.
#pragma once
#include <functional>

#include "algebra/graph.hpp"
#include "convert/expansion.hpp"

namespace mrgen::convert {

/// Writes formulas in symbols that are named as in a formula file, one for each independent function or constant.
class Expander {
public:
    /// `splits`: ln(x y) becomes ln x + ln y, and the same for roots.
    explicit Expander(bool splits) : splits_(splits) {}

    GiNaC::ex expand(const Query& query);

    /// Where A(x) occurs, it replaces ln x.
    [[nodiscard]] GiNaC::ex without_logarithms_of_masses(const GiNaC::ex& value);

    GiNaC::ex symbol(const std::string& name) { return symbols_.try_emplace(name, name).first->second; }

    GiNaC::ex from_form(const CanonicalForm& form);

    [[nodiscard]] bool is_constant(const std::string& name) const { return constants_.contains(name); }
    [[nodiscard]] GiNaC::ex approximately(const GiNaC::ex& value) const;

private:
    using Factor = std::function<GiNaC::ex(const std::string&, int)>;

    static GiNaC::ex from_form(const CanonicalForm& form, const Factor& factor);

    /// Also takes the squares out of the powers of roots.
    GiNaC::ex coefficient(const GiNaC::ex& value, const std::map<std::string, int>& powers);
    GiNaC::ex of_degree(const GiNaC::ex& value, const Degree& degree);
    GiNaC::ex constant(const std::string& name, const GiNaC::ex& value);

    /// A variable, or a constant in terms of independent ones.
    GiNaC::ex leaf(const std::string& name);
    GiNaC::ex function(const std::string& name, const GiNaC::ex& argument);
    GiNaC::ex plain_function(const std::string& name, const std::string& text, const GiNaC::ex& argument);
    GiNaC::ex node(const std::string& name);
    [[nodiscard]] const KernelNode& kernel(const std::string& name) const;

    /// Products of complex integrals, each with its real factor.
    using Parts = std::vector<std::pair<Monomial, GiNaC::ex>>;

    Parts complex_parts(const std::string& input);
    Parts complex_parts(const Term& term);

    bool splits_;
    std::map<std::string, GiNaC::symbol> symbols_;
    std::map<std::string, GiNaC::ex> constants_;
    std::map<std::string, GiNaC::ex> radicands_;
    Graph graph_;
    std::set<std::string> variants_;
    std::map<std::string, GiNaC::ex> values_;
};

}  // namespace mrgen::convert
