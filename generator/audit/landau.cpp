// The series without tadpoles. The checks of what we derive are exact. The others are numerical, at masses where what
// a published series leaves out is tiny.
#include <fmt/format.h>

#include <utility>

#include "audit/rates.hpp"
#include "interpret/evaluate.hpp"

namespace mrgen::audit {
namespace {

/// A quantity that does not depend on mu.
struct Observable {
    std::string series;
    std::string factor;  ///< the squared mass that multiplies the series, or v2 for its inverse
    /// If there are any, the factor is the running mass m2, and these series multiply the pole, which has its name.
    std::vector<std::string> at_pole = {};
};

struct Setup {
    Point point;
    interpret::Setting setting;
    int digits = 0;  ///< to which the identity holds; 0 for exactly
};

class Invariance {
public:
    Invariance(Interpreter& interpreter, Observable observable, const Order& order, const Setup& setup)
        : interpreter_(interpreter),
          observable_(std::move(observable)),
          i_(order[0]),
          j_(order[1]),
          setup_(setup),
          rates_{interpreter, setup.setting.gaugeless, setup.setting.light_bottom, setup.point.at("nL") + 1, true} {}

    std::string fault() {
        const Jet a = Jet::infinitesimal(alpha_slot, i_), s = Jet::infinitesimal(strong_slot, j_);
        const Jet step = Jet::infinitesimal(scale_slot);
        Point running = setup_.point;
        for (int pass = 0; !observable_.at_pole.empty() && pass + 1 < i_ + j_; ++pass)
            running[observable_.factor] += pole() - value(running, a, s, i_ + j_ - 1).real_part();

        const Point at = rates_.couplings_at(running);
        const auto after_step = [&](const std::string& name) {
            Jet change = 1;
            for (const auto& [i, j] : orders_up_to(i_, j_))
                change += step * rate(name, at, i, j) * a.power(i) * s.power(j);
            return change;
        };
        Point moved = running;
        moved["Q2"] = running.at("Q2") * (1 + step);
        for (const std::string mass : {"w", "z", "h", "t", "b", "tau"}) {
            if (!running.at(mass).is_zero()) moved[mass] = running.at(mass) * after_step(mass);
        }
        const auto slope = [&](int most_loops) {
            Jet found = value(moved, a * after_step("alpha"), s * after_step("as"), most_loops);
            if (observable_.factor == "v2") found = found / after_step("v2");
            if (observable_.series.ends_with(".m2")) found = found / after_step("mphi2");
            return found.coefficient(scale_slot, 1).coefficient(alpha_slot, i_).coefficient(strong_slot, j_);
        };
        constexpr const char* complaint = "it does not run as the beta functions say";
        if (setup_.digits == 0) return unless_zero(slope(i_ + j_), complaint);
        const interpret::Real miss = cln::abs((slope(i_ + j_) / slope(i_ + j_ - 1)).constant());
        if (miss * cln::expt(interpret::Real(10), setup_.digits) <= 1) return "";
        return std::string(complaint) + ", by a part in " + interpret::decimal(1 / miss, 2);
    }

private:
    [[nodiscard]] const Jet& pole() const { return setup_.point.at(observable_.factor); }

    /// At four loops only lambda's term is known. The others are smaller by h/t.
    [[nodiscard]] Jet rate(const std::string& name, const Point& at, int i, int j) const {
        if (i > 0 && i + j > 3) return name == "h" ? rates_.term("lambda", at, i, j) : 0;
        return rates_.term(name, at, i, j);
    }

    Jet value(const Point& running, const Jet& a, const Jet& s, int most_loops) {
        const Jet factor = running.contains(observable_.factor) ? running.at(observable_.factor) : 1;
        Jet total = factor * (1 + sum(observable_.series, running, a, s, most_loops));
        for (const std::string& series : observable_.at_pole) {
            Point point = running;
            point["m2"] = std::exchange(point[observable_.factor], pole());
            if (series != "bottom.L.H" || !setup_.setting.light_bottom)
                total += pole() * sum(series, point, a, s, most_loops);
        }
        return total;
    }

