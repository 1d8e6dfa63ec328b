#include "io/scan_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/keys.hpp"
#include "io/text.hpp"

namespace matchrun::io {
namespace {

using Results = std::vector<std::pair<std::string_view, std::optional<Real>>>;

Results parameter_cells(const std::optional<Parameters>& found) {
    const Parameters p = found.value_or(Parameters{});
    Results cells{{"mu", p.mu}, {"g1", p.g1},     {"gp", p.gp()},       {"g2", p.g2},     {"gs", p.gs}, {"yt", p.yt},
                  {"yb", p.yb}, {"ytau", p.ytau}, {"lambda", p.lambda}, {"mphi", p.mphi}, {"v", p.v}};
    for (auto& cell : cells) cell.second = found ? cell.second : std::nullopt;
    return cells;
}

Results stability_cells(const std::optional<Stability>& found, bool critical) {
    const Stability s = found.value_or(Stability{});
    Results cells{{"lambda_zero_scale", s.lambda_zero_scale},
                  {"lambda_min", s.lambda_min},
                  {"lambda_min_scale", s.lambda_min_scale},
                  {"log10_decay_rate", s.log10_decay_rate}};
    if (critical) cells.insert(cells.end(), {{"critical_Mt", s.critical_Mt}, {"critical_MH", s.critical_MH}});
    for (auto& cell : cells) cell.second = found ? cell.second : std::nullopt;
    return cells;
}

std::string settings_text(const Settings& s, bool runs) {
    const MatchingOrder order = resolved(s.matching.order);
    std::string text = fmt::format("ew_loops={} qcd_loops={} alpha={}", *order.ew_loops, *order.qcd_loops,
                                   s.matching.alpha == AlphaMethod::Solve ? "solve" : "series");
    for (const auto& [i, j] : order.without) text += fmt::format(" without={},{}", i, j);
    for (const auto& [i, j] : order.with) text += fmt::format(" with={},{}", i, j);
    if (!s.matching.variants.empty()) text += fmt::format(" variant={}", fmt::join(s.matching.variants, ","));
    if (!runs) return text;
    const RgOrders& o = s.running.orders;
    return text + fmt::format(" rg_loops={} generations={} tolerance={}",
                              fmt::join(std::array{o.a1, o.a2, o.as, o.at, o.ab, o.atau, o.alam, o.mphi, o.v}, ","),
                              s.running.generations, exact_text(s.running.tolerance));
}

/// A spreadsheet takes text that starts with one of these for a formula, unless an apostrophe comes first.
std::string inert(const std::string& text) {
    const std::size_t first = text.find_first_not_of(' ');
    const bool risky =
        first != std::string::npos && std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
    const bool is_number = text.find_first_not_of("+-.0123456789eE") == std::string::npos && try_number(text);
    return risky && !is_number ? "'" + text : text;
}

}  // namespace

ScanTable::ScanTable(const Settings& settings, const PointSource& source, const ScanOptions& options, ScanFormat format)
    : settings_(settings), keys_(source.keys), options_(options), format_(format) {
    options_.stability = options.stability || options.critical;
    settings_text_ = settings_text(settings, options.to || options_.stability);
    Settings trial = settings;
    for (const std::string& key : keys_) set_value(trial, key, 1);
    for (const NamedInput& input : named(trial.inputs)) input_names_.push_back(input.name);
    for (const std::string& key : keys_) {
        if (key.ends_with("_bw")) input_names_.push_back(key);
    }
    if (trial.matching.mu) input_names_.emplace_back("mu");

    std::vector<std::string> own = input_names_;
    std::ranges::replace(own, std::string("mu"), std::string("input_mu"));
    for (const auto& cell : parameter_cells({})) own.emplace_back(cell.first);
    if (options_.stability) {
        own.emplace_back("verdict");
        for (const auto& cell : stability_cells({}, options_.critical)) own.emplace_back(cell.first);
    }
    own.insert(own.end(), {"status", "notes", "settings"});
    std::set<std::string> taken(own.begin(), own.end());
    for (const std::string& wanted : source.text_columns) {
        std::string name = taken.contains(wanted) ? "user_" + wanted : wanted;
        while (!taken.insert(name).second) name += fmt::format("_{}", names_.size() + 1);
        names_.push_back(name);
    }
    names_.insert(names_.end(), own.begin(), own.end());
}

std::vector<ScanTable::Cell> ScanTable::given_cells(const ScanPoint& point) const {
    std::map<std::string, Real> values{{"mu", settings_.matching.mu ? settings_.matching.mu->gev() : 0}};
    for (const NamedInput& input : named(settings_.inputs)) values[input.name] = input.value;
    for (std::size_t k = 0; k < keys_.size(); ++k) {
        const Real value = values[keys_[k]] = point.values.at(k);
        if (!keys_[k].ends_with("_bw")) continue;
        const Real width = keys_[k] == "MW_bw" ? settings_.preset.width_W : settings_.preset.width_Z;
        values[quantity_of(keys_[k])] =
            value > 0 && std::isfinite(value) ? pole_mass_from_breit_wigner(value, width) : NAN;
    }
    std::vector<Cell> cells(point.texts.begin(), point.texts.end());
    for (const std::string& name : input_names_)
        cells.push_back(std::isfinite(values[name]) ? Cell(values[name]) : Cell());
    return cells;
}

std::string ScanTable::joined(const std::vector<Cell>& cells) const {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const auto* number = std::get_if<Real>(&cells[i]);
        const auto* text = std::get_if<std::string>(&cells[i]);
        if (format_ == ScanFormat::Table) {
            std::string shown = text != nullptr && !text->empty() ? *text : "-";
            std::ranges::replace_if(
                shown, [](unsigned char c) { return c < ' '; }, ' ');
            line += fmt::format("  {:{}}", number != nullptr ? fmt::format("{:.7g}", *number) : shown,
                                std::max<std::size_t>(names_[i].size(), 12));
            continue;
        }
        const bool json = format_ == ScanFormat::Json;
        if (i > 0) line += json ? ", " : ",";
        if (json) line += json_string(names_[i]) + ": ";
        if (number != nullptr) line += exact_text(*number);
        if (text != nullptr) line += json ? json_string(*text) : csv_text(inert(*text));
        if (json && number == nullptr && text == nullptr) line += "null";
    }
    return line;
}

