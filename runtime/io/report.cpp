#include "io/report.hpp"

#include <fmt/format.h>

#include <utility>

namespace matchrun::io {
namespace {

using Cells = std::vector<std::vector<std::string>>;

/// A line for each field of a record, or for each record of a list.
std::string laid_out(const Value& content, int digits) {
    if (const auto* text = content.as<std::string>()) return *text;
    Cells cells;
    if (const auto* fields = content.as<Record>()) {
        for (const auto& [key, value, remark] : *fields) cells.push_back({key, rounded(value, digits), remark});
        return aligned(cells);
    }
    cells.emplace_back();
    for (const Value& row : *content.as<Value::List>()) {
        cells.emplace_back();
        for (const Field& field : *row.as<Record>()) {
            if (cells.size() == 2) cells.front().push_back(field.key);
            cells.back().push_back(rounded(field.value, digits));
        }
    }
    return aligned(cells);
}

std::string sections_text(const Report& report, Format format) {
    std::string text;
    for (const Section& section : report.sections) {
        if ((section.formats & format) == 0) continue;
        if (!section.title.empty()) text += (text.empty() ? "" : "\n") + section.title + "\n";
        text += laid_out(section.content, section.digits);
    }
    return text;
}

/// A paragraph of the fields that have a remark, or of those that have none. Neighbours share a remark.
std::string listed(const std::string& title, Record fields, bool with_remark) {
    constexpr std::size_t width = 120;
    std::erase_if(fields, [&](const Field& field) { return field.remark.empty() == with_remark; });
    std::string text, line = title + ":";
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const auto& [key, value, remark] = fields[i];
        const std::string shown = rounded(value, 10);
        std::string item = fmt::format(" {}={}", key, shown.empty() ? "none" : shown);
        if (with_remark && (i + 1 == fields.size() || fields[i + 1].remark != remark)) item += " (" + remark + ")";
        if (i > 0 && line.size() + item.size() > width) text += std::exchange(line, " ") + '\n';
        line += item;
    }
    return fields.empty() ? "" : text + line + '\n';
}

std::string as_table(const Report& report) {
    const std::string inputs = listed("Inputs", report.inputs, true) + listed("Settings", report.inputs, false);
    return sections_text(report, Table) + (inputs.empty() ? "" : "\n" + inputs);
}

std::string as_json(const Report& report) {
    Record inputs = report.inputs, schemes, all = report.merged(Json);
    for (const Field& input : inputs) {
        if (!input.remark.empty()) schemes.push_back({input.key, input.remark});
    }
    if (!schemes.empty()) inputs.push_back({"schemes", schemes});
    if (!inputs.empty()) all.insert(all.begin(), {"inputs", inputs});
    all.push_back({"notes", report.notes.texts()});
    std::string text;
    append_json(text, std::move(all), "\n");
    return std::move(text += '\n');
}

std::string as_csv(const Report& report) {
    std::string header, text;
    // Each row has its own scale.
    Record inputs = report.inputs;
    const auto to = std::ranges::find(report.inputs, "to", &Field::key);
    const Value::List* scales = to == report.inputs.end() ? nullptr : to->value.as<Value::List>();
    if (scales != nullptr && scales->size() == 1) scales = nullptr;
    for (std::size_t row = 0;; ++row) {
        std::string line;
        const auto append = [&](const Record& fields, const std::string& prefix) {
            for (const Field& field : fields) {
                if (row == 0) header += prefix + field.key + ',';
                line += csv_field(field.value) + ',';
            }
        };
        for (const Section& section : report.sections) {
            if ((section.formats & Csv) == 0) continue;
            const auto* rows = section.content.as<Value::List>();
            if (row == (rows != nullptr ? rows->size() : 1)) return text;
            append(*(rows != nullptr ? (*rows)[row] : section.content).as<Record>(), "");
        }
        if (line.empty()) return text;
        if (scales != nullptr) std::ranges::find(inputs, "to", &Field::key)->value = scales->at(row);
        append(inputs, "input_");
        if (row == 0) text = header.substr(0, header.size() - 1) + '\n';
        line.back() = '\n';
        text += line;
    }
}

/// The blocks have the measured inputs, and comments the rest.
std::string as_slha(const Report& report) {
    std::string text = sections_text(report, Slha);
    for (const auto& [key, value, remark] : report.inputs) {
        const std::string shown = rounded(value, 17);
        if ((remark.empty() || key == "mu" || key == "preset" || key == "alphas_at") && key != "ew_input" &&
            !shown.empty())
            text += fmt::format("# {} = {}\n", key, shown);
    }
    return text;
}

std::string as_latex(const Report& report) {
    std::string text;
    for (const Field& input : report.inputs) text += "% " + input.key + " = " + rounded(input.value, 10) + "\n";
    return text + sections_text(report, Latex);
}

}  // namespace

Record Report::merged(Format format) const {
    Record all;
    for (const Section& section : sections) {
        if ((section.formats & format) == 0) continue;
        if (section.key.empty()) all = std::move(all) + *section.content.as<Record>();
        if (!section.key.empty()) all.push_back({section.key, section.content});
    }
    return all;
}

std::string text_of(const Report& report, Format format) {
    if (format == Json) return as_json(report);
    if (format == Csv) return as_csv(report);
    if (format == Slha) return as_slha(report);
    return format == Latex ? as_latex(report) : as_table(report);
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    std::string text;
    for (const std::vector<std::string>& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("  {:{}}", row[i], widths[i]);
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

}  // namespace matchrun::io
