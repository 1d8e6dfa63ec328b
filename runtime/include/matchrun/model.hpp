// A model of your own above one threshold. docs/models.md describes the file.
#pragma once
#include <map>
#include <matchrun/scale.hpp>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace matchrun {

namespace model {
class Model;
}
struct Settings;

/// Cheap to copy. The functions that make one throw InvalidInput, with the line of a fault.
class Model {
public:
    /// A shipped model by its name, or else a file.
    explicit Model(const std::string& name_or_path);
    /// `path` is for messages and outputs.
    [[nodiscard]] static Model from_text(std::string_view text, const std::string& path = "model");

    [[nodiscard]] const std::string& name() const;
    [[nodiscard]] const std::string& text() const;
    /// Of its parameters and new couplings.
    [[nodiscard]] std::map<std::string, Real> defaults() const;

    explicit Model(std::shared_ptr<const model::Model> content) : content_(std::move(content)) {}
    [[nodiscard]] const std::shared_ptr<const model::Model>& content() const { return content_; }

private:
    std::shared_ptr<const model::Model> content_;
};

/// Settings::model. Of the functions that take Settings, those here, solve(), uncertainties(), scan_to_stream() and
/// scan_to_file() use it; the others refuse it.
struct ModelSettings {
    Model model;
    std::map<std::string, Real> set = {};    ///< in place of the defaults; a coupling holds at the threshold
    std::map<std::string, Real> start = {};  ///< new couplings at the scale of Settings::start, if that lies above it
    Real threshold_factor = 1;
    std::optional<int> threshold_loops = {}, loops = {};  ///< default: all that the model has
};

struct ModelTrajectory {
    /// For each scale, "mu" and the parameters that exist there, by their names in the program's output.
    std::vector<std::map<std::string, Real>> points;
    std::vector<std::string> notes;
};

/// @throws InvalidInput  there is no model; or as match() and run()
[[nodiscard]] ModelTrajectory run_model(const Settings& settings, const std::vector<Scale>& scales);

struct ModelStability {
    std::string verdict = "stable";  ///< or bound-violated, or non-perturbative
    std::string cause = {};          ///< the first bound or coupling that fails
    std::optional<Real> scale = {};  ///< where it does, in GeV
    std::vector<std::string> notes = {};
};

/// Up to the Planck mass. @throws InvalidInput  there is no model, or it has no bounds
[[nodiscard]] ModelStability model_stability(const Settings& settings);

struct ModelCheck {
    struct Finding {
        std::string check;
        std::string result;  ///< passed, failed, exempt or left out
        std::string entry, detail;
    };
    std::vector<Finding> findings;
    std::vector<std::string> unseen;  ///< what these checks cannot see

    [[nodiscard]] bool passed() const;
};

[[nodiscard]] ModelCheck check(const Model& model);

struct ImportOptions {
    std::string map = {};  ///< as in "Yn=diag(0,0,yn),l1=2*lambda"
    bool replace = false;  ///< keep the whole beta functions, and subtract nothing
};

struct ImportedModel {
    std::string text;
    std::vector<std::string> found;  ///< the normalisations, and what was left out
};

/// From the Wolfram file of PyR@TE 3, or from SARAH's folder RGEs. @throws InvalidInput
[[nodiscard]] ImportedModel import_model(const std::string& path, const ImportOptions& options = {});

}  // namespace matchrun
