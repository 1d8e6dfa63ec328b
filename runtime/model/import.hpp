// From another tool's beta functions to a model file.
#pragma once
#include <matchrun/model.hpp>

#include "model/listing.hpp"

namespace matchrun::model {

/// Whole beta functions of real couplings, in our names.
struct Equations {
    struct Coupling {
        std::string name;
        Kind kind;
        std::string given;       ///< its name in the file
        bool is_scaled = false;  ///< the map gave it a factor, which the terms must then confirm
    };

    std::vector<Coupling> couplings;
    Series beta;
    std::array<int, 3> loops{};
    std::vector<std::string> found;

    /// Null if there is none.
    [[nodiscard]] const Coupling* named(std::string_view name) const;
    /// What was called `name` is `factor` times what is now called `renamed`.
    void rescale(const std::string& name, const Polynomial& factor, const std::string& renamed);
};

/// Puts in the map, and a diagonal for each matrix. @throws SourceError, InvalidInput  the running does not keep them
Equations equations_of(const Listing& listing, const std::string& map);

/// Reads the conventions from terms that new fields leave alone, and converts to ours. Whether it is supersymmetric.
/// @throws InvalidInput
bool normalise(Equations& equations);

/// `origin` is the name of the file or folder. @throws InvalidInput
ImportedModel imported(const Listing& listing, const std::string& origin, const ImportOptions& options);

}  // namespace matchrun::model
