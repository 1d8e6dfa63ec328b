#include "audit/rates.hpp"

namespace mrgen::audit {

constexpr int gluon_slot = 3;  // counts the powers of as in a beta function
constexpr int bottom_slot = 4;

Point generic_point() {
    return {{"w", 83 * 83}, {"z", 97 * 97},    {"h", 127 * 127},          {"t", 173 * 173},
            {"b", 7 * 7},   {"Q2", 149 * 149}, {"nL", light_generations}, {"nH", 1}};
}

std::vector<std::pair<int, int>> orders_up_to(int i, int j) {
    std::vector<std::pair<int, int>> all;
    for (int k = 0; k <= i; ++k) {
        for (int n = k == 0 ? 1 : 0; n <= j; ++n) all.emplace_back(k, n);
    }
    return all;
}

Point Rates::couplings_at(const Point& masses) const {
    const Jet& w = masses.at("w");
    const Jet& z = masses.at("z");
    const Jet loop_factor = z / (4 * w * (z - w));  // 1/(16 Pi^2 v^2)
    const Point point{{"a1", is_gaugeless ? 0 : 5 * z / (3 * w)},
                      {"a2", is_gaugeless ? 0 : z / (z - w)},
                      {"as", Jet::infinitesimal(gluon_slot, max_order + 1)},
                      {"at", 2 * masses.at("t") * loop_factor},
                      {"ab", light_bottom ? 0 : 2 * masses.at("b") * loop_factor},
                      {"atau", masses.contains("tau") ? 2 * masses.at("tau") * loop_factor : 0},
                      {"alam", masses.at("h") * loop_factor / 2},
                      {"NG", generations}};
    return without_further_couplings(interpreter.library(), point);
}

Jet Rates::matrix_term(const std::string& matrix, const Point& at, int i, int j) const {
    return interpreter.value(formula_label("rg.matrix." + matrix + ".1", {i + j}), at).coefficient(gluon_slot, j);
}

Jet Rates::term(const std::string& name, const Point& at, int i, int j) const {
    const auto beta = [&](const std::string& of, const Point& point, int gluons) {
        return interpreter.value(formula_label("rg." + of, {i + j}), point).coefficient(gluon_slot, gluons);
    };
    const auto relative = [&](const std::string& coupling) {
        if (!at.at(coupling).is_zero()) return beta(coupling, at, j) / at.at(coupling);
        Point moved = at;
        moved[coupling] = Jet::infinitesimal(bottom_slot);
        return beta(coupling, moved, j).coefficient(bottom_slot, 1);
    };
    if (name == "as") return beta("as", at, j + 1);
    const auto vev = [&] { return i == 0 ? 0 : 2 * beta(in_landau_gauge ? "ln_v_landau" : "ln_v", at, j); };
    if (name == "t" || name == "b" || name == "tau") return vev() + relative("a" + name);
    if (i == 0) return 0;
    if (name == "h" && in_landau_gauge) return vev() + relative("alam");
    if (name == "lambda") return relative("alam");
    if (name == "h" || name == "mphi2") return beta("ln_m2", at, j);
    if (name == "v2" || is_gaugeless) return name == "alpha" ? 0 : vev();
    if (name == "w") return vev() + relative("a2");
    const Jet cosine = at.at("a2") / (at.at("a2") + 3 * at.at("a1") / 5);  // squared, of the weak angle
    if (name == "z") return vev() + cosine * relative("a2") + (1 - cosine) * relative("a1");
    return cosine * relative("a1") + (1 - cosine) * relative("a2");
}

}  // namespace mrgen::audit
