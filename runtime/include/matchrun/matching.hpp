// From measured quantities to MS-bar parameters, and back. All is safe to call from several threads.
#pragma once
#include <exception>
#include <matchrun/coefficients.hpp>
#include <matchrun/inputs.hpp>
#include <matchrun/parameters.hpp>

namespace matchrun {

/// The orders kept in the threshold corrections (arXiv:1601.08143, Eq. (8)). The default is the highest
/// number of loops at which every series is complete.
struct MatchingOrder {
    std::optional<int> ew_loops = {};   ///< the terms with i > 0 and i + j up to this; 2 includes alpha*alpha_s
    std::optional<int> qcd_loops = {};  ///< the terms with i = 0 and j up to this
    std::vector<Order> without = {};    ///< single orders to leave out of those
    /// Single orders to add, to each series that has them. A note names the series that lack one.
    std::vector<Order> with = {};
};

/// The same, with the defaults filled in. @throws InvalidInput  an order is not built in
[[nodiscard]] MatchingOrder resolved(MatchingOrder order);
/// Method::Best goes to three electroweak loops, of which each series has the terms that docs/methods.md lists.
[[nodiscard]] MatchingOrder resolved(MatchingOrder order, Method method);

/// How alpha(mu) follows from G_F: by solving Eq. (16) of the paper, or from its expansion.
enum class AlphaMethod { Solve, Series };

/// Which generations have Yukawa couplings. `All` brings the CKM matrix too, and needs Method::Best.
enum class Flavours { Third, All };

/// Where these leave QCD x QED in Method::Best; by default at mb(mb), Mtau and mc(mc).
struct LightThresholds {
    std::optional<Scale> bottom = {}, tau = {}, charm = {};
};

struct MatchingOptions {
    std::optional<Scale> mu = {};  ///< default: Mt
    MatchingOrder order = {};
    AlphaMethod alpha = AlphaMethod::Solve;
    Variants variants = {};
    bool tables = true;  ///< false takes the integrals from their series near the measured masses too
    Method method = Method::Paper;
    Flavours flavour = Flavours::Third;
    LightThresholds thresholds = {};
};

/// The same inputs, with mt_msbar replaced by the pole mass at the QCD order of `options`. @throws as match()
[[nodiscard]] Inputs with_top_pole_mass(Inputs inputs, const MatchingOptions& options = {});

struct Matched {
    Parameters parameters;
    Real alpha = 0;                  ///< the alpha(mu) at which the series were summed
    Masses masses;                   ///< running: mW = g2 v/2, mH = mphi, mt = yt v/sqrt(2), ...
    std::vector<std::string> notes;  ///< warnings for the user
};

/// @throws InvalidInput   an input is not positive, MW >= MZ, or an order or variant is not built in
/// @throws NoResult       a series changes sign or is out of its range, the fit does not converge, or as
///                        coefficients() and run_alphas()
[[nodiscard]] Matched match(const Inputs& inputs, const MatchingOptions& options = {});

/// match() at each of the scales. They share the integrals, so a further scale costs little.
/// `options.mu` only says where an `alphas_mu` is given; it is run from there.
[[nodiscard]] std::vector<Matched> match_at_scales(const Inputs& inputs, const std::vector<Scale>& scales,
                                                   const MatchingOptions& options = {});

/// Either a result, or what match() would have thrown.
struct MatchOutcome {
    std::optional<Matched> matched;
    std::exception_ptr error;
    std::string message;
};

/// match() for each point, on `threads` cores (0: all), with the same bits as one by one.
/// A point that fails does not stop the others. @throws InvalidInput  for bad options only
[[nodiscard]] std::vector<MatchOutcome> match_all(const std::vector<Inputs>& points,
                                                  const MatchingOptions& options = {}, int threads = 0);

struct Poles {
    Masses masses;  ///< pole masses
    Real GF = 0;    ///< GeV^-2
    std::vector<std::string> notes;
};

/// The inverse of match(), to the order kept. The vev is mphi/sqrt(2 lambda); the tau does not enter.
/// @throws InvalidInput  g1, g2, yt, lambda or mphi is not positive; otherwise as match()
[[nodiscard]] Poles poles(const Parameters& parameters, const MatchingOrder& order = {}, const Variants& variants = {});

/// In GeV. Those of W and Z go with the Breit-Wigner masses. That of H lacks the decays through a virtual W or Z.
struct Widths {
    Real W = 0, Z = 0, H = 0, t = 0;
};

struct PolesAndWidths : Poles {
    Real MW_bw = 0, MZ_bw = 0;
    Widths widths = {};
    Real mphi = 0, v_landau = 0;
};

/// The inverse of match() by Method::Best. It takes v_landau if that is there, and otherwise mphi, and gives both.
/// `masses.b` is 0, with a note, if no pole mass gives yb. @throws as poles()
[[nodiscard]] PolesAndWidths poles_and_widths(const Parameters& parameters, const MatchingOrder& order = {},
                                              const Variants& variants = {});

}  // namespace matchrun
