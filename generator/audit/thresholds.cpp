// The threshold corrections, as power series in alpha/(4 Pi) and alpha_s/(4 Pi).
#include <cln/integer.h>

#include "audit/rates.hpp"

namespace mrgen::audit {
namespace {

/// A name such as xgl.OS.t.
struct Series {
    std::string quantity;  ///< x, y, dr or alphaGF
    bool is_gaugeless;
    bool is_on_shell;
    std::string particle;

    [[nodiscard]] std::string name() const {
        return quantity + (is_gaugeless ? "gl" : "") + (is_on_shell ? ".OS" : ".MS") +
               (particle.empty() ? "" : "." + particle);
    }
    [[nodiscard]] bool is_quark() const { return particle == "t" || particle == "b"; }
    /// The series of a quark is that of its mass, and not of the square.
    [[nodiscard]] int power() const { return is_quark() ? 2 : 1; }
    [[nodiscard]] std::string mass() const { return {static_cast<char>(std::tolower(particle[0]))}; }
};

std::vector<Series> all_series() {
    std::vector<Series> all{{"alphaGF", false, true, ""}};
    for (const bool gaugeless : {false, true}) {
        for (const bool on_shell : {false, true}) {
            all.push_back({"dr", gaugeless, on_shell, ""});
            for (const char* particle : {"W", "Z", "H", "t", "b"}) {
                all.push_back({"x", gaugeless, on_shell, particle});
                if (on_shell) all.push_back({"y", gaugeless, on_shell, particle});
            }
        }
    }
    return all;
}

/// Only the order (1, 0) of the full model is exact in the bottom's mass.
bool has_light_bottom(const Series& series, const Order& order) {
    return order[0] > 0 && (series.is_gaugeless || order[0] + order[1] > 1);
}

/// The identities of one series at one order.
class Expansion {
public:
    Expansion(Interpreter& interpreter, Series series, const Order& order)
        : interpreter_(interpreter),
          series_(std::move(series)),
          i_(order[0]),
          j_(order[1]),
          light_bottom_(has_light_bottom(series_, order)),
          five_flavours_(series_.particle == "b" && i_ == 0 && j_ > 2),
          a_(Jet::infinitesimal(alpha_slot, i_)),
          s_(Jet::infinitesimal(strong_slot, j_)) {}

    void remove_bottom() { light_bottom_ = true; }

    /// The derivative with respect to ln mu^2, less that of what the series stands for.
    Jet scale_dependence() {
        const bool is_alpha = series_.quantity == "alphaGF";
        const Jet alpha = is_alpha ? a_ * sum(series_, point_, a_, s_, false) : a_;
        const Point running = series_.is_on_shell ? running_masses(alpha) : point_;
        const Jet step = Jet::infinitesimal(scale_slot);
        const auto after_step = [&](const std::string& name) { return 1 + step * rate(name, running, alpha, false); };
        Point moved = point_;
        moved["Q2"] = point_.at("Q2") * (1 + step);
        if (!series_.is_on_shell) {
            for (const std::string& mass : masses()) moved[mass] = point_.at(mass) * after_step(mass);
        }
        const Jet value = sum(series_, moved, is_alpha ? a_ : a_ * after_step("alpha"), s_ * after_step("as"));

        Jet expected =
            rate(is_alpha ? "alpha" : (series_.particle.empty() ? "v2" : series_.mass()), running, alpha, true);
        if (series_.quantity == "y") expected = expected - rate("v2", running, alpha, true);
        if (series_.quantity == "x" && !series_.is_on_shell) expected = -expected;
        return highest(value.coefficient(scale_slot, 1) -
                       value.coefficient(scale_slot, 0) * expected / series_.power());
    }

    /// A series in pole masses against the one in running masses.
    Jet inverse() {
        Series primary = series_;
        primary.is_on_shell = false;
        const Jet there = sum(primary, running_masses(a_), a_, s_);
        const Jet here = sum(series_, point_, a_, s_);
        return highest(series_.quantity == "x" ? here * there : here - there);
    }

