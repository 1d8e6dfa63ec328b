// What mr's interface lacks: many points in one call. Each is set beside one of mr's single calls.
#pragma once
#include <functional>
#include <matchrun/matchrun.hpp>
#include <sstream>

struct Batch {
    const char* name;
    const char* single;
    std::function<double(double)> call;  ///< takes a small shift of the masses
};

inline constexpr int batch_size = 400;

inline double match_batch(double shift) {
    std::vector<matchrun::Inputs> points(batch_size, matchrun::preset("paper").inputs);
    for (int i = 0; i < batch_size; ++i) {
        points[i].Mt += shift + 1e-3L * i;
        points[i].MH += shift - 1e-3L * i;
    }
    return static_cast<double>(matchrun::match_all(points, {}, 1).size());
}

/// With the writing of the rows.
inline std::function<double(double)> scan_batch(bool stability, std::optional<matchrun::Scale> to) {
    return [=](double shift) {
        matchrun::Settings settings;
        settings.inputs.MW += shift;
        matchrun::ScanOptions options;
        std::tie(options.stability, options.to, options.threads) = std::tuple(stability, to, 1);
        std::ostringstream rows;
        static_cast<void>(
            scan_to_stream(settings, *matchrun::grid_points({"Mt=170:176:20", "MH=124:127:20"}), options, rows));
        return static_cast<double>(batch_size);
    };
}

inline std::vector<Batch> batches() {
    const char* matching = "matching_MH125_Mt173";
    return {{"batch", matching, match_batch},
            {"scan", matching, scan_batch(false, {})},
            {"scan_stability", matching, scan_batch(true, {})},
            {"scan_to_planck", matching, scan_batch(false, matchrun::Scale(matchrun::planck_mass))}};
}
