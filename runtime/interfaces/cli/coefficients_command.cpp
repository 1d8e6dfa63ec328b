#include "interfaces/cli/command.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

Masses read_masses(const Arguments& arguments, Scheme scheme, Echo& echo) {
    const Inputs base = read_preset(arguments).inputs;
    const auto read = [&](const std::string& name, Real fallback) {
        const Real mass = arguments.number(name).value_or(fallback);
        echo.add(name, mass, scheme == Scheme::OnShell ? "GeV, pole mass" : "GeV, MS-bar mass at mu");
        if (scheme == Scheme::MSbar && !arguments.has(name)) {
            echo.notes.push_back("--" + name + " is not given, so the preset's pole mass stands for the running one");
        }
        return mass;
    };
    return {read("MW", base.MW), read("MZ", base.MZ), read("MH", base.MH), read("Mt", base.Mt), read("Mb", base.Mb)};
}

CoefficientOptions read_options(const Arguments& arguments, Echo& echo) {
    CoefficientOptions options{.ew_loops = arguments.integer("ew-loops"), .qcd_loops = arguments.integer("qcd-loops")};
    options.quantities = arguments.items("quantity");
    options.particles = arguments.items("particle");
    Tags& tags = options.tags;
    for (const auto& [name, tag] : {std::pair{"nL", &tags.nL}, {"nH", &tags.nH}, {"boson", &tags.boson}}) {
        *tag = arguments.integer(name).value_or(*tag);
        echo.add(name, *tag);
    }
    options.variants = read_variants(arguments, echo);
    return options;
}

void execute(const Arguments& arguments, const Console& console) {
    Report report;
    const std::string scheme_name = arguments.choice("scheme", {"OS", "MS"});
    const Scheme scheme = scheme_name == "OS" ? Scheme::OnShell : Scheme::MSbar;
    report.inputs.add("scheme", scheme_name);
    const Masses masses = read_masses(arguments, scheme, report.inputs);
    const Scale mu = arguments.has("mu") ? *arguments.scale("mu") : parse_scale("Mt", exact_text(masses.t));
    report.inputs.add("mu", mu.gev(), "GeV, renormalisation scale");
    const Coefficients found = coefficients(scheme, masses, mu, read_options(arguments, report.inputs));

    std::vector<std::vector<std::string>> lines{{"quantity", "particle", "i", "j", "value", "error"}};
    for (const auto& [quantity, name, order, value, estimate] : found.list) {
        const Json particle = name.empty() ? Json() : Json(name);
        const Json error = value ? Json(estimate) : Json();
        report.rows.push_back({{"quantity", quantity},
                               {"particle", particle},
                               {"i", order.i},
                               {"j", order.j},
                               {"value", value},
                               {"error", error}});
        lines.push_back({quantity, rounded(particle, 0), std::to_string(order.i), std::to_string(order.j),
                         rounded(value, 15), rounded(error, 1)});
    }
    report.json = {{"coefficients", report.rows}};
    report.table = "Coefficients of (alpha/4 pi)^i (alpha_s/4 pi)^j\n" + aligned(lines);
    report.notes = found.notes;
    console.print(report);
}

}  // namespace

Command coefficients_command() {
    return {"coefficients",
            "The coefficients of the threshold corrections",
            {"--Mb 4.4 --MW 80 --MZ 91 --MH 125 --Mt 173 --mu 173", "--nL 0 --nH 1 --boson 0 --format csv"},
            {{"scheme", "OS|MS", "Whether the masses are pole masses (default) or running ones"},
             preset_flag(),
             {"MW", "GEV", "Mass of the W"},
             {"MZ", "GEV", "Mass of the Z"},
             {"MH", "GEV", "Mass of the Higgs boson"},
             {"Mt", "GEV", "Mass of the top quark"},
             {"Mb", "GEV", "Mass of the bottom quark"},
             {"mu", "GEV", "Renormalisation scale; default: Mt"},
             {"nL", "N", "Massless generations; default: 2"},
             {"nH", "N", "Generations like the third; default: 1"},
             {"boson", "0|1", "The weight of the terms without a fermion loop; default: 1"},
             {"ew-loops", "N", "Leave out higher electroweak orders"},
             {"qcd-loops", "N", "Leave out higher orders in alpha_s alone"},
             {"quantity", "NAME,...", "Only these of x, y, dr, alphaGF, xgl, ygl, drgl", Flag::Kind::Repeated},
             {"particle", "NAME,...", "Only these of W, Z, H, t, b", Flag::Kind::Repeated},
             variant_flag()},
            execute};
}

}  // namespace matchrun::cli
