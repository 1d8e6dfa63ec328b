#pragma once
#include <string>
#include <vector>

namespace matchrun {

/// Names of alternative formulas to use in place of the default ones, such as "zoller" or "paper".
using Variants = std::vector<std::string>;

struct FormulaInfo {
    std::string name;     ///< with order and variant: "rg.as[4]", "rg.as[4]@zoller"
    std::string variant;  ///< empty for a default
    std::string origin;   ///< "transcribed", "derived" or "by hand"
    std::string source;
    std::string file;  ///< relative to its folder of formulas
    std::string hash;  ///< of the expression, without layout or comments
    int operations;    ///< in its kernel, without those of the formulas that it refers to
};

/// Every formula that this build was generated from.
[[nodiscard]] std::vector<FormulaInfo> formulas();

}  // namespace matchrun
