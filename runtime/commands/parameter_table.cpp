#include "commands/parameter_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace matchrun::commands {
namespace {

/// So many fit the width of a page.
constexpr std::size_t scales_side_by_side = 3;
constexpr int digits_without_errors = 6;

int decade(Real value) { return value == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(value)))); }

std::string with_exponent(const std::string& mantissa, int exponent, bool is_latex) {
    if (exponent == 0) return mantissa;
    return is_latex ? fmt::format("{} \\times 10^{{{}}}", mantissa, exponent)
                    : fmt::format("{}e{}", mantissa, exponent);
}

/// The larger error keeps two digits, and the value as many places.
std::string number_text(Real value, const Uncertainty* error, bool is_latex) {
    const Real larger = error != nullptr ? std::max(error->experimental.value_or(0), error->theory.value_or(0)) : 0;
    const int place = larger > 0 ? decade(larger / 0.995L) - 1 : decade(value) + 1 - digits_without_errors;
    const int lead = decade(std::max(std::abs(value), larger));
    const int exponent = lead < -3 || place > 0 ? std::max(lead, place) : 0;
    std::string text = fmt::format("{:.{}f}", static_cast<double>(value / std::pow(10.0L, exponent)), exponent - place);
    if (larger == 0) return with_exponent(text, exponent, is_latex);
    for (const std::optional<Real>& part : {error->experimental, error->theory})
        text += part ? fmt::format("({})", std::llround(*part / std::pow(10.0L, place))) : "(-)";
    return with_exponent(text, exponent, is_latex);
}

std::string scale_text(Real mu, bool is_latex) {
    const int exponent = decade(mu) > 3 ? decade(mu) : 0;
    const std::string mantissa = fmt::format("{:.6g}", mu / std::pow(10.0L, exponent));
    if (!is_latex) return "mu = " + with_exponent(mantissa, exponent, false);
    const std::string number =
        mantissa == "1" && exponent != 0 ? fmt::format("10^{{{}}}", exponent) : with_exponent(mantissa, exponent, true);
    return fmt::format("$\\mu = {}$ GeV", number);
}

std::string label_of(const theory::Quantity& quantity, bool is_latex) {
    const std::string name = is_latex ? fmt::format("${}$", quantity.latex) : std::string(quantity.name);
    return quantity.unit.empty() ? name : fmt::format("{} [{}]", name, quantity.unit);
}

std::vector<std::vector<std::string>> cells_of(const theory::Theory& theory, std::span<const Record> points,
                                               const ErrorBudget* budgets, bool is_latex) {
    std::vector<std::vector<std::string>> rows{{""}};
    for (const Record& point : points) rows[0].push_back(scale_text(*point.front().value.as<Real>(), is_latex));
    for (const theory::Quantity* quantity : theory::columns_of(theory)) {
        const auto place = std::ranges::find(points[0], quantity->name, &Field::key) - points[0].begin();
        if (place == std::ssize(points[0])) continue;
        std::vector<std::string>& row = rows.emplace_back(1, label_of(*quantity, is_latex));
        for (std::size_t k = 0; k < points.size(); ++k) {
            const Real* value = points[k][place].value.as<Real>();
            const std::string text =
                value == nullptr
                    ? "-"
                    : number_text(*value, budgets != nullptr ? &budgets[k][quantity->name] : nullptr, is_latex);
            row.push_back(is_latex ? "$" + text + "$" : text);
        }
    }
    return rows;
}

std::string tabular(const std::vector<std::vector<std::string>>& rows) {
    std::string text = fmt::format("\\noindent{{\\footnotesize\n\\begin{{tabular}}{{{}}}\n\\hline\n",
                                   std::string(rows[0].size(), 'l'));
    for (const std::vector<std::string>& row : rows)
        text += fmt::format("{} \\\\\n{}", fmt::join(row, " & "),
                            &row == rows.data() || &row == &rows.back() ? "\\hline\n" : "");
    return text + "\\end{tabular}}\n";
}

}  // namespace

std::string parameter_table(const theory::Theory& theory, const std::vector<Record>& points,
                            const std::vector<ErrorBudget>& budgets, io::Format format) {
    const bool is_latex = format == io::Latex;
    std::vector<std::string> blocks;
    for (std::size_t first = 0; first < points.size(); first += scales_side_by_side) {
        const std::span block = std::span(points).subspan(first, std::min(scales_side_by_side, points.size() - first));
        const auto cells = cells_of(theory, block, budgets.empty() ? nullptr : &budgets[first], is_latex);
        blocks.push_back(is_latex ? tabular(cells) : io::aligned(cells));
    }
    if (!budgets.empty())
        blocks.emplace_back("The brackets hold the experimental and the theoretical error, in the last places.\n");
    return fmt::format("{}", fmt::join(blocks, is_latex ? "\n\\medskip\n" : "\n"));
}

}  // namespace matchrun::commands
