// The rows of a scan as text: the user's columns, the inputs, the results, the status, and the settings.
#pragma once
#include <matchrun/scan.hpp>
#include <variant>

namespace matchrun::io {

class ScanTable {
public:
    ScanTable(const Settings& settings, const PointSource& source, const ScanOptions& options, ScanFormat format);

    [[nodiscard]] std::string header() const;
    [[nodiscard]] std::string row(const ScanPoint& point, const ScanResult& result, bool is_first) const;
    [[nodiscard]] std::string footer() const;

    /// Whether a CSV row is one for this point and these settings, whatever its results.
    [[nodiscard]] bool belongs_to(std::string_view row, const ScanPoint& point) const;

private:
    using Cell = std::variant<std::monostate, Real, std::string>;

    [[nodiscard]] std::vector<Cell> given_cells(const ScanPoint& point) const;
    [[nodiscard]] std::string joined(const std::vector<Cell>& cells) const;

    const Settings& settings_;
    std::vector<std::string> keys_;
    ScanOptions options_;
    ScanFormat format_;
    std::vector<std::string> input_names_;
    std::vector<std::string> names_;
    std::string settings_text_;
};

}  // namespace matchrun::io
