// QCD x QED: its limit of pure QCD, and the logarithms of every relation that leads into it or within it.
#include "audit/rates.hpp"

namespace mrgen::audit {
namespace {

constexpr int counting_slot = 5;  // and the next: they find the powers of ae and as in a beta function
constexpr int some_logarithm = 1009;
constexpr const char* wrong_logarithms = "its logarithms are not those of the beta functions";

Jet fraction(int top, int bottom) { return Jet(top) / bottom; }

struct Fermion {
    std::string equation, count;
    Jet charge;
    bool is_quark;
};

std::array<Fermion, 3> fermions() {
    return {
        {{"ln_mu", "nu", fraction(2, 3), true}, {"ln_md", "nd", fraction(-1, 3), true}, {"ln_me", "ne", -1, false}}};
}

/// Series in the two couplings, of which one order is wanted.
class Expansion {
public:
    Expansion(Interpreter& interpreter, const Order& order) : in_(interpreter), i_(order[0]), j_(order[1]) {}

    [[nodiscard]] Jet a() const { return Jet::infinitesimal(alpha_slot, i_); }
    [[nodiscard]] Jet s() const { return Jet::infinitesimal(strong_slot, j_); }
    static Jet step() { return Jet::infinitesimal(scale_slot); }

    /// The orders that the library has, without a leading 1.
    Jet sum(const std::string& name, const Point& point, const Jet& alpha, const Jet& strong) {
        Jet total = 0;
        for (const Order& order : orders_of(in_.library(), name)) {
            if (order[0] <= i_ && order[1] <= j_)
                total += in_.value(formula_label(name, order), point) * alpha.power(order[0]) * strong.power(order[1]);
        }
        return total;
    }

    /// The equation rg.low.NAME; that of a coupling is divided by `own_powers` of it.
    Jet rate(const std::string& name, Point counts, const Jet& alpha, const Jet& strong, int own_powers = 1) {
        const int less_a = name == "ae" ? own_powers : 0, less_s = name == "as" ? own_powers : 0;
        counts["ae"] = Jet::infinitesimal(counting_slot, i_ + less_a);
        counts["as"] = Jet::infinitesimal(counting_slot + 1, j_ + less_s);
        Jet total = 0;
        for (int i = 0; i <= i_; ++i) {
            for (int j = i == 0 && own_powers == 1 ? 1 : 0; j <= j_; ++j) {
                const std::string label = formula_label("rg.low." + name, {i + j + own_powers - 1});
                if (i == 0 && own_powers == 1 && (name == "ae" || name == "ln_me")) continue;
                const Jet term = in_.value(label, counts).coefficient(counting_slot, i + less_a);
                total += term.coefficient(counting_slot + 1, j + less_s) * alpha.power(i) * strong.power(j);
            }
        }
        return total;
    }

    /// The derivative of a sum along the running; `moved` is the point after a step.
    Jet slope(const std::string& name, const Point& moved, const Point& counts) {
        const Jet alpha = a() * (1 + step() * rate("ae", counts, a(), s())),
                  strong = s() * (1 + step() * rate("as", counts, a(), s()));
        return sum(name, moved, alpha, strong).coefficient(scale_slot, 1);
    }

    [[nodiscard]] std::string unless_zero_here(const Jet& series, const char* complaint = wrong_logarithms) const {
        return unless_zero(series.coefficient(alpha_slot, i_).coefficient(strong_slot, j_), complaint);
    }

