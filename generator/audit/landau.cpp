// The series without tadpoles. Through two loops the checks are exact. Beyond, they are numerical, at masses where
// what a published series leaves out is tiny.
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
            if (observable_.series == "x.L.m2") found = found / after_step("mphi2");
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
            const std::string label = formula_label(series, {i, j});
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

Setup setup_for(const std::string& series, const Order& order) {
    const bool has_bottom = order == Order{1, 0} || (series == "pi.L.H" && order == Order{1, 1});
    const int loops = order[0] + order[1];
    if (loops <= 2 || order[0] == 0) {
        Setup exact{generic_point(), {.light_bottom = !has_bottom}};
        exact.point["tau"] = order == Order{1, 0} ? 5 * 5 : 0;
        return exact;
    }
    const interpret::Setting gaugeless{.light_bottom = true, .gaugeless = true};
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

/// For a heavy top, MW^2/w = 1/dr.L = (1 + Delta rho) MZ^2/z.
void add_heavy_top_limits(const Library& library, Checks& checks) {
    for (const Order& order : {Order{1, 0}, Order{1, 1}, Order{1, 2}}) {
        for (const std::string other : {"dr.L", "rho.L"}) {
            if (!library.formulas().contains(formula_label(other, order))) continue;
            const auto test = [=](Interpreter& in) -> std::string {
                const Jet tiny = Jet(10).power(14);
                const Point point = heavy_top(3 * tiny, 2 * tiny, tiny);
                const auto of = [&](const std::string& series) {
                    return in.value(formula_label(series, order), point);
                };
                const Jet limit = other == "dr.L" ? -of("x.L.W") : of("x.L.W") - of("x.L.Z");
                const bool agrees = cln::abs(((limit / of(other) - 1) * Jet(10).power(9)).constant()) <= 1;
                return agrees ? "" : "it is not the limit of the W's and the Z's series for a heavy top";
            };
            checks.push_back({identity("limit"), formula_label(other, order), test, {}, true});
        }
    }
}

}  // namespace

void add_landau_checks(const Library& library, Checks& checks) {
    const std::vector<Observable> observables{
        {"x.L.W", "w"},       {"x.L.Z", "z"},  {"x.L.H", "h"}, {"x.L.t", "t"},
        {"dr.L", "v2"},       {"x.L.m2", "h"}, {"rho.L", ""},  {"rest.L.H", "h", {"pi.L.H", "bottom.L.H"}},
        {"", "t", {"pi.L.t"}}};
    for (const Observable& observable : observables) add_scale_checks(library, observable, checks);
    add_heavy_top_limits(library, checks);
}

}  // namespace mrgen::audit
