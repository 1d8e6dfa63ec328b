#include "audit/audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "audit/check.hpp"

namespace mrgen::audit {
namespace {

namespace fs = std::filesystem;
using Evidence = Kind::Evidence;
using Formulas = std::set<const Formula*>;

/// A limit is taken at a ratio of 1e-30, and cancels twice as many digits.
constexpr int working_digits = 130;

struct Outcome {
    Check check;
    std::string fault = {};
    bool applies = true;
    Formulas reached = {};
    const Formula* pinned = nullptr;
};

class Auditor {
public:
    Auditor(const Library& library, std::vector<Exemption> exemptions)
        : library_(library), exemptions_(std::move(exemptions)) {}

    void run_with_variants(const Check& check) {
        const Formulas reached = outcomes_.emplace_back(run(check)).reached;
        if (check.is_numeric) return;
        std::set<std::string> variants;
        for (const Formula* formula : reached) {
            for (const auto& entry : library_.formulas().at(formula->label())) variants.insert(entry.first);
        }
        variants.erase("");
        for (const std::string& variant : variants) {
            Check varied = check;
            varied.setting.variants.insert(variant);
            varied.subject += " with the variant " + variant;
            outcomes_.push_back(run(varied));
        }
    }

    void sum_up(Report& report, bool with_coverage) {
        for (Outcome& outcome : outcomes_) {
            if (outcome.applies && !outcome.fault.empty()) excuse(outcome);
            if (outcome.fault.empty()) {
                ++report.passed;
            } else {
                (outcome.applies ? report.failed : report.left_out)
                    .push_back({outcome.check.kind, outcome.check.subject, outcome.fault});
            }
        }
        std::erase_if(outcomes_, [](const Outcome& outcome) { return !outcome.applies; });
        report.suspects.merge(suspects());
        if (with_coverage && report.failed.empty()) {
            find_coverage(report);
        } else {
            report.coverage.clear();
        }
    }

private:
    Outcome run(const Check& check, const Formula* doubled = nullptr) {
        Interpreter& interpreter = check.is_numeric ? numeric_ : exact_;
        interpret::Setting setting = check.setting;
        setting.doubled = doubled;
        interpreter.use(setting);
        Outcome outcome{check};
        try {
            if (!check.pinned.empty()) outcome.pinned = &interpreter.formula(check.pinned);
            outcome.fault = check.test(interpreter);
        } catch (const interpret::Unavailable& reason) {
            outcome.fault = reason.what();
            outcome.applies = false;
        } catch (const std::domain_error& fault) {
            outcome.fault = fault.what();
        }
        outcome.reached = interpreter.reached();
        return outcome;
    }

    void excuse(Outcome& outcome) const {
        for (const Exemption& exemption : exemptions_) {
            const auto is_exempt = [&](const Formula* formula) { return formula->label() == exemption.label; };
            if (exemption.kind != outcome.check.kind.name || std::ranges::none_of(outcome.reached, is_exempt)) continue;
            outcome.fault = fmt::format("{} is exempt: {}", exemption.label, exemption.reason);
            outcome.applies = false;
        }
    }

    /// The innermost formulas whose pinned values fail. A failure that these do not explain falls on the
    /// formulas that it used and no pinned value clears: its subjects, and those common to all such failures.
    [[nodiscard]] Formulas suspects() const {
        Formulas wrong;
        Formulas cleared;
        for (const Outcome& outcome : outcomes_) {
            if (outcome.pinned != nullptr) (outcome.fault.empty() ? cleared : wrong).insert(outcome.pinned);
        }
        Formulas found;
        std::map<const Formula*, int> mentions;
        int unexplained = 0;
        for (const Outcome& outcome : outcomes_) {
            if (outcome.fault.empty()) continue;
            const auto wrong_ones =
                std::ranges::count_if(outcome.reached, [&](const Formula* formula) { return wrong.contains(formula); });
            if (outcome.pinned != nullptr && wrong_ones == 1) found.insert(outcome.pinned);
            if (wrong_ones > 0) continue;
            ++unexplained;
            const bool all_cleared = std::ranges::includes(cleared, outcome.reached);
            for (const Formula* formula : outcome.reached) {
                if (!all_cleared && cleared.contains(formula)) continue;
                ++mentions[formula];
                if (outcome.check.subject.find(formula_label(formula->name, formula->order)) != std::string::npos)
                    found.insert(formula);
            }
        }
        const bool any_common =
            std::ranges::any_of(mentions, [&](const auto& mention) { return mention.second == unexplained; });
        for (const auto& [formula, count] : mentions) {
            if (!any_common || count == unexplained) found.insert(formula);
        }
        return found;
    }

    /// To be used in a check is not enough: a formula cancels from the inverse that is defined from it.
    void find_coverage(Report& report) {
        for (const Outcome& outcome : outcomes_) {
            for (const Formula* formula : outcome.reached) {
                std::set<Kind>& kinds = report.coverage[formula];
                if (kinds.contains(outcome.check.kind)) continue;
                const Outcome falsified = run(outcome.check, formula);
                if (falsified.applies && !falsified.fault.empty()) kinds.insert(outcome.check.kind);
            }
        }
    }