    /// Eqs. (7), (8) and (16) of arXiv:1601.08143.
    Jet definition() {
        const Jet value = sum(series_, point_, a_, s_);
        const auto on_shell = [&](const char* quantity, const std::string& particle, const Jet& a) {
            return sum({quantity, series_.is_gaugeless, true, particle}, point_, a, s_);
        };
        if (series_.quantity == "y") {
            return highest(value.power(series_.power()) * on_shell("dr", "", a_) -
                           on_shell("x", series_.particle, a_).power(series_.power()));
        }
        const Jet cosine = point_.at("w") / point_.at("z");
        const Jet W = on_shell("y", "W", a_ * value);
        return highest(value * (1 - cosine) - W * (1 - cosine * W / on_shell("y", "Z", a_ * value)));
    }

    /// y5.bottom or y5.tau, which must run as the Yukawa coupling over the mass of QED. Of the first order in alpha.
    Jet light_fermion(const std::string& name) {
        const bool is_tau = name == "y5.tau";
        const Jet yukawa = highest(rate(is_tau ? "tau" : "b", running_masses(a_), a_, true) -
                                   rate("v2", running_masses(a_), a_, true)) /
                           2;
        const Jet mass =
            is_tau && j_ > 0 ? 0 : interpreter_.value(formula_label("qed.ln_m", {i_, j_}), {}) / (is_tau ? 1 : 9);
        return scale_slope(formula_label(name, {i_, j_})) - yukawa + mass;
    }

    /// 1/a5 - 1/a, with three generations.
    Jet qed_decoupling() {
        Point at = rates().couplings_at(point_);
        at["NG"] = 3;
        return scale_slope("qed.decoupling[1,0]") - interpreter_.value("qed.inverse_a[1,0]", {}) -
               rates().term("alpha", at, 1, 0);
    }

private:
    Jet scale_slope(const std::string& label) {
        Point moved = point_;
        moved["Q2"] = point_.at("Q2") * (1 + Jet::infinitesimal(scale_slot));
        return interpreter_.value(label, moved).coefficient(scale_slot, 1);
    }

    [[nodiscard]] Jet highest(const Jet& series) const {
        return series.coefficient(alpha_slot, i_).coefficient(strong_slot, j_);
    }

    [[nodiscard]] std::vector<std::pair<int, int>> orders(bool with_highest) const {
        std::vector<std::pair<int, int>> all = orders_up_to(i_, j_);
        if (!with_highest) all.pop_back();
        return all;
    }

    [[nodiscard]] std::vector<std::string> masses() const {
        std::vector<std::string> names{"w", "z", "h", "t"};
        if (series_.particle == "b") names.emplace_back("b");
        return names;
    }

    /// A term's arguments keep only the orders that can reach the highest, which spares it their derivatives.
    Jet sum(Series series, const Point& point, const Jet& a, const Jet& s, bool with_highest = true) {
        Jet total = 1;
        const bool is_gaugeless = series.is_gaugeless;
        for (const auto& [i, j] : orders(with_highest)) {
            if (i == 0 && !series.is_quark()) continue;
            series.is_gaugeless = is_gaugeless && i > 0;
            Point cut;
            for (const auto& [name, value] : point)
                cut[name] = value.truncated(alpha_slot, i_ - i).truncated(strong_slot, j_ - j);
            total += term(series, i, j, cut) * a.power(i) * s.power(j);
        }
        return total;
    }

    /// The top loop is in the bottom's two-loop term only, so the higher ones follow from that term without it.
    Jet term(const Series& series, int i, int j, const Point& point) {
        if (!five_flavours_ || series.particle != "b" || j != 2)
            return interpreter_.value(formula_label(series.name(), {i, j}), point);
        return interpreter_.value(
            series.is_on_shell ? "qcd.m_over_M[2]" : "qcd.M_over_m[2]",
            {{"L", interpreter_.log(point.at("Q2") / point.at("b"))}, {"nl", 2 * light_generations}, {"nh", 1}});
    }

    /// Without gauge fields, w and z stand for the vev.
    Point running_masses(const Jet& alpha) {
        Point running = point_;
        for (const std::string& mass : masses()) {
            const bool is_vev = series_.is_gaugeless && (mass == "w" || mass == "z");
            const std::string particle =
                mass == "t" || mass == "b" ? mass : std::string{static_cast<char>(std::toupper(mass[0]))};
            const Series ratio{is_vev ? "dr" : "x", series_.is_gaugeless, true, is_vev ? "" : particle};
            running[mass] = point_.at(mass) * sum(ratio, point_, alpha, s_, false).power(ratio.power());
        }
        return running;
    }

