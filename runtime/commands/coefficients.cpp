#include "commands/command.hpp"
#include "standard_model/corrections.hpp"

namespace matchrun::commands {
namespace {

Masses read_masses(const Arguments& arguments, Scheme scheme, Report& report) {
    const Masses base = preset_with_pole_masses(arguments).pole_masses();
    const auto read = [&](const std::string& name, Real fallback) {
        const Real mass = arguments.number(name).value_or(fallback);
        report.inputs.push_back({name, mass, scheme == Scheme::OnShell ? "GeV, pole mass" : "GeV, MS-bar mass at mu"});
        if (scheme == Scheme::MSbar && !arguments.has(name))
            report.notes.add(NoteKind::Assumed,
                             "--" + name + " is not given, so the preset's pole mass stands for the running one");
        return mass;
    };
    return {read("MW", base.W), read("MZ", base.Z), read("MH", base.H), read("Mt", base.t), read("Mb", base.b)};
}

CoefficientOptions read_options(const Arguments& arguments, Record& inputs) {
    CoefficientOptions options{{},
                               arguments.items("variant"),
                               arguments.integer("ew_loops"),
                               arguments.integer("qcd_loops"),
                               arguments.items("quantity"),
                               arguments.items("particle")};
    Tags& tags = options.tags;
    for (const auto& [name, tag] : {std::pair{"nL", &tags.nL}, {"nH", &tags.nH}, {"boson", &tags.boson}})
        inputs.push_back({name, *tag = arguments.integer(name).value_or(*tag)});
    inputs.push_back({"variant", options.variants});
    for (const char* key : {"ew_loops", "qcd_loops"}) {
        if (arguments.has(key)) inputs.push_back({key, arguments.integer(key)});
    }
    for (const char* key : {"quantity", "particle"}) {
        if (arguments.has(key)) inputs.push_back({key, arguments.items(key)});
    }
    return options;
}

void coefficients(Call& call, Report& report) {
    const Arguments& arguments = call.arguments;
    const std::string scheme_name = arguments.choice("scheme", {"OS", "MS"});
    const Scheme scheme = scheme_name == "OS" ? Scheme::OnShell : Scheme::MSbar;
    report.inputs.push_back({"scheme", scheme_name});
    const Masses masses = read_masses(arguments, scheme, report);
    const std::string named = arguments.text("mu").value_or("Mt");
    const auto given = std::ranges::find(report.inputs, named, &Field::key);
    const bool is_own_mass = named == "Mt" || (named.starts_with('M') && arguments.has(named));
    const Scale mu = is_own_mass ? io::parse_scale(named, io::exact_text(given->value)) : *scale_of(arguments, "mu");
    report.inputs.push_back(io::field_of(theory::scale_quantity, mu.gev()));

    std::vector<Record> rows, lines;
    for (const auto& [quantity, particle, order, value, error] :
         sm::coefficients(scheme, masses, mu, read_options(arguments, report.inputs), report.notes)) {
        rows.push_back({{"quantity", quantity},
                        {"particle", particle.empty() && call.console.format != io::Python ? Value() : particle},
                        {"i", order.i},
                        {"j", order.j},
                        {"value", value},
                        {"error", value ? error : Value()}});
        lines.emplace_back(rows.back()).back().value = rounded(rows.back().back().value, 1);
    }
    report.sections = {{"coefficients", "", rows, io::Data},
                       {"", "Coefficients of (alpha/4 pi)^i (alpha_s/4 pi)^j", lines, io::Table, 15}};
}

}  // namespace

Command coefficients_command() {
    return {"coefficients",
            "The coefficients of the threshold corrections",
            {"--Mb 4.4 --MW 80 --MZ 91 --MH 125 --Mt 173 --mu 173", "--nL 0 --nH 1 --boson 0 --format csv"},
            {{"scheme", "OS|MS", "Whether the masses are pole masses (default) or running ones"},
             own("preset"),
             own("MW", "Mass of the W"),
             own("MZ", "Mass of the Z"),
             own("MH", "Mass of the Higgs boson"),
             own("Mt", "Mass of the top quark"),
             own("Mb", "Mass of the bottom quark"),
             own("mu", "Renormalisation scale; default: Mt"),
             {"nL", "N", "Massless generations; default: 2"},
             {"nH", "N", "Generations like the third; default: 1"},
             {"boson", "0|1", "The weight of the terms without a fermion loop; default: 1"},
             own("ew_loops", "Leave out higher electroweak orders"),
             own("qcd_loops", "Leave out higher orders in alpha_s alone"),
             {"quantity", "NAME,...", "Only these of x, y, dr, alphaGF, xgl, ygl, drgl", Option::Arity::Repeated},
             {"particle", "NAME,...", "Only these of W, Z, H, t, b", Option::Arity::Repeated},
             own("variant"),
             replay_option()},
            coefficients};
}

}  // namespace matchrun::commands
