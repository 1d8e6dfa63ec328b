// The decoupling relations and the pole mass, as power series in as.
#include <cln/integer.h>

#include "audit/check.hpp"

namespace mrgen::audit {
namespace {

constexpr int coupling_slot = 0;
constexpr int scale_slot = 1;
constexpr int light_flavours = 53;
constexpr int some_logarithm = 1009;

Kind identity(const char* name) { return {Kind::Evidence::Identity, name}; }

/// X(target)/X(source) for a coupling or mass X.
struct Relation {
    std::string name;
    std::string running;   ///< qcd.as or qcd.ln_m
    std::string coupling;  ///< the relation that gives as on the other side; none for the pole mass
    bool is_down;          ///< the heavy quark is removed, or the pole mass becomes a running one
    bool has_running_mass;
};

std::vector<Relation> relations() {
    std::vector<Relation> all{{"qcd.m_over_M", "qcd.ln_m", "", true, false},
                              {"qcd.M_over_m", "qcd.ln_m", "", false, true}};
    for (const std::string direction : {"down", "up"}) {
        for (const std::string scheme : {"_msbar", "_pole"}) {
            const std::string ending = direction + scheme;
            all.push_back({"qcd.as_" + ending, "qcd.as", "qcd.as_" + ending, direction == "down", scheme == "_msbar"});
            all.push_back({"qcd.m_" + ending, "qcd.ln_m", "qcd.as_" + ending, direction == "down", scheme == "_msbar"});
        }
    }
    return all;
}

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
    return text.replace(text.find(old), old.size(), fresh);
}

class Expansion {
public:
    Expansion(Interpreter& interpreter, const Relation& relation, int loops)
        : interpreter_(interpreter),
          relation_(relation),
          loops_(loops),
          heavy_flavours_(relation.coupling.empty() ? 7 : 1),
          a_(Jet::infinitesimal(coupling_slot, loops)) {}

    /// The relation runs as the quotient of its two sides does.
    Jet scale_dependence() {
        const bool is_pole_mass = relation_.coupling.empty();
        const int full = light_flavours + heavy_flavours_;
        const int here = relation_.is_down || is_pole_mass ? full : light_flavours;
        const int there = relation_.is_down ? light_flavours : full;
        const Jet a_there = is_pole_mass ? a_ : a_ * series(relation_.coupling, a_, L_, loops_ - 1);
        const Jet rate_here = rate(relation_.running, a_, here, loops_);
        const Jet expected = is_pole_mass ? (relation_.is_down ? rate_here : -rate_here)
                                          : rate(relation_.running, a_there, there, loops_) - rate_here;
        const Jet mass_rate =
            relation_.has_running_mass ? rate("qcd.ln_m", here == full ? a_ : a_there, full, loops_ - 1) : 0;
        const Jet step = Jet::infinitesimal(scale_slot);
        const Jet moved = series(relation_.name, a_ * (1 + step * rate("qcd.as", a_, here, loops_ - 1)),
                                 L_ + step * (1 - 2 * mass_rate), loops_);
        return highest(moved.coefficient(scale_slot, 1) - ratio() * expected);
    }

    /// Of a relation downwards.
    Jet times_inverse() {
        if (relation_.coupling.empty()) {
            return highest(ratio() * series("qcd.M_over_m", a_, L_ - 2 * interpreter_.log(ratio()), loops_));
        }
        const Jet a_below = a_ * series(relation_.coupling, a_, L_, loops_ - 1);
        return highest(ratio() * series(replaced(relation_.name, "down", "up"), a_below, L_, loops_));
    }

    /// Of a relation downwards in the pole mass.
    Jet minus_other_scheme() {
        const Jet running_L = L_ - 2 * interpreter_.log(series("qcd.m_over_M", a_, L_, loops_ - 1));
        return highest(ratio() - series(replaced(relation_.name, "pole", "msbar"), a_, running_L, loops_));
    }

private:
    Jet series(const std::string& name, const Jet& a, const Jet& L, int loops) {
        const Point point{{"L", L}, {"nl", light_flavours}, {"nh", heavy_flavours_}};
        Jet sum = 1;
        for (int n = 1; n <= loops; ++n) sum += interpreter_.value(formula_label(name, {n}), point) * a.power(n);
        return sum;
    }

    /// The derivative of ln as or ln m.
    Jet rate(const std::string& name, const Jet& a, int flavours, int loops) {
        Jet sum = 0;
        for (int n = 1; n <= loops; ++n) {
            sum += interpreter_.value(formula_label(name, {n}), {{"as", 1}, {"nf", flavours}}) * a.power(n);
        }
        return sum;
    }

    Jet ratio() { return series(relation_.name, a_, L_, loops_); }
    [[nodiscard]] Jet highest(const Jet& series) const { return series.coefficient(coupling_slot, loops_); }

    Interpreter& interpreter_;
    const Relation& relation_;
    int loops_;
    int heavy_flavours_;
    Jet a_;
    Jet L_ = some_logarithm;
};

void add_second_mass_checks(const Library& library, Checks& checks) {
    const std::string label = "qcd.Delta[2]";
    if (!library.formulas().contains(label)) return;
    const auto equal_masses = [=](Interpreter& in) {
        const auto with = [&](int nl, int nh) {
            return in.value("qcd.m_over_M[2]", {{"L", 1}, {"nl", nl}, {"nh", nh}});
        };
        return unless_close(in.value(label, {{"x", 1}}), with(3, 2) - with(4, 1),
                            "at x = 1 it is not a second heavy flavour");
    };
    checks.push_back({identity("limit"), label, equal_masses, {}, true});
    const Library::Variants& variants = library.formulas().at(label);
    if (!variants.contains("heavy_top")) return;
    // What is left must be of the first order that the expansion omits.
    const auto large_mass = [&variants](Interpreter& in) {
        const Jet x = Jet(10).power(8);
        const Jet rest =
            in.value(variants.at("").formula, {{"x", x}}) - in.value(variants.at("heavy_top").formula, {{"x", x}});
        return std::string(
            cln::abs((rest * x.power(8)).constant()) < 100 ? "" : "it is not the default's expansion through 1/x^6");
    };
    checks.push_back({identity("limit"), label + "@heavy_top", large_mass, {}, true});
}

}  // namespace

void add_qcd_checks(const Library& library, Checks& checks) {
    for (const Relation& relation : relations()) {
        for (const Order& order : orders_of(library, relation.name)) {
            const auto add = [&](const char* kind, const std::string& partner, Jet (Expansion::*remainder)(),
                                 const char* complaint) {
                const std::string subject = formula_label(relation.name, order) +
                                            (partner.empty() ? "" : " and " + formula_label(partner, order));
                checks.push_back({identity(kind), subject, [=](Interpreter& interpreter) {
                                      Expansion expansion(interpreter, relation, order[0]);
                                      return unless_zero((expansion.*remainder)(), complaint);
                                  }});
            };
            add("scale independence", "", &Expansion::scale_dependence,
                "its logarithms are not those of the beta functions");
            if (!relation.is_down) continue;
            const bool is_pole_mass = relation.coupling.empty();
            add("inverse", is_pole_mass ? "qcd.M_over_m" : replaced(relation.name, "down", "up"),
                &Expansion::times_inverse, "one after the other is not the identity");
            if (is_pole_mass || relation.has_running_mass) continue;
            add("mass scheme", replaced(relation.name, "pole", "msbar"), &Expansion::minus_other_scheme,
                "they differ by more than the change of the heavy mass");
        }
    }
    add_second_mass_checks(library, checks);
}

}  // namespace mrgen::audit