    [[nodiscard]] Rates rates() const {
        return {interpreter_, series_.is_gaugeless, light_bottom_,
                light_generations + (five_flavours_ ? Jet(1) / 2 : 1)};
    }

    /// The derivative of the logarithm of a squared mass, of v2, of alpha or of as.
    Jet rate(const std::string& name, const Point& masses, const Jet& alpha, bool with_highest) {
        const Point at = rates().couplings_at(masses);
        Jet total = 0;
        for (const auto& [i, j] : orders(with_highest))
            total += rates().term(name, at, i, j) * alpha.power(i) * s_.power(j);
        return total;
    }

    Interpreter& interpreter_;
    Series series_;
    int i_;
    int j_;
    bool light_bottom_;
    bool five_flavours_;
    Jet a_;
    Jet s_;
    Point point_ = generic_point();
};

/// The one-loop term `limit` is what remains of `full` when some masses are tiny.
void add_limit(const Library& library, const std::string& limit, const std::string& variant, const std::string& full,
               const std::vector<std::string>& tiny, Checks& checks) {
    const auto found = library.formulas().find(limit + "[1,0]");
    if (found == library.formulas().end() || !found->second.contains(variant)) return;
    const Formula* formula = &found->second.at(variant).formula;
    Point point = generic_point();
    for (const std::string& mass : tiny) point[mass] = point[mass] / Jet(10).power(30);
    const auto test = [=](Interpreter& in) {
        return unless_close(in.value(*formula, point), in.value(full + "[1,0]", point),
                            "it is not the limit of " + full + "[1,0]");
    };
    checks.push_back({identity("limit"), formula->label(), test, {}, true});
}

/// These have the Higgs boson's conventions: pole masses, and no mass of their own.
void add_low_energy_checks(const Library& library, Checks& checks) {
    for (const std::string name : {"y5.bottom", "y5.tau", "qed.decoupling"}) {
        for (const Order& order : orders_of(library, name)) {
            const bool is_coupling = name == "qed.decoupling";
            if (order != Order{1, 0} && (is_coupling || order != Order{1, 1})) continue;
            const auto test = [=](Interpreter& interpreter) {
                Expansion expansion(interpreter, {"y", false, true, "H"}, order);
                expansion.remove_bottom();
                return unless_zero(is_coupling ? expansion.qed_decoupling() : expansion.light_fermion(name),
                                   "it does not run as the beta functions say");
            };
            checks.push_back(
                {identity("scale independence"), formula_label(name, order), test, {.light_bottom = true}});
        }
    }
}

}  // namespace

void add_threshold_checks(const Library& library, Checks& checks) {
    for (const Series& series : all_series()) {
        for (const Order& order : orders_of(library, series.name())) {
            if (order.size() != 2 || order[0] + order[1] == 0) continue;
            const auto add = [&](const char* kind, Jet (Expansion::*remainder)(), const char* complaint) {
                const auto test = [=](Interpreter& interpreter) {
                    Expansion expansion(interpreter, series, order);
                    return unless_zero((expansion.*remainder)(), complaint);
                };
                checks.push_back({identity(kind),
                                  formula_label(series.name(), order),
                                  test,
                                  {.light_bottom = has_light_bottom(series, order)}});
            };
            add("scale independence", &Expansion::scale_dependence, "it does not run as the beta functions say");
            if (series.quantity == "y" || series.quantity == "alphaGF") {
                add("definition", &Expansion::definition, "it does not follow from the series that define it");
            } else if (series.is_on_shell) {
                add("inverse", &Expansion::inverse, "it does not match the series in running masses");
            }
        }
    }
    add_low_energy_checks(library, checks);
    add_limit(library, "x_light.MS.b", "", "x.MS.b", {"b"}, checks);
    add_limit(library, "x.MS.b", "light_bottom", "x.MS.b", {"b"}, checks);
    add_limit(library, "drgl.MS", "", "dr.MS", {"w", "z", "b"}, checks);
    for (const std::string particle : {"H", "t", "b"}) {
        add_limit(library, "xgl.MS." + particle, "", "x.MS." + particle, {"w", "z", "b"}, checks);
    }
}

}  // namespace mrgen::audit