    const Library& library_;
    std::vector<Exemption> exemptions_;
    std::unique_ptr<interpret::Functions> stand_ins_ = interpret::stand_ins();
    std::unique_ptr<interpret::Functions> numbers_ =
        interpret::numeric_functions(working_digits, interpret::ThreeLoops::LongDouble);
    Interpreter exact_{library_, *stand_ins_};
    Interpreter numeric_{library_, *numbers_};
    std::vector<Outcome> outcomes_;
};

bool is_pinned_value(const Check& check) { return check.kind.evidence >= Evidence::IndependentValue; }

bool has(const Report& report, const Formula& formula, Evidence evidence) {
    const auto found = report.coverage.find(&formula);
    return found != report.coverage.end() && std::ranges::count(found->second, evidence, &Kind::evidence) > 0;
}

bool is_checked_independently(const Report& report, const Formula& formula) {
    return has(report, formula, Evidence::Identity) || has(report, formula, Evidence::IndependentValue);
}

}  // namespace

Point without_further_couplings(const Library& library, Point point) {
    for (const theory::Theory& theory : library.theories()) {
        for (const theory::Parameter& parameter : theory.parameters) {
            if (parameter.is_coupling() && std::ranges::count(couplings, parameter.variable) == 0)
                point.emplace(parameter.variable, 0);
        }
    }
    return point;
}

std::vector<Order> orders_of(const Library& library, const std::string& name) {
    std::vector<Order> orders;
    for (const auto& [label, variants] : library.formulas()) {
        const Formula& formula = variants.at("").formula;
        if (formula.name == name) orders.push_back(formula.order);
    }
    return orders;
}

Report audit(const Library& library, const std::vector<fs::path>& folders, Options options) {
    Checks checks;
    add_beta_function_checks(library, checks);
    add_qcd_checks(library, checks);
    add_threshold_checks(library, checks);
    add_landau_checks(library, checks);
    add_matrix_checks(library, checks);
    add_qcd_qed_checks(library, checks);
    std::set<fs::path> files;
    for (const fs::path& folder : folders) {
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
            if (entry.is_regular_file() && entry.path().extension() == ".audit") files.insert(entry.path());
        }
    }
    std::vector<Exemption> exemptions;
    for (const fs::path& file : files) add_pinned_values(file, library, checks, exemptions);
    if (!options.with_pinned_values) std::erase_if(checks, is_pinned_value);

    Report report;
    check_structure(library, report);
    Auditor auditor(library, std::move(exemptions));
    for (const Check& check : checks) auditor.run_with_variants(check);
    auditor.sum_up(report, options.with_coverage);
    return report;
}

std::string coverage_text(const Report& report, const Formula& formula) {
    std::vector<std::string> names;
    if (const auto found = report.coverage.find(&formula); found != report.coverage.end()) {
        const bool hides_own =
            has(report, formula, Evidence::IndependentValue) || !is_checked_independently(report, formula);
        for (const Kind& kind : found->second) {
            if (kind.evidence != Evidence::OwnValue || !hides_own) names.push_back(kind.name);
        }
    }
    if (!is_checked_independently(report, formula)) {
        names.emplace_back(has(report, formula, Evidence::OwnValue) ? "only a pinned value of our own"
                                                                    : "no identity and no pinned value");
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

std::string report_text(const Library& library, const Report& report) {
    std::string text;
    const std::vector<const Definition*> all = library.definitions();
    int by_identity = 0;
    int by_others = 0;
    int by_own = 0;
    for (const Definition* definition : report.coverage.empty() ? std::vector<const Definition*>() : all) {
        const Formula& formula = definition->formula;
        text += fmt::format("{:<28} {}\n", formula.label(), coverage_text(report, formula));
        by_identity += has(report, formula, Evidence::Identity) ? 1 : 0;
        by_others += is_checked_independently(report, formula) ? 1 : 0;
        by_own += !is_checked_independently(report, formula) && has(report, formula, Evidence::OwnValue) ? 1 : 0;
    }
    for (const auto& [kind, subject, reason] : report.left_out) {
        text += fmt::format("left out: {} of {}: {}\n", kind.name, subject, reason);
    }
    for (const auto& [kind, subject, fault] : report.failed) {
        text += fmt::format("FAILED: {} of {}: {}\n", kind.name, subject, fault);
    }
    for (const Definition* definition : all) {
        const Formula& formula = definition->formula;
        if (report.suspects.contains(&formula))
            text += fmt::format("suspect: {} at {}\n", formula.label(), formula.where.text());
    }
    if (!report.coverage.empty()) {
        text += fmt::format(
            "{} formulas: {} covered by an identity, {} more by an independent value, {} only by a value of "
            "our own, "
            "{} by none\n",
            all.size(), by_identity, by_others - by_identity, by_own, std::ssize(all) - by_others - by_own);
    }
    return text + fmt::format("{} checks passed, {} failed, {} left out\n", report.passed, report.failed.size(),
                              report.left_out.size());
}

}  // namespace mrgen::audit
