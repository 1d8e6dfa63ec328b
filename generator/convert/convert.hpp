// `mrgen compare`, `import` and `export`. Each throws SourceError or std::invalid_argument on bad input.
#pragma once
#include <map>
#include <optional>
#include <set>
#include <string>

#include "algebra/library.hpp"
#include "published/published.hpp"

namespace mrgen::convert {

struct Chosen {
    std::string label;
    std::set<std::string> variants;
    const Formula* formula;
};

/// From a name such as "rg.as[4]" or "y.OS.t[2,0]@paper".
Chosen choose(const Library& library, std::string name);

struct Published {
    std::string text;
    std::string path;
    Syntax syntax;
    Selection selection = {};
    std::string coefficient = {};  ///< such as "h^4", in the file's names
    std::optional<int> degree = {};
    std::vector<std::string> couplings = {"a1", "a2", "as", "at", "ab", "atau", "alam"};  ///< that `degree` counts
    Surroundings surroundings = {};
};

struct Verdict {
    bool agree;
    std::string text;
};

/// `at` sets variables on both sides. Numbers that differ by at most the relative `tolerance` agree.
Verdict compare(const Library& library, const std::string& name, const Published& published, const std::string& at,
                double tolerance);

/// The text of a formula file. `fields` override those in the opening comment of an exported file.
std::string import_formula(const Published& published, std::map<std::string, std::string> fields);

struct ExportOptions {
    std::optional<Syntax> syntax;  ///< none for LaTeX
    std::string tag = {};          ///< such as "nL*nH", or "boson"
    bool bare = false;             ///< the expression alone
};

std::string export_formula(const Library& library, const std::string& name, const ExportOptions& options);

/// The left side of a formula in LaTeX, up to the equals sign or the bracket of "Re".
std::string latex_head(const std::string& name, bool takes_real_part);

}  // namespace mrgen::convert
