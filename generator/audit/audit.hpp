// Checks the formula files against each other and against pinned values. docs/auditing.md lists the checks.
#pragma once
#include <cstdint>
#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "algebra/library.hpp"

namespace mrgen::audit {

struct Kind {
    enum class Evidence : std::uint8_t { Structure, Identity, IndependentValue, OwnValue };
    Evidence evidence;
    std::string name;

    auto operator<=>(const Kind&) const = default;
};

struct Finding {
    Kind kind;
    std::string subject;
    std::string text;
};

struct Report {
    int passed = 0;
    std::vector<Finding> failed;
    std::vector<Finding> left_out;  ///< checks that do not apply, and exempt ones
    std::set<const Formula*> suspects;
    /// The kinds of check that fail if the formula is doubled, and those of its structure. Only if none failed.
    std::map<const Formula*, std::set<Kind>> coverage;
};

struct Options {
    bool with_pinned_values = true;
    bool with_coverage = true;
};

/// The pinned values are in the *.audit files below the folders. @throws SourceError
Report audit(const Library& library, const std::vector<std::filesystem::path>& folders, Options options = {});

/// The kinds of check that cover a formula, with a warning if none of them is independent of it.
std::string coverage_text(const Report& report, const Formula& formula);

std::string report_text(const Library& library, const Report& report);

}  // namespace mrgen::audit
