// What a check is, and the lists of them.
#pragma once
#include <array>
#include <filesystem>
#include <functional>

#include "audit/audit.hpp"
#include "interpret/interpreter.hpp"

namespace mrgen::audit {

using interpret::Interpreter;
using interpret::Jet;
using interpret::Number;
using interpret::Point;

struct Check {
    Kind kind;
    std::string subject;  ///< the labels of the formulas that it is about
    /// Says what is wrong, or returns nothing. @throws interpret::Unavailable  it does not apply
    std::function<std::string(Interpreter&)> test;
    interpret::Setting setting = {};
    /// With true values, for one choice of variants. Otherwise with exact stand-ins, and again for each variant.
    bool is_numeric = false;
    /// The label of the formula whose value it pins.
    std::string pinned = {};
};

using Checks = std::vector<Check>;

/// An identity that a formula is known not to obey, such as a leading term that stands for the whole.
struct Exemption {
    std::string label;
    std::string kind;
    std::string reason;
};

inline std::string unless_zero(const Jet& remainder, const std::string& complaint) {
    return remainder.is_zero() ? "" : complaint;
}

/// The identities are those of the Standard Model with these couplings: gauge, Yukawa and quartic.
inline constexpr std::array<const char*, 7> couplings{"a1", "a2", "as", "at", "ab", "atau", "alam"};

/// With a zero for each further coupling that a theory declares.
Point without_further_couplings(const Library& library, Point point);

/// Couplings, with a value for each, that no simple relation holds for.
Point generic_couplings(const Library& library);
/// With the traces of Yukawa matrices that have only at, ab and atau.
Point with_traces(Point point);

/// The orders at which the library has this name.
std::vector<Order> orders_of(const Library& library, const std::string& name);

/// Mass dimensions and powers of the couplings. These need no evaluation.
void check_structure(const Library& library, Report& report);

void add_qcd_checks(const Library& library, Checks& checks);
void add_beta_function_checks(const Library& library, Checks& checks);
void add_threshold_checks(const Library& library, Checks& checks);
void add_landau_checks(const Library& library, Checks& checks);
void add_matrix_checks(const Library& library, Checks& checks);
void add_qcd_qed_checks(const Library& library, Checks& checks);

/// Reads an *.audit file. @throws SourceError
void add_pinned_values(const std::filesystem::path& file, const Library& library, Checks& checks,
                       std::vector<Exemption>& exemptions);

/// Whether two numbers agree to twenty digits.
std::string unless_close(const Jet& found, const Jet& expected, const std::string& complaint);

}  // namespace mrgen::audit
