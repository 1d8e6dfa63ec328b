#include <matchrun/formulas.hpp>

#include "interfaces/cli/command.hpp"

namespace matchrun::cli {
namespace {

void execute(const Arguments& /*arguments*/, const Console& console) {
    Report report;
    std::vector<std::vector<std::string>> lines{{"name", "file", "hash", "source"}};
    for (const FormulaInfo& formula : formulas()) {
        report.rows.push_back({{"name", formula.name},
                               {"source", formula.source},
                               {"file", formula.file},
                               {"hash", formula.hash},
                               {"origin", formula.origin},
                               {"operations", formula.operations}});
        lines.push_back({formula.name, formula.file, formula.hash, formula.source});
    }
    report.json = {{"formulas", report.rows}};
    report.table = aligned(lines);
    console.print(report);
}

}  // namespace

Command formulas_command() {
    return {"formulas", "Every formula that is built in, with its source", {"--format json"}, {}, execute};
}

}  // namespace matchrun::cli
