#include "io/scan_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "core/decimal.hpp"
#include "io/csv.hpp"
#include "io/options.hpp"
#include "io/records.hpp"
#include "io/stored_scan.hpp"
#include "io/text.hpp"

namespace matchrun::io {
namespace {

constexpr std::array stability_columns{"verdict",
                                       "lambda_zero_scale",
                                       "lambda_min",
                                       "lambda_min_scale",
                                       "log10_decay_rate",
                                       "critical_Mt",
                                       "critical_MH",
                                       "cause",
                                       "scale"};

std::string settings_text(const analysis::Scan& scan, const sm::Measurements& forms) {
    Request request{scan.problem};
    request.problem.inputs = forms;
    Options options = settings({"method", "ew_loops", "qcd_loops", "alpha", "without", "with", "variant"});
    options = options + settings({"ew_input", "flavour", "decouple_b", "decouple_tau", "decouple_c"});
    if (forms.alphas_at != 1) options.push_back(setting("alphas_at"));
    if (scan.options.to || scan.options.stability)
        options = options + settings({"rg_loops", "generations", "tolerance"});
    options =
        options + settings({"model", "model_file", "model_hash", "model_loops", "threshold_loops", "threshold_factor"});
    std::vector<std::string> words;
    for (const auto& [key, value, remark] : repeated(request, options)) {
        const auto* items = value.as<Value::List>();
        if (items != nullptr && items->empty()) continue;
        const bool is_nested = items != nullptr && items->front().as<Value::List>() != nullptr;
        for (const Value& item : is_nested ? *items : Value::List{value})
            words.push_back(key + "=" + as_word(exact_text(item)));
    }
    return fmt::format("{}", fmt::join(words, " "));
}

std::string without_word(const std::string& text, std::string_view start) {
    std::vector<std::string> words = words_of(text);
    std::erase_if(words, [&](const std::string& word) { return word.starts_with(start); });
    return fmt::format("{}", fmt::join(words, " "));
}

/// A spreadsheet takes text that starts with one of these for a formula, unless an apostrophe comes first.
std::string inert(const std::string& text) {
    const std::size_t first = text.find_first_not_of(' ');
    const bool risky =
        first != std::string::npos && std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
    const auto is_number = [&] {
        return text.find_first_not_of("+-.0123456789eE") == std::string::npos && try_number(text);
    };
    return risky && !is_number() ? "'" + text : text;
}

}  // namespace

ScanTable::ScanTable(const analysis::Scan& scan, const std::vector<std::string>& text_columns, ScanFormat format)
    : scan_(scan), format_(format) {
    sm::Measurements forms = scan.problem.inputs;
    for (const sm::Input* input : scan.varied) {
        if (input != &sm::scale_input && !scan.problem.is_of_model(*input))
            scan.problem.edition->set(forms, *input, 1, scan.problem.matching.method);
    }
    inputs_ = forms.forms(scan.problem.matching);
    settings_text_ = settings_text(scan, forms);
    std::ranges::copy_if(scan.varied, std::back_inserter(inputs_),
                         [&](const sm::Input* input) { return input->breit_wigner && !forms.has(*input); });
    if (scan.problem.matching.mu || std::ranges::count(scan.varied, &sm::scale_input) > 0)
        inputs_.push_back(&sm::scale_input);
    if (const auto& model = scan.problem.model) {
        for (const sm::Input& setting : model->model->settings) inputs_.push_back(&setting);
    }
    first_result_ = text_columns.size() + inputs_.size();

    std::vector<std::string> own;
    own.reserve(inputs_.size());
    const Record columns = results({});
    for (const sm::Input* input : inputs_)
        own.push_back((std::ranges::count(columns, input->name, &Field::key) > 0 ? "input_" : "") +
                      std::string(input->name));
    for (const Field& field : columns) own.push_back(field.key);
    own.insert(own.end(), {"status", "notes", "settings"});
    std::set<std::string> taken(own.begin(), own.end());
    for (const std::string& wanted : text_columns) {
        std::string name = taken.contains(wanted) ? "user_" + wanted : wanted;
        while (!taken.insert(name).second) name += fmt::format("_{}", names_.size() + 1);
        names_.push_back(name);
    }
    names_.insert(names_.end(), own.begin(), own.end());
}

Value::List ScanTable::given_cells(const ScanPoint& point) const {
    const sm::Problem& problem = scan_.problem;
    Value::List cells;
    cells.reserve(names_.size());
    cells.insert(cells.end(), point.texts.begin(), point.texts.end());
    for (const sm::Input* input : inputs_) {
        Real value = problem.matching.mu ? problem.matching.mu->gev() : 0;
        if (input != &sm::scale_input)
            value = problem.is_of_model(*input) ? problem.model->values[input->slot] : problem.inputs[*input];
        for (std::size_t k = 0; k < scan_.varied.size(); ++k) {
            const sm::Input& varied = *scan_.varied[k];
            const Real given = point.values.at(k);
            if (&varied == input) value = given;
            if (varied.breit_wigner && &sm::quantity_of(varied) == input)
                value = given > 0 && std::isfinite(given)
                            ? pole_mass_from_breit_wigner(given, problem.edition->widths[varied.row])
                            : NAN;
        }
        cells.push_back(std::isfinite(value) ? value : Value());
    }
    return cells;
}

Record ScanTable::results(const analysis::PointResult& result) const {
    Record fields = record_of(result.state ? *result.state : theory::State::absent(scan_.problem.running_theory()),
                              scan_.problem.selector());
    if (!scan_.options.stability) return fields;
    if (scan_.problem.model) return fields + record_of(result.model_stability);
    fields.push_back({"verdict", result.stability ? name_of(result.stability->verdict) : Value()});
    for (const std::string_view name : stability_columns) {
        const auto found = std::ranges::find(analysis::observables(), name, &analysis::Observable::name);
        if (found != analysis::observables().end() && (scan_.options.critical || !found->is_critical))
            fields.push_back({found->name, result.stability ? found->of(*result.stability) : std::nullopt});
    }
    return fields;
}

std::string ScanTable::joined(Value::List cells) const {
    std::string line;
    line.reserve(24 * cells.size() + settings_text_.size());
    Record fields;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const auto* text = cells[i].as<std::string>();
        if (format_ == ScanFormat::Json) {
            fields.push_back({names_[i], std::move(cells[i])});
        } else if (format_ == ScanFormat::Csv) {
            if (i > 0) line += ',';
            if (const Real* number = cells[i].as<Real>(); number != nullptr && std::isfinite(*number)) {
                append_decimal(line, *number);
            } else {
                line += text != nullptr ? csv_text(inert(*text)) : csv_field(cells[i]);
            }
        } else {
            std::string shown = text != nullptr && text->empty() ? "-" : rounded(cells[i], 7);
            for (char& c : shown) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
            line += fmt::format("  {:{}}", shown, std::max<std::size_t>(names_[i].size(), 12));
        }
    }
    if (format_ == ScanFormat::Json) append_json(line, std::move(fields));
    return line;
}