std::string ScanTable::header() const {
    return format_ == ScanFormat::Json ? "{\"points\": [" : joined({names_.begin(), names_.end()}) + '\n';
}

std::string ScanTable::footer() const { return format_ == ScanFormat::Json ? "\n]}\n" : ""; }

std::string ScanTable::row(const ScanPoint& point, const ScanResult& result, bool is_first) const {
    std::vector<Cell> cells = given_cells(point);
    const auto add = [&](const Results& results) {
        for (const auto& [name, value] : results) cells.push_back(value ? Cell(*value) : Cell());
    };
    add(parameter_cells(result.parameters));
    if (options_.stability) {
        cells.push_back(result.stability ? Cell(name_of(result.stability->verdict)) : Cell());
        add(stability_cells(result.stability, options_.critical));
    }
    cells.insert(cells.end(), {result.status, fmt::format("{}", fmt::join(result.notes, ". ")), settings_text_});
    if (format_ != ScanFormat::Json) return joined(cells) + '\n';
    return (is_first ? "\n  {" : ",\n  {") + joined(cells) + '}';
}

bool ScanTable::belongs_to(std::string_view row, const ScanPoint& point) const {
    const std::string start = joined(given_cells(point)) + ',';
    if (!row.starts_with(start) || !row.ends_with(',' + csv_text(settings_text_) + '\n')) return false;
    const std::string_view results = row.substr(start.size());
    return !options_.to || results.starts_with(',') || results.starts_with(exact_text(options_.to->gev()) + ',');
}

}  // namespace matchrun::io
