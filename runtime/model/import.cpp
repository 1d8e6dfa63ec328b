#include "model/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <ranges>

#include "model/check.hpp"
#include "syntax/fields.hpp"

namespace matchrun {
namespace model {
namespace {

std::string field(const std::string& key, const Polynomial& value) {
    return value.is_zero() ? "" : key + ":" + (value.terms.size() > 1 ? "\n  " : " ") + value.text("\n  ") + "\n";
}

std::string word_for(std::string name) {
    for (char& c : name) c = is_name(std::string("x") + c) ? c : '_';
    return is_name(name) ? name : "imported";
}

class Writer {
public:
    Writer(Equations equations, bool replaces)
        : equations_(std::move(equations)), replaces_(replaces), standard_(standard_couplings()) {
        for (const auto& entry : standard_) {
            if (equations_.named(entry.first) == nullptr) lacking_[entry.first] = 0;
        }
        for (const Equations::Coupling& coupling : equations_.couplings) {
            const std::string objection = standard_.contains(coupling.name) ? "" : objection_to(coupling.name, true);
            if (!objection.empty())
                throw InvalidInput(fmt::format("{}, with the map {}=NAME", objection, coupling.given));
        }
        if (!replaces && lacking_.contains("lambda"))
            throw InvalidInput(
                "the file has no Higgs quartic; --replace imports its functions without the Standard Model's");
    }

    ImportedModel write(const Listing& listing, const std::string& origin) && {
        std::vector<std::string>& found = equations_.found;
        if (!listing.skipped.empty())
            found.push_back(
                fmt::format("left out, since only dimensionless couplings run: {}", fmt::join(listing.skipped, ", ")));
        for (const auto& entry : lacking_)
            found.push_back(
                fmt::format("it has no {}, which {}", entry.first,
                            replaces_ ? "ends at the threshold" : "then runs without the new fields' terms"));
        std::string text = head(listing.tool, origin) + beta_functions() + steps();
        for (const Finding& finding : check_reduction(read_source(text, "the imported model"))) {
            const auto is_of = [&](const auto& entry) {
                return finding.entry.starts_with("beta." + entry.first + "[");
            };
            if (finding.result == "failed" && std::ranges::none_of(lacking_, is_of)) {
                throw InvalidInput(
                    fmt::format("this is not the Standard Model plus new fields: in {}, {}. Check the map; --replace "
                                "imports the functions as they are",
                                finding.entry, finding.detail));
            }
            if (finding.result == "failed")
                text += fmt::format("exempt: {} from reduction: the imported file lacks it\n", finding.entry);
            if (finding.result == "passed")
                found.push_back("without the new couplings it is the Standard Model, and " + finding.detail);
        }
        return {text, found};
    }

private:
    [[nodiscard]] std::string head(const std::string& tool, const std::string& origin) const {
        std::string text = fmt::format(
            "format: 1\n\n# Found on import:\n#   {}\n\nmodel:      {}\nsource:     beta functions from "
            "{}\nparameters: {} = 1000\n",
            fmt::join(equations_.found, "\n#   "), word_for(origin), tool, mass());
        for (std::size_t kind = 0; kind < kind_names.size(); ++kind) {
            std::vector<std::string> defaults;
            for (const Equations::Coupling& coupling : equations_.couplings) {
                if (coupling.kind == Kind(kind) && !standard_.contains(coupling.name))
                    defaults.push_back(coupling.name + " = 0");
            }
            if (!defaults.empty())
                text += fmt::format("{:11} {}\n", std::string(kind_names.at(kind)) + ":", fmt::join(defaults, ", "));
        }
        std::array loops = equations_.loops;
        if (std::ranges::count(equations_.couplings, Kind::Quartic, &Equations::Coupling::kind) == 0)
            loops[2] = loops[1];
        const bool are_equal = loops[0] == loops[1] && loops[1] == loops[2];
        text += fmt::format("threshold:  {}\nloops:      {}\n", mass(),
                            fmt::join(std::span(loops).first(are_equal ? 1 : 3), ", "));
        if (replaces_) text += "replaces:   rg\n";
        if (replaces_ && !lacking_.empty())
            text += fmt::format("removes:    {}\n", fmt::join(std::views::keys(lacking_), ", "));
        return text;
    }

