// As <matchrun/scan.hpp>, for a problem.
#pragma once
#include <matchrun/model.hpp>
#include <matchrun/scan.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::analysis {

struct PointResult {
    std::optional<theory::State> state = {};
    std::optional<Stability> stability = {};
    std::string status = "ok";
    Notes notes = {};
    std::optional<ModelStability> model_stability = {};
    std::string text = {};  ///< what `describe` made of it
};

struct Scan {
    sm::Problem problem;
    std::vector<const sm::Input*> varied;
    ScanOptions options;

    using Sink = std::function<bool(const ScanPoint&, const PointResult&)>;
    using Describe = std::function<std::string(const ScanPoint&, const PointResult&)>;

    [[nodiscard]] PointResult at(const ScanPoint& point) const;
    /// On all cores and in constant memory. The sink works on one at a time, but `describe` on all.
    /// @throws what the source or the sink throws
    void run(PointSource& source, const Sink& sink, const Describe& describe = {}) const;
    [[nodiscard]] std::vector<PointResult> run(const std::vector<std::vector<Real>>& points) const;
};

}  // namespace matchrun::analysis
