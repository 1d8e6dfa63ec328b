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

inline theory::Selector selector_of(const MatchingOptions& options) {
    return {name_of(options.method), options.flavour == Flavours::All};
}

/// The inputs that the code itself speaks of.
struct KnownInputs {
    const Input &MW, &MZ, &MW_bw, &MZ_bw, &MH, &Mt, &mt_msbar, &Mb, &mb_msbar, &Mtau, &GF, &alphas, &alphas_mu;
    const Input &inv_alpha0, &delta_alpha_had, &inv_alpha_hat;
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
inline bool can_be_ew_input(const Input& form) {
    const Input* quantity = &quantity_of(form);
    return quantity == &known().MW || quantity == &known().inv_alpha0 || quantity == &known().inv_alpha_hat;
}
/// Whether a parameter has its name, as an angle's does.
inline bool has_twin(const Input& input) {
    return std::ranges::count(theory().parameters, input.name, &theory::Parameter::name) > 0;
}
/// Null if it has none.
const Input* breit_wigner_form(const Input& pole_mass);
/// What its number means, with the unit.
std::string scheme_of(const Input& input);

struct Measurements {
    std::vector<std::optional<Real>> values = std::vector<std::optional<Real>>(theory().inputs.size());  ///< by row
    Real alphas_at = 1;  ///< as in Inputs
    /// Which of MW, inv_alpha0 and inv_alpha_hat the method best takes. The others are measurements to compare with.
    const Input* ew_input = &known().MW;
    Real hadronic_factor = 1;  ///< as in low::Quoted; for the theory error

    [[nodiscard]] bool has(const Input& form) const { return values[form.row].has_value(); }
    Real operator[](const Input& form) const { return values[form.row].value_or(0); }
    /// Clears the other forms of the quantity. One that can be `ew_input` becomes that.
    void set(const Input& form, Real value);
    [[nodiscard]] bool uses(const Input& form, const MatchingOptions& options) const;
    /// Each quantity that is used, in the form that counts.
    [[nodiscard]] std::vector<const Input*> forms(const MatchingOptions& options) const;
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
    Measurements quoted = {};  ///< `inputs`, before W and Z were converted, and with alpha(0) as `ew_input`
    std::vector<std::string_view> lenders = std::vector<std::string_view>(errors.size());  ///< other editions, by row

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
void check(const Measurements& inputs, const MatchingOptions& options);

/// Five flavours up to Mt, where the top enters, and six from there to mu, even if that is below Mt.
Real six_flavour_alphas(const Measurements& inputs, Scale mu, const Variants& variants);

/// With mt_msbar replaced by the pole mass, for a matching at `mu`; without one, at that pole mass.
Measurements with_top_pole_mass(Measurements inputs, const MatchingOptions& options, std::optional<Scale> mu);

}  // namespace matchrun::sm
