// The rows of a scan as text: the user's columns, the inputs, the results, the status, and the settings.
#pragma once
#include "analysis/scan.hpp"
#include "io/value.hpp"

namespace matchrun::io {

class ScanTable {
public:
    /// The scan must outlive the table.
    ScanTable(const analysis::Scan& scan, const std::vector<std::string>& text_columns, ScanFormat format);

    [[nodiscard]] std::string header() const;
    [[nodiscard]] std::string row(const ScanPoint& point, const analysis::PointResult& result) const;
    [[nodiscard]] std::string_view before_row(bool is_first) const;
    [[nodiscard]] std::string footer() const;

    /// Why a CSV row is not one for this point and these settings, whatever its results; empty if it is.
    [[nodiscard]] std::string other_setup(std::string_view row, const ScanPoint& point);
    /// Whether such a row has a result.
    [[nodiscard]] bool has_result(std::string_view row) const;
    /// The first result in which such a row is further from ours than their accuracy allows; empty if none.
    [[nodiscard]] std::string disagreement(std::string_view row, const ScanPoint& point) const;

private:
    [[nodiscard]] Value::List given_cells(const ScanPoint& point) const;
    [[nodiscard]] Record results(const analysis::PointResult& result) const;
    [[nodiscard]] std::string joined(Value::List cells) const;

    const analysis::Scan& scan_;
    ScanFormat format_;
    std::vector<const sm::Input*> inputs_;
    std::vector<std::string> names_;
    std::size_t first_result_;
    std::string settings_text_;
};

}  // namespace matchrun::io