    [[nodiscard]] std::string mass() const { return equations_.named("M") == nullptr ? "M" : "M_new"; }

    [[nodiscard]] Polynomial change(const std::string& name, int order) const {
        return order_of(equations_.beta, name, order) -
               (standard_.contains(name) ? standard_beta(name, order).substituted(lacking_) : 0);
    }

    [[nodiscard]] std::string beta_functions() const {
        std::string text = fmt::format("\n# dx/d ln mu = {}sum of beta.x[n]/(16 Pi^2)^n\n",
                                       replaces_ ? "" : "the Standard Model's + ");
        for (const auto& [name, kind, given, is_scaled] : equations_.couplings) {
            for (int order = 1; order <= equations_.loops.at(int(kind)); ++order)
                text += field(label_of("beta", name, order),
                              replaces_ ? order_of(equations_.beta, name, order) : change(name, order));
        }
        return text;
    }

    [[nodiscard]] std::string steps() const {
        std::string text =
            "\n# The logarithms of the steps follow from the beta functions. Their constants, and any step at tree "
            "level, are\n# yours to add.\n";
        for (const auto& [name, kind] : standard_) {
            if (lacking_.contains(name) || (replaces_ && kind != Kind::Gauge)) continue;
            text += field(label_of("above", name, 1), change(name, 1) * Polynomial::variable("L") * fraction(1, 2));
        }
        return lacking_.contains("lambda") ? text
                                           : text + "\n# Add the bounds of any new scalars.\nbound.higgs: lambda\n";
    }

    Equations equations_;
    bool replaces_;
    std::map<std::string, Kind> standard_;
    std::map<std::string, Polynomial> lacking_;
};

Listing read_sarah(const std::filesystem::path& folder) {
    constexpr std::array files{"BetaGauge.m", "BetaYijk.m", "BetaLijkl.m"};
    Listing listing{"SARAH"};
    std::error_code fault;
    for (std::size_t kind = 0; kind < files.size(); ++kind) {
        const std::string path = (folder / files.at(kind)).string();
        if (Kind(kind) != Kind::Quartic || std::filesystem::exists(path, fault))
            add_sarah(listing, bytes_of(path, syntax::max_file_size), path, Kind(kind));
    }
    for (const auto& entry : std::filesystem::directory_iterator(folder, fault)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with("Beta") && std::ranges::count(files, name) == 0)
            listing.skipped.push_back(word_for(entry.path().stem().string()) + ".m");
    }
    std::ranges::sort(listing.skipped);
    return listing;
}

}  // namespace

ImportedModel imported(const Listing& listing, const std::string& origin, const ImportOptions& options) {
    Equations equations = equations_of(listing, options.map);
    if (normalise(equations) && !options.replace)
        throw InvalidInput("the term yt gs^2 is -16/3, so the model is supersymmetric; import it with --replace");
    return Writer(std::move(equations), options.replace).write(listing, origin);
}

}  // namespace model

ImportedModel import_model(const std::string& path, const ImportOptions& options) {
    return model::reading([&] {
        std::error_code fault;
        std::filesystem::path place = path;
        if (place.filename() == "BetaGauge.m") place = place.has_parent_path() ? place.parent_path() : ".";
        if (!std::filesystem::is_directory(place, fault))
            return imported(model::read_pyrate(model::bytes_of(path, syntax::max_file_size), path),
                            place.stem().string(), options);
        if (std::filesystem::is_directory(place / "RGEs", fault)) place /= "RGEs";
        const std::filesystem::path folder = std::filesystem::canonical(place, fault);
        return imported(model::read_sarah(place),
                        (folder.filename() == "RGEs" ? folder.parent_path() : folder).filename().string(), options);
    });
}

}  // namespace matchrun
