// Writes a scan so that whatever stops it, the finished rows are kept and it can go on.
#pragma once
#include "analysis/scan.hpp"
#include "io/request.hpp"

namespace matchrun::io {

/// Checks what no point could repair. @throws InvalidInput
analysis::Scan scan_of(const Request& request, const std::vector<std::string>& keys, ScanOptions options);

/// As scan_to_stream() and scan_to_file().
ScanProgress write_scan(const analysis::Scan& scan, PointSource& source, std::ostream& stream,
                        const ScanOutput& output);
ScanProgress write_scan(const analysis::Scan& scan, PointSource& source, const std::string& path, bool resume,
                        const ScanOutput& output);

}  // namespace matchrun::io
