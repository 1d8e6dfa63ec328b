// The equations with Yukawa matrices: their limit of one generation, their symmetry, and Weyl consistency.
#include <algorithm>

#include "audit/rates.hpp"

namespace mrgen::audit {
namespace {

const std::string prefix = "rg.matrix.";
constexpr std::array traces{"u",   "d",   "e",    "uu",   "ud",   "dd",   "ee",   "uuu",  "uud", "udd",
                            "ddd", "eee", "uuuu", "uuud", "uudd", "udud", "uddd", "dddd", "eeee"};

struct Matrix {
    std::string name, coupling, letter;
    int colours;
};
const std::array<Matrix, 3> matrices{{{"Yu", "at", "u", 3}, {"Yd", "ab", "d", 3}, {"Ye", "atau", "e", 1}}};

Jet word_value(const std::string& word, const Point& point) {
    Jet product = 1;
    for (const Matrix& matrix : matrices)
        product =
            product * point.at(matrix.coupling).power(static_cast<int>(std::ranges::count(word, matrix.letter[0])));
    return product;
}

std::string exchanged(std::string word) {
    for (char& letter : word) letter = letter == 'u' ? 'd' : (letter == 'd' ? 'u' : letter);
    return word;
}

/// Those of a matrix's equation at that order; "1" is the empty one.
std::vector<std::string> words_of(const Library& library, const std::string& matrix, const Order& order) {
    std::vector<std::string> words;
    const std::string start = prefix + matrix + ".";
    for (const auto& entry : library.formulas()) {
        const Formula& formula = entry.second.at("").formula;
        if (formula.name.starts_with(start) && formula.order == order)
            words.push_back(formula.name.substr(start.size()));
    }
    return words;
}

std::string word_label(const std::string& matrix, const std::string& word, const Order& order) {
    return formula_label(prefix + matrix + "." + word, order);
}

void add_limit(const std::string& label, const std::string& scalar,
               const std::function<Jet(Interpreter&, const Point&)>& value, Checks& checks) {
    const auto test = [=](Interpreter& in) {
        if (in.formula(label).variant != in.formula(scalar).variant)
            throw interpret::Unavailable("only one of the two has this variant");
        const Point point = with_traces(generic_couplings(in.library()));
        return unless_zero(value(in, point) - in.value(scalar, point), "for one generation it is not " + scalar);
    };
    checks.push_back({identity("one generation"), label + " and " + scalar, test});
}

/// Without hypercharge and leptons, nothing tells Yu from Yd. The traces have values of their own here.
void add_mirror(const std::string& label, const std::string& mirror, Checks& checks) {
    const auto test = [=](Interpreter& in) {
        if (!in.formula(label).variant.empty()) throw interpret::Unavailable("a variant need not have both matrices");
        Point point = generic_couplings(in.library());
        point["a1"] = 0;
        Point other = point;
        for (int value = 1013; const std::string trace : traces) {
            point["trH" + trace] = trace[0] == 'e' ? 0 : (value += value / 3);
            // Read backwards, the exchanged word is the name of its trace.
            const std::string backwards(trace.rbegin(), trace.rend());
            other["trH" + exchanged(backwards)] = point["trH" + trace];
        }
        return unless_zero(in.value(label, point) - in.value(mirror, other),
                           "at a1 = Ye = 0, exchanging Yu and Yd changes it");
    };
    checks.push_back({identity("custodial symmetry"), label == mirror ? label : label + " and " + mirror, test});
}

/// Of a product of variables, each to its power.
Jet coefficient_in(Interpreter& in, const std::string& label, const std::map<std::string, int>& powers) {
    Point point = with_traces(generic_couplings(in.library()));
    for (auto& entry : point) entry.second = 0;
    for (int slot = 0; const auto& [name, power] : powers) point[name] = Jet::infinitesimal(slot++, power);
    Jet value = in.value(label, point);
    for (int slot = 0; const auto& entry : powers) value = value.coefficient(slot++, entry.second);
    return value;
}

struct Side {
    int factor;
    std::string label;
    std::map<std::string, int> powers;
};

void add_weyl(const Side& left, const Side& right, Checks& checks) {
    const auto test = [=](Interpreter& in) {
        return unless_zero(left.factor * coefficient_in(in, left.label, left.powers) -
                               right.factor * coefficient_in(in, right.label, right.powers),
                           "they are no gradient flow");
    };
    checks.push_back({identity("Weyl consistency"), left.label + " and " + right.label, test});
}

}  // namespace

Point with_traces(Point point) {
    for (const std::string trace : traces) point["trH" + trace] = word_value(trace, point);
    return point;
}

void add_matrix_checks(const Library& library, Checks& checks) {
    if (orders_of(library, prefix + "as").empty()) return;
    for (const std::string name : {"a1", "a2", "as", "alam", "ln_m2", "ln_v", "ln_v_landau"}) {
        for (const Order& order : orders_of(library, prefix + name)) {
            const std::string label = formula_label(prefix + name, order);
            add_limit(
                label, formula_label("rg." + name, order),
                [=](Interpreter& in, const Point& at) { return in.value(label, at); }, checks);
            // At four loops, the quartic has the top's terms only.
            if (name == "a2" || name == "as" || (name != "a1" && order[0] < 4)) add_mirror(label, label, checks);
        }
    }
    for (const Matrix& matrix : matrices) {
        for (const Order& order : orders_of(library, prefix + matrix.name + ".1")) {
            const std::vector<std::string> words = words_of(library, matrix.name, order);
            const auto sum = [=](Interpreter& in, const Point& at) {
                Jet total = 0;
                for (const std::string& word : words)
                    total += in.value(word_label(matrix.name, word, order), at) * word_value(word, at);
                return 2 * at.at(matrix.coupling) * total;
            };
            add_limit(word_label(matrix.name, "1", order), formula_label("rg." + matrix.coupling, order), sum, checks);
            for (const std::string& word : matrix.name == "Yu" ? words : std::vector<std::string>{})
                add_mirror(word_label("Yu", word, order), word_label("Yd", exchanged(word), order), checks);
        }
        add_weyl({matrix.colours, word_label(matrix.name, matrix.letter, {2}), {{"alam", 1}}},
                 {6, prefix + "alam[1]", {{"trH" + matrix.letter + matrix.letter, 1}}}, checks);
    }
    for (const auto& [gauge, bosons] : {std::pair<std::string, int>("a1", 1), {"a2", 3}, {"as", 8}}) {
        for (const Matrix& matrix : matrices) {
            add_weyl({3 * bosons, prefix + gauge + "[2]", {{gauge, 2}, {"trH" + matrix.letter, 1}}},
                     {4 * matrix.colours, word_label(matrix.name, "1", {1}), {{gauge, 1}}}, checks);
        }
        add_weyl({bosons, prefix + gauge + "[3]", {{gauge, 3}, {"alam", 1}}}, {8, prefix + "alam[1]", {{gauge, 2}}},
                 checks);
    }
}

}  // namespace mrgen::audit