    Interpreter& interpreter() { return in_; }

private:
    Interpreter& in_;
    int i_, j_;
};

Point generic_counts() { return {{"nu", 13}, {"nd", 17}, {"ne", 19}}; }

/// X below = X above (1 + the series), where X obeys `equation`.
std::string threshold_fault(Expansion& e, const std::string& series, const Fermion& heavy, const Fermion& light,
                            const std::string& equation) {
    const Point above = generic_counts();
    Point below = above;
    below[heavy.count] += -1;
    const Jet casimir = fraction(4, 3);
    Point point{{"L", some_logarithm},
                {"N", heavy.is_quark ? 3 : 1},
                {"CF", heavy.is_quark ? casimir : 0},
                {"TF", fraction(heavy.is_quark ? 1 : 0, 2)},
                {"qF", heavy.charge},
                {"q", light.charge},
                {"Cf", light.is_quark ? casimir : 0},
                {"nl", below["nu"] + below["nd"]}};
    const auto ratio = [&](const std::string& name) { return 1 + e.sum(name, point, e.a(), e.s()); };
    const Jet expected =
        ratio(series) * (e.rate(equation, below, e.a() * ratio("low.ae_down"), e.s() * ratio("low.as_down")) -
                         e.rate(equation, above, e.a(), e.s()));
    point["L"] += Expansion::step() * (1 - 2 * e.rate(heavy.equation, above, e.a(), e.s()));
    return e.unless_zero_here(e.slope(series, point, above) - expected);
}

std::string any_threshold_fault(Expansion& e, const std::string& series) {
    for (const Fermion& heavy : fermions()) {
        for (const Fermion& light : fermions()) {
            const std::string equation = series == "low.m_down" ? light.equation : series.substr(4, 2);
            if (std::string fault = threshold_fault(e, series, heavy, light, equation); !fault.empty()) return fault;
        }
    }
    return "";
}

std::string lepton_mass_fault(Expansion& e, const std::string& series) {
    const Point counts = generic_counts();
    Point point{{"L", some_logarithm}, {"Q", (4 * counts.at("nu") + counts.at("nd")) / 3 + counts.at("ne")}, {"R", 23}};
    const Jet expected = (1 + e.sum(series, point, e.a(), e.s())) * e.rate("ln_me", counts, e.a(), e.s());
    point["L"] += Expansion::step();
    return e.unless_zero_here(e.slope(series, point, counts) - expected);
}

/// Each runs as its own fermions make -1/a run.
std::string polarisation_fault(Expansion& e, const std::string& series) {
    const bool of_quarks = series == "low.Pi_hadron";
    const Point counts{{"nu", of_quarks ? 2 : 0}, {"nd", of_quarks ? 3 : 0}, {"ne", of_quarks ? 0 : 1}};
    return e.unless_zero_here(e.slope(series, {{"L", some_logarithm + Expansion::step()}, {"r", 0}}, counts) -
                              e.rate("ae", counts, e.a(), e.s(), 2));
}

/// Below the only lepton, alpha is alpha(0).
std::string lepton_polarisation_fault(Interpreter& in) {
    Expansion e(in, {2, 0});
    const Point pole{{"L", some_logarithm}, {"Q", 1}, {"R", 0}};
    const Jet L = some_logarithm - 2 * in.log(1 + e.sum("low.m_over_M", pole, e.a(), 0));
    const Jet ratio = 1 + e.sum("low.ae_down", {{"L", L}, {"N", 1}, {"CF", 0}, {"qF", 1}}, e.a(), 0);
    return e.unless_zero_here(ratio - 1 + e.a() * ratio * e.sum("low.Pi_lepton", pole, e.a() * ratio, 0),
                              "it is not the threshold in the pole mass");
}

/// The W's self-energy, which is derived, has the same massless loop. Three quarters of its one-loop term are the
/// quarks'.
std::string hadronic_constant_fault(Interpreter& in) {
    Point point = generic_point();
    point["nL"] = Jet::infinitesimal(counting_slot);
    const auto of_w = [&](const std::string& order) {
        return in.value("x.MS.W" + order, point).coefficient(counting_slot, 1);
    };
    const Point at_w{{"L", in.log(point.at("Q2") / point.at("w"))}, {"r", 0}};
    return unless_close(in.value("low.Pi_hadron[0,1]", at_w) / in.value("low.Pi_hadron[0,0]", at_w),
                        of_w("[1,1]") / of_w("[1,0]") * fraction(4, 3), "it is not the massless quark loop of x.MS.W");
}

/// Top, Higgs, Z and W leave; `series` is ew.L.NAME.
std::string electroweak_fault(Expansion& e, const std::string& series, const Order& order) {
    Interpreter& in = e.interpreter();
    const std::string name = series.substr(series.rfind('.') + 1);
    Point point = generic_point();
    point["b"] = point["tau"] = 0;
    const Rates rates{in, false, true, light_generations + 1, true};
    const Point at = with_traces(rates.couplings_at(point));
    const auto above = [&](const std::string& what) {
        Jet total = 0;
        for (const auto& [i, j] : orders_up_to(order[0], order[1])) {
            const bool is_light = what == "d" || what == "u" || what == "e";
            const Jet term = !is_light ? rates.term(what, at, i, j) / (what == "b" ? 2 : 1)
                                       : rates.term("v2", at, i, j) / 2 + rates.matrix_term("Y" + what, at, i, j);
            total += term * e.a().power(i) * e.s().power(j);
        }
        return total;
    };
    const auto ratio = [&](const std::string& of) { return 1 + e.sum(of, point, e.a(), e.s()); };
    const Point counts{{"nu", light_generations}, {"nd", light_generations + 1}, {"ne", light_generations + 1}};
    const std::string equation =
        name == "alpha" ? "ae" : (name == "as" ? name : (name == "b" ? "ln_md" : "ln_m" + name));
    const Jet expected =
        ratio(series) * (e.rate(equation, counts, e.a() * ratio("ew.L.alpha"), e.s() * ratio("ew.L.as")) - above(name));
    const auto after_step = [&](const std::string& what) { return 1 + Expansion::step() * above(what); };
    Point moved = point;
    moved["Q2"] = point.at("Q2") * (1 + Expansion::step());
    for (const std::string mass : {"w", "z", "h", "t"}) moved[mass] = point.at(mass) * after_step(mass);
    return e.unless_zero_here(
        e.sum(series, moved, e.a() * after_step("alpha"), e.s() * after_step("as")).coefficient(scale_slot, 1) -
        expected);
}

void add_qcd_limits(const Library& library, Checks& checks) {
    for (const std::string name : {"as", "ln_mu", "ln_md"}) {
        for (const Order& order : orders_of(library, "rg.low." + name)) {
            const std::string label = formula_label("rg.low." + name, order),
                              qcd = formula_label(name == "as" ? "qcd.as" : "qcd.ln_m", order);
            const auto test = [=](Interpreter& in) {
                Point point = generic_counts();
                point.insert({{"ae", 0}, {"as", 401}, {"nf", point["nu"] + point["nd"]}});
                return unless_zero(in.value(label, point) - in.value(qcd, point), "without alpha it is not " + qcd);
            };
            checks.push_back({identity("QCD limit"), label, test});
        }
    }
}

}  // namespace

void add_qcd_qed_checks(const Library& library, Checks& checks) {
    if (orders_of(library, "rg.low.ae").empty()) return;
    add_qcd_limits(library, checks);
    const auto add = [&](const std::string& series, const auto& fault) {
        for (const Order& order : orders_of(library, series)) {
            const auto test = [=](Interpreter& in) {
                Expansion expansion(in, order);
                return fault(expansion, series, order);
            };
            checks.push_back(
                {identity("scale independence"), formula_label(series, order), test, {.light_bottom = true}});
        }
    };
    const auto at_any_order = [](auto fault) {
        return [fault](Expansion& e, const std::string& series, const Order& /*order*/) { return fault(e, series); };
    };
    for (const char* series : {"low.ae_down", "low.as_down", "low.m_down"})
        add(series, at_any_order(any_threshold_fault));
    for (const char* series : {"low.Pi_lepton", "low.Pi_hadron"}) add(series, at_any_order(polarisation_fault));
    add("low.m_over_M", at_any_order(lepton_mass_fault));
    for (const std::string name : {"alpha", "as", "b", "d", "u", "e"}) add("ew.L." + name, electroweak_fault);
    checks.push_back({identity("mass scheme"), "low.Pi_lepton[1,0] and low.ae_down[2,0]", lepton_polarisation_fault});
    checks.push_back(
        {identity("derived and published"), "low.Pi_hadron[0,1] and x.MS.W[1,1]", hadronic_constant_fault, {}, true});
}

}  // namespace mrgen::audit
