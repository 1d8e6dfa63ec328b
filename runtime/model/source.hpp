// What a model file says, exactly. docs/models.md describes the format.
#pragma once
#include "model/algebra.hpp"
#include "model/model.hpp"

namespace matchrun::model {

inline constexpr std::array kind_names{"gauge", "yukawa", "quartic"};
/// The orders through which the Standard Model is complete, by kind.
inline constexpr std::array most_loops{4, 3, 3};

/// The mass dimension that a coupling would have if hbar had one: a loop adds 2.
inline int weight_of(Kind kind) { return kind == Kind::Quartic ? 2 : 1; }

/// By coupling and order.
using Series = std::map<std::string, std::map<int, Polynomial>>;
Polynomial order_of(const Series& series, const std::string& coupling, int order);
std::string label_of(std::string_view series, const std::string& coupling, int order);

struct Source {
    struct Value {
        std::string name;
        Kind kind;  ///< Fixed for a parameter
        Rational value;
    };
    struct Exemption {
        std::string label, check, reason;
    };

    std::string name = {}, origin = {};
    std::vector<Value> values = {};
    std::array<int, 3> loops = {};  ///< by kind
    bool replaces = false;
    std::set<std::string> removes = {};
    Polynomial threshold = {};
    Series beta = {}, above = {}, condition = {};
    std::vector<std::pair<std::string, Polynomial>> bounds = {};
    std::vector<Exemption> exemptions = {};
    Algebra algebra;

    /// Those of the Standard Model and the new ones; also those that are removed.
    [[nodiscard]] std::map<std::string, Kind> couplings() const;
};

/// An algebra that knows the other forms of the Standard Model's couplings, such as gp.
Algebra standard_algebra(std::size_t bytes = 0);

std::map<std::string, Kind> standard_couplings();

bool is_name(std::string_view name);
/// Why a new coupling or parameter cannot have this name; empty if it can.
std::string objection_to(const std::string& name, bool is_coupling);

/// @throws SourceError
Source read_source(std::string_view text, const std::string& path);

/// A beta function of the Standard Model with three generations, as in a model file. It has at most 3 loops for a gauge
/// coupling, and 2 for any other.
Polynomial standard_beta(const std::string& coupling, int loops);

}  // namespace matchrun::model
