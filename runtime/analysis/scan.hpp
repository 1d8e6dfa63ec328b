#pragma once
#include <matchrun/scan.hpp>

namespace matchrun::analysis {

/// What no point could repair. @throws InvalidInput
void check_scan(const Settings& settings, const std::vector<std::string>& keys, const ScanOptions& options);

ScanResult scan_point(const Settings& settings, const std::vector<std::string>& keys, const ScanPoint& point,
                      const ScanOptions& options);

}  // namespace matchrun::analysis