    /// A term's arguments keep only the orders that can reach the highest.
    Jet sum(const std::string& series, const Point& point, const Jet& a, const Jet& s, int most_loops) {
        Jet total = 0;
        for (const auto& [i, j] : orders_up_to(i_, j_)) {
            std::string label = formula_label(series, {i, j});
            // The two-loop derivation has no gaugeless series of these.
            if (setup_.setting.gaugeless && i + j < 3 && (series == "x.L.W" || series == "x.L.Z"))
                label.insert(1, "gl");
            if (i + j > most_loops || !interpreter_.library().formulas().contains(label)) continue;
            Point cut;
            for (const auto& [name, x] : point)
                cut[name] = x.truncated(alpha_slot, i_ - i).truncated(strong_slot, j_ - j);
            total += interpreter_.whole(interpreter_.formula(label), cut) * a.power(i) * s.power(j);
        }
        return total;
    }

    Interpreter& interpreter_;
    Observable observable_;
    int i_, j_;
    const Setup& setup_;
    Rates rates_;
};

/// With three generations and t = 1. The other squared masses are given by their inverses.
Point heavy_top(const Jet& w, const Jet& z, const Jet& h) {
    return {{"w", 1 / w}, {"z", 1 / z},       {"h", 1 / h}, {"t", 1}, {"b", 0},
            {"tau", 0},   {"Q2", Jet(1) / 7}, {"nL", 2},    {"nH", 1}};
}

Point without_light_masses() {
    Point point = generic_point();
    point["b"] = point["tau"] = 0;
    return point;
}

Setup setup_for(const std::string& series, const Order& order) {
    const bool has_bottom = order == Order{1, 0} || (series == "pi.L.H" && order == Order{1, 1});
    const int loops = order[0] + order[1];
    const interpret::Setting gaugeless{.light_bottom = true, .gaugeless = true};
    const bool is_vector = series == "x.L.W" || series == "x.L.Z", is_at_rest = series == "dr.L" || series == "x.L.m2";
    if (series.find("gl.") != std::string::npos || (loops == 3 && (is_at_rest || (is_vector && order[0] > 1))))
        return {without_light_masses(), gaugeless};
    if (loops <= 2 || order[0] == 0) {
        Setup exact{generic_point(), {.light_bottom = !has_bottom}};
        exact.point["tau"] = order == Order{1, 0} ? 5 * 5 : 0;
        return exact;
    }
    if (series == "rho.L") return {heavy_top(3, 2, 2), gaugeless, 20};
    if (order != Order{1, 2}) return {heavy_top(3, 2, Jet(10).power(9)), gaugeless, 5};
    return {series == "x.L.W" ? heavy_top(30, 23, 2) : heavy_top(130, 100, 20), {.light_bottom = true}, 19};
}

void add_scale_checks(const Library& library, const Observable& observable, Checks& checks) {
    std::map<Order, std::string> subjects;
    for (const std::string& series : observable.at_pole) {
        for (const Order& order : orders_of(library, series)) subjects.emplace(order, series);
    }
    for (const Order& order : orders_of(library, observable.series)) subjects.emplace(order, observable.series);
    for (const auto& subject : subjects) {
        const Order order = subject.first;
        // Of the Z at four loops only the rho parameter is known, which has its own check.
        if (order.size() != 2 || (subject.second == "x.L.Z" && order == Order{1, 3})) continue;
        const Setup setup = setup_for(subject.second, order);
        const auto test = [=](Interpreter& in) { return Invariance(in, observable, order, setup).fault(); };
        checks.push_back({identity("scale independence"), formula_label(subject.second, order), test, setup.setting,
                          setup.digits > 0});
    }
}

bool agree(const Jet& a, const Jet& b, int digits) {
    return cln::abs(((a / b - 1) * Jet(10).power(digits)).constant()) <= 1;
}

/// For a heavy top, MW^2/w = 1/dr.L = (1 + Delta rho) MZ^2/z.
void add_heavy_top_limits(const Library& library, Checks& checks) {
    for (const Order& order : {Order{1, 0}, Order{1, 1}, Order{1, 2}}) {
        for (const std::string other : {"dr.L", "rho.L", "xgl.L.Z"}) {
            if (!library.formulas().contains(formula_label(other, order))) continue;
            const auto test = [=](Interpreter& in) -> std::string {
                const Jet tiny = Jet(10).power(14);
                const Point point = heavy_top(3 * tiny, 2 * tiny, tiny);
                const auto of = [&](const std::string& series) {
                    return in.value(formula_label(series, order), point);
                };
                const Jet limit =
                    other == "xgl.L.Z" ? of("x.L.Z") : (other == "dr.L" ? -of("x.L.W") : of("x.L.W") - of("x.L.Z"));
                return agree(limit, of(other), 9) ? ""
                                                  : "it is not the limit of the W's and the Z's series for a heavy top";
            };
            checks.push_back({identity("limit"), formula_label(other, order), test, {}, true});
        }
    }
}

/// The derivation at three loops has another method for the lower orders: no tadpole diagrams, and no muon decay.
void add_lower_orders(const Library& library, Checks& checks) {
    for (const auto& [of_three_loops, of_two] : {std::pair("drgl.L", "dr.L"), std::pair("xgl.L.m2", "x.L.m2")}) {
        for (const Order& order : orders_of(library, of_three_loops)) {
            if (order.size() != 2 || order[0] + order[1] > 2) continue;
            const std::string label = formula_label(of_three_loops, order), other = formula_label(of_two, order);
            const auto test = [=](Interpreter& in) {
                const Point point = without_light_masses();
                return unless_zero(in.value(label, point) - in.value(other, point), "it is not the limit of " + other);
            };
            checks.push_back({identity("limit"), label, test, {.light_bottom = true, .gaugeless = true}});
        }
    }
}

/// What is both derived and published at the order alpha alpha_s^2.
void add_published_terms(const Library& library, Checks& checks) {
    constexpr int digits = 13;
    const Point point = heavy_top(3, 2, 5);
    for (const std::string name : {"W_tb", "Z_axial", "Z_vector", "H_qcd"}) {
        for (const Order& order : orders_of(library, "power." + name)) {
            const std::string label = formula_label("power." + name, order), published = "series." + name + "[3]";
            const auto test = [=](Interpreter& in) -> std::string {
                const Jet r = Jet::infinitesimal(alpha_slot, order[0] + 1), L = in.log(1 / point.at("Q2"));
                const Jet found = in.value(published, {{"r", r}, {"L", L}, {"l", 1}}).coefficient(alpha_slot, order[0]);
                return agree(found, in.value(label, point), digits) ? "" : "it is not the coefficient in " + published;
            };
            checks.push_back(
                {identity("derived and published"), fmt::format("{} and {}", label, published), test, {}, true});
        }
    }
    if (!library.formulas().contains("xgl.L.m2[1,2]")) return;
    const auto test = [=](Interpreter& in) -> std::string {
        const Jet slope = in.value("potential.slope[3]", {{"L", in.log(1 / point.at("Q2"))}});
        const Jet yukawa = point.at("z") / (2 * point.at("w") * (point.at("z") - point.at("w")));
        const bool agrees = agree(yukawa / point.at("h") * slope, in.value("xgl.L.m2[1,2]", point), digits);
        return agrees ? "" : "it does not follow from the published potential";
    };
    checks.push_back({identity("derived and published"), "xgl.L.m2[1,2] and potential.qcd[3]", test, {}, true});
}

/// The minimum condition is derived from tadpole diagrams, and the potential from vacuum diagrams.
void add_potential(const Library& library, Checks& checks) {
    if (!library.formulas().contains("potential.goldstone[1,0]")) return;
    const auto test = [](Interpreter& in) {
        const Point point = without_light_masses();
        const Jet &w = point.at("w"), &z = point.at("z");
        const Jet slope = in.value("potential.goldstone[1,0]", point) * z / (2 * w * (z - w) * point.at("h"));
        return unless_zero(slope - in.value("x.L.m2[1,0]", point), "it does not give the minimum condition");
    };
    checks.push_back({identity("definition"), "potential.goldstone[1,0] and x.L.m2[1,0]", test});
}

}  // namespace

void add_landau_checks(const Library& library, Checks& checks) {
    const std::vector<Observable> observables{
        {"x.L.W", "w"},        {"x.L.Z", "z"},   {"x.L.H", "h"},   {"x.L.t", "t"},
        {"dr.L", "v2"},        {"x.L.m2", "h"},  {"rho.L", ""},    {"rest.L.H", "h", {"pi.L.H", "bottom.L.H"}},
        {"", "t", {"pi.L.t"}}, {"xgl.L.W", "w"}, {"xgl.L.Z", "z"}, {"drgl.L", "v2"},
        {"xgl.L.m2", "h"}};
    for (const Observable& observable : observables) add_scale_checks(library, observable, checks);
    add_heavy_top_limits(library, checks);
    add_lower_orders(library, checks);
    add_published_terms(library, checks);
    add_potential(library, checks);
}

}  // namespace mrgen::audit
