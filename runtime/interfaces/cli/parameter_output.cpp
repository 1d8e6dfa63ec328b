#include "interfaces/cli/parameter_output.hpp"

#include "interfaces/cli/report.hpp"

namespace matchrun::cli {

Json::Object to_json(const Parameters& p) {
    return {{"mu", p.mu},         {"g1", p.g1},     {"gp", p.gp()}, {"g2", p.g2},
            {"gs", p.gs},         {"yt", p.yt},     {"yb", p.yb},   {"ytau", p.ytau},
            {"lambda", p.lambda}, {"mphi", p.mphi}, {"v", p.v}};
}

std::string explained(const Json::Object& members) {
    const std::map<std::string, std::string> meanings{
        {"g1", "U(1), normalised for unification: sqrt(5/3) g'"},
        {"gp", "U(1): g'"},
        {"g2", "SU(2)"},
        {"gs", "SU(3), 6 flavours"},
        {"yt", "top Yukawa coupling"},
        {"yb", "bottom Yukawa coupling"},
        {"ytau", "tau Yukawa coupling"},
        {"lambda", "V = -mphi^2/2 |phi|^2 + lambda |phi|^4"},
        {"v", "GeV, tree-level minimum"},
        {"alpha", "fine-structure constant"},
        {"GF", "GeV^-2"}};
    std::vector<std::vector<std::string>> rows;
    rows.reserve(members.size());
    for (const auto& [key, value] : members) {
        rows.push_back({key, rounded(value, 10), meanings.contains(key) ? meanings.at(key) : "GeV"});
    }
    return aligned(rows);
}

}  // namespace matchrun::cli
