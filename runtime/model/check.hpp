// The exact identities that a model must obey.
#pragma once
#include <matchrun/model.hpp>

#include "model/source.hpp"

namespace matchrun::model {

using Finding = ModelCheck::Finding;
using Findings = std::vector<Finding>;

ModelCheck check(const Source& source);

/// With the new couplings at zero, only the terms of the new fields' gauge charges may remain.
Findings check_reduction(const Source& source);
/// The beta functions are a gradient flow.
Findings check_weyl(const Source& source);

/// At the defaults of the parameters.
Polynomial at_defaults(const Source& source, const Polynomial& polynomial);
/// Its first terms, for a message.
std::string shown(const Polynomial& polynomial);

}  // namespace matchrun::model
