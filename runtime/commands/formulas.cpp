#include <matchrun/formulas.hpp>

#include "commands/command.hpp"

namespace matchrun::commands {

static void list(Call& /*call*/, Report& report) {
    std::vector<Record> rows, lines;
    for (const auto& [name, variant, origin, source, file, hash, operations] : formulas()) {
        rows.push_back({{"name", name},
                        {"source", source},
                        {"file", file},
                        {"hash", hash},
                        {"origin", origin},
                        {"operations", operations}});
        lines.push_back({{"name", name}, {"file", file}, {"hash", hash}, {"source", source}});
    }
    report.sections = {{"formulas", "", rows, io::Data}, {"", "", lines, io::Table}};
}

Command formulas_command() {
    return {"formulas", "Every formula that is built in, with its source", {"--format json"}, {}, list};
}

}  // namespace matchrun::commands
