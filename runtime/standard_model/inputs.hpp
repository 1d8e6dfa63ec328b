// The measured quantities that formulas/sm/inputs.theory declares, and their editions.
#pragma once
#include <matchrun/matching.hpp>
#include <matchrun/qcd.hpp>
#include <memory>

#include "core/note.hpp"
#include "theory/theory.hpp"

namespace matchrun::sm {

using theory::Input, theory::Scope, theory::State;

const theory::Theory& theory();

inline const char* name_of(Method method) { return method == Method::Best ? "best" : "paper"; }

/// The inputs that the code itself speaks of.
struct KnownInputs {
    const Input &MW, &MZ, &MW_bw, &MZ_bw, &MH, &Mt, &mt_msbar, &Mb, &mb_msbar, &Mtau, &GF, &alphas, &alphas_mu;
};
const KnownInputs& known();

/// The matching scale is set and varied like an input.
inline constexpr Input scale_input{{"mu", "GeV", "Matching scale; default: Mt", "\\mu", declared::Domain::Positive}};

/// Each input, and last the matching scale.
const std::vector<const Input*>& variables();
/// Null if there is none of that name.
const Input* variable_named(std::string_view name);
/// That of which this is a form, or else itself.
inline const Input& quantity_of(const Input& form) { return form.row < 0 ? form : theory().inputs[form.quantity]; }
/// Null if it has none.
const Input* breit_wigner_form(const Input& pole_mass);
/// What its number means, with the unit.
std::string scheme_of(const Input& input);

struct Measurements {
    std::vector<std::optional<Real>> values = std::vector<std::optional<Real>>(theory().inputs.size());  ///< by row
    Real alphas_at = 1;  ///< as in Inputs

    [[nodiscard]] bool has(const Input& form) const { return values[form.row].has_value(); }
    Real operator[](const Input& form) const { return values[form.row].value_or(0); }
    /// Clears the other forms of the quantity.
    void set(const Input& form, Real value);
    /// Each quantity, in the form that counts.
    [[nodiscard]] std::vector<const Input*> forms() const;
    /// A Breit-Wigner mass stands for the pole mass, which only the fit finds.
    [[nodiscard]] Masses pole_masses() const;
    /// The input alphas, at its scale.
    [[nodiscard]] StrongCoupling strong_coupling() const;
};

struct Edition {
    std::string name;
    std::string source;
    Measurements inputs = {};
    std::vector<Real> errors = std::vector<Real>(inputs.values.size());  ///< by the row of the quantity
    std::vector<Real> widths = errors;                                   ///< by the row of the Breit-Wigner mass
    Measurements other_forms = {};
    Measurements quoted = {};  ///< `inputs`, before W and Z were converted

    [[nodiscard]] const Measurements& inputs_for(Method method) const {
        return method == Method::Best ? quoted : inputs;
    }
    /// Sets any form in `target`. For the method paper, a Breit-Wigner mass is converted.
    void set(Measurements& target, const Input& form, Real value, Method method) const;
};

/// The newest comes first.
const std::vector<std::shared_ptr<const Edition>>& editions();
/// @throws InvalidInput  there is none of that name
std::shared_ptr<const Edition> edition_named(std::string_view name);

/// All but the rules on pole masses, which check_masses() has. @throws InvalidInput
void check(const Measurements& inputs);

/// Five flavours up to Mt, where the top enters, and six from there to mu, even if that is below Mt.
Real six_flavour_alphas(const Measurements& inputs, Scale mu, const Variants& variants);

/// With mt_msbar replaced by the pole mass, for a matching at `mu`; without one, at that pole mass.
Measurements with_top_pole_mass(Measurements inputs, const MatchingOptions& options, std::optional<Scale> mu);

}  // namespace matchrun::sm
