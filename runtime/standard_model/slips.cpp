#include "standard_model/slips.hpp"

#include <fmt/format.h>

namespace matchrun::sm {
namespace {

bool is_near(Real value, Real expected) { return value > 0.8L * expected && value < 1.25L * expected; }

/// The editions' own figures, to the digits that people type; for the Z, anything near them.
bool is_breit_wigner_mass(const Input& pole, Real mass) {
    const Input* quoted = breit_wigner_form(pole);
    return quoted != nullptr && std::ranges::any_of(editions(), [&](const auto& edition) {
               const Real figure = breit_wigner_from_pole_mass(edition->inputs[pole], edition->widths[quoted->row]);
               return edition->name.starts_with("pdg") &&
                      std::abs(mass - figure) < (&pole == &known().MZ ? 5e-3L : 3e-4L);
           });
}

}  // namespace

void look_for_slips(const Measurements& in, Notes& notes) {
    const KnownInputs& k = known();
    const Masses masses = in.pole_masses();
    for (const Input& mass : theory().inputs) {
        if (mass.unit == "GeV" && is_near(in[mass], 1000 * mass.typical) && is_near(in[k.GF], k.GF.typical))
            throw InvalidInput(fmt::format("{} = {:.10g} looks like MeV; masses are in GeV", mass.name, in[mass]));
    }
    if (is_near(in[k.GF], 1e5L * k.GF.typical) && masses.Z > 50)
        throw InvalidInput(fmt::format("GF = {:.10g} lacks its factor 1e-5; it is in GeV^-2", in[k.GF]));
    const auto suspect = [&](const Input& mass, Real low, Real high, std::string_view text) {
        if (in[mass] > low && in[mass] < high)
            notes.add(NoteKind::Form, "{} = {:.6g} GeV looks like {}", mass.name, in[mass], text);
    };
    suspect(k.Mb, 4.1L, 4.3L,
            "the running mass mb(mb), but is used as a pole mass, which is about 4.78 GeV; give it as mb_msbar");
    suspect(k.mb_msbar, 4.6L, 5.1L, "the pole mass, but is used as mb(mb), which is about 4.18 GeV");
    suspect(k.mt_msbar, 171, 175, "the pole mass, but is used as mt(mt), which is about 163 GeV");
    if (std::abs(masses.Z - k.MZ.typical) > 0.5L) return;
    // These texts have no value in them, so that a scan gives each once.
    if (in[k.Mt] > 160 && in[k.Mt] < 167)
        notes.add(NoteKind::Slip,
                  "Mt is near mt(mt) = 163 GeV, but is used as the pole mass; for mt(mt), give mt_msbar");
    if (in.ew_input == &k.MW && masses.W > 79.7L && masses.W < 79.97L)
        notes.add(NoteKind::Slip, "MW is near an event generator's tree-level value, but is used as the measured mass");
}

void look_for_slips(const Input& form, Real value, const Edition& edition, Notes& notes) {
    if (value == edition.inputs[form]) return;
    if (is_breit_wigner_mass(form, value)) {
        notes.add(NoteKind::Form,
                  "{0} = {1:.8g} GeV looks like the PDG's Breit-Wigner mass, but is used as the pole mass, "
                  "which is about 30 MeV less; give it as {0}_bw to have it converted",
                  form.name, value);
    }
    if (&quantity_of(form) == &known().MW && std::abs(value - 80.419L) < 5e-4L)
        notes.add(NoteKind::Slip,
                  "MW = 80.419 GeV is an event generator's tree-level value, but is used as the measured mass");
    if (&form == &known().Mb && value > 0) {
        notes.add(NoteKind::Form,
                  "yb from the pole mass Mb converges badly, and is about 5% too high at best; mb_msbar avoids that");
    }
}

void look_for_slips(const State& start, Notes& notes) {
    const Real g1 = start.values[theory::slot_of(theory(), "g1")];
    if (start.mu > 50 && start.mu < 2000 && g1 > 0.34L && g1 < 0.375L)
        notes.add(NoteKind::Slip, "g1 = {:.6g} looks like g'; g1 is sqrt(5/3) g', about 0.46 at this scale", g1);
    if (start.mu > 50 && start.mu < 2000 && g1 > 0.585L && g1 < 0.615L) {
        notes.add(NoteKind::Slip, "gp = {:.6g} looks like g1 = sqrt(5/3) g'; gp is g', about 0.36 at this scale",
                  g1 * std::sqrt(0.6L));
    }
    const Real gs = start.values[theory::slot_of(theory(), "gs")];
    if (start.mu > 5e3L && start.mu < 1e5L && gs > 1.12L) {
        notes.add(NoteKind::Slip,
                  "gs = {:.6g} is its value at the weak scale, but mu = {:.6g}; a scale is in GeV, not squared", gs,
                  start.mu);
    }
}

}  // namespace matchrun::sm