std::string ScanTable::header() const {
    return format_ == ScanFormat::Json ? "{\"points\": [" : joined({names_.begin(), names_.end()}) + '\n';
}

std::string ScanTable::footer() const { return format_ == ScanFormat::Json ? "\n]}\n" : ""; }

std::string ScanTable::row(const ScanPoint& point, const analysis::PointResult& result) const {
    Value::List cells = given_cells(point);
    for (Field& field : results(result)) cells.push_back(std::move(field.value));
    std::string notes;
    for (const auto& [kind, text] : result.notes) {
        if (kind != NoteKind::Slip) notes += (notes.empty() ? "" : ". ") + text;  // a scan gives those once
    }
    cells.insert(cells.end(), {result.status, notes, settings_text_});
    return joined(std::move(cells)) + (format_ == ScanFormat::Json ? "" : "\n");
}

std::string_view ScanTable::before_row(bool is_first) const {
    return format_ != ScanFormat::Json ? "" : (is_first ? "\n  " : ",\n  ");
}

std::string ScanTable::other_setup(std::string_view row, const ScanPoint& point) {
    const std::string start = joined(given_cells(point)) + ',';
    const auto has_settings = [&](const std::string& text) { return row.ends_with(',' + csv_text(text) + '\n'); };
    constexpr const char* other = "has other inputs or settings";
    if (!row.starts_with(start)) return other;
    // The first layout names neither the method nor alphas_at. A file that has it keeps it.
    const std::string unnamed = without_word(settings_text_, "method=paper");
    if (has_settings(unnamed)) settings_text_ = unnamed;
    if (!has_settings(settings_text_)) {
        return has_settings(without_word(unnamed, "alphas_at="))
                   ? "has alpha_s at the Z's pole mass, not at the PDG's Z mass; alphas_at = 1 goes on in that way"
                   : other;
    }
    const std::string_view results = row.substr(start.size());
    const std::optional<Scale>& to = scan_.options.to;
    return !to || results.starts_with(',') || results.starts_with(exact_text(to->gev()) + ',') ? "" : other;
}

bool ScanTable::has_result(std::string_view row) const { return !cells_of(row, ',').cells.at(first_result_).empty(); }

std::string ScanTable::disagreement(std::string_view row, const ScanPoint& point) const {
    const std::vector<std::string> cells = cells_of(row, ',').cells;
    if (cells.size() != names_.size()) return "its number of columns";
    const Real of_parameters = std::max(1e-12L, scan_.options.to ? 100 * scan_.problem.running.tolerance : 0);
    constexpr Real of_stability = 1e-6L;
    for (std::size_t i = first_result_; const Field& field : results(scan_.at(point))) {
        const std::string& cell = cells[i++];
        const Real* ours = field.value.as<Real>();
        const std::optional<Real> theirs = try_number(cell);
        const Real accuracy = std::ranges::count(stability_columns, field.key) > 0 ? of_stability : of_parameters;
        // Lambda passes through zero, where its accuracy is that of the couplings that drive it.
        const bool agree = ours != nullptr && theirs
                               ? std::abs(*ours - *theirs) <= accuracy * std::max(std::abs(*ours), 0.01L)
                               : cell == csv_field(field.value);
        if (!agree)
            return fmt::format("{}, which is '{}' there and '{}' here", field.key, excerpt(cell),
                               csv_field(field.value));
    }
    return "";
}

}  // namespace matchrun::io
