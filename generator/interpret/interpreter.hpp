// Evaluates formulas from their syntax trees. It shares the parser with the generator of kernels, and no algebra.
#pragma once
#include <map>
#include <set>
#include <stdexcept>

#include "algebra/library.hpp"
#include "interpret/functions.hpp"

namespace mrgen::interpret {

using Point = std::map<std::string, Jet>;

/// A formula that the library lacks, or a derivative that the interpreter does not know.
struct Unavailable : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Setting {
    std::set<std::string> variants = {};
    /// Sets b = 0 in all but the bottom's own series, and takes those at leading power, as two-loop terms do.
    bool light_bottom = false;
    /// A formula to falsify, which shows whether a check depends on it.
    const Formula* doubled = nullptr;
    /// Takes the gaugeless series in the place of x.MS and dr.MS.
    bool gaugeless = false;
};

/// The slots of a Jet from this one on are the interpreter's own, for D().
inline constexpr int first_reserved_slot = 8;

/// Where a value does not exist, the functions throw std::domain_error.
class Interpreter {
public:
    Interpreter(const Library& library, Functions& functions) : library_(library), functions_(functions) {}

    void use(Setting setting);

    /// The variant that the setting selects. @throws Unavailable
    [[nodiscard]] const Formula& formula(const std::string& label) const;
    Jet value(const std::string& label, const Point& point) { return value(formula(label), point); }
    Jet value(const Formula& formula, const Point& point) { return whole(formula, point).real_part(); }
    /// With the imaginary part.
    Jet whole(const Formula& formula, const Point& point);
    /// Of an expression without references to other formulas.
    Jet value(const Expression& expression, const Point& point) { return evaluate(expression, {nullptr, point}); }
    Jet log(const Jet& x);

    /// The formulas evaluated since use().
    [[nodiscard]] const std::set<const Formula*>& reached() const { return reached_; }
    [[nodiscard]] const Library& library() const { return library_; }

private:
    struct Scope {
        const Formula* formula;
        const Point& point;
    };
    struct Summary {
        std::set<std::string> variables;
        std::vector<const Expression*> integrals;
        bool has_references = false;
    };
    using Memory = std::map<const Formula*, std::vector<std::pair<Point, Jet>>>;

    const Summary& summary(const Formula& formula);
    Jet compute(const Formula& formula, const Point& point);
    Jet evaluate(const Expression& expression, const Scope& scope);
    std::vector<Jet> operands(const Expression& expression, const Scope& scope);
    Jet refer(const Expression& reference, const Scope& scope);
    Jet derivative(const Expression& expression, const Scope& scope);
    Jet function(const std::string& name, const std::vector<Jet>& arguments);
    Jet integral(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2);
    Jet by_differences(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2);
    Jet tadpole(const Jet& x, const Jet& Q2);
    Jet bubble(const Jet& x, const Jet& y, const Jet& s, const Jet& Q2);
    Jet sunset(std::vector<Jet> m, const Jet& Q2);
    Jet three_loop_slope(const std::string& name, const std::vector<Jet>& m, const Jet& Q2);
    Jet scale_slope(const std::string& name, const std::vector<Jet>& arguments, const Jet& Q2);

    const Library& library_;
    Functions& functions_;
    Setting setting_;
    std::map<const Formula*, Summary> summaries_;
    Memory primary_;  // does not depend on the setting
    Memory defined_;
    std::set<const Formula*> reached_;
    int free_slot_ = first_reserved_slot;
};

}  // namespace mrgen::interpret
