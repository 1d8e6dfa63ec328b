#include "published/published.hpp"

#include "parse/syntax.hpp"
#include "published/reading.hpp"

namespace mrgen {
namespace {

using namespace published;

Term selected(const std::string& expression, Syntax syntax) {
    const Location start{std::make_shared<const std::string>("--expression")};
    std::vector<Token> tokens = scan_published(expression, syntax, start);
    std::erase_if(tokens, [](const Token& token) { return token.text == "\n"; });
    if (tokens.empty()) return Term::symbol(file_result, start);
    return parse(tokens, syntax == Syntax::Wolfram ? Grammar::Wolfram : Grammar::Algebraic);
}

}  // namespace

Expression read_published(std::string_view text, const std::string& path, Syntax syntax, const Selection& selection,
                          const Surroundings& surroundings) {
    const Location start{std::make_shared<const std::string>(path)};
    Budget budget(text.size() + selection.expression.size() + selection.map.size());
    const NameMap map(selection.map, budget);
    const Request request{clean_text(text, start), start,        syntax, selected(selection.expression, syntax),
                          selection.skipped,       surroundings, map,    budget};
    const Reading reading = syntax == Syntax::Wolfram ? read_wolfram(request) : read_form(request);
    budget.start_statement();
    return lowered(map.apply(reading.value, selection.part), reading.to_symbols, reading.to_calls);
}

std::vector<std::pair<std::string, Expression>> read_assignments(const std::string& text, const Location& where) {
    Budget budget(text.size());
    const NameMap no_map("", budget);
    std::vector<std::pair<std::string, Expression>> assignments;
    for (const auto& [target, value] : parse_entries(text, where)) {
        if (!target.is_symbol()) throw SourceError(target.where(), "expected a name before '='");
        assignments.emplace_back(target.text(), lowered(no_map.apply(value, 0)));
    }
    return assignments;
}

Expression read_as_written(const std::string& text, const Location& where) {
    return lowered(parse(scan_published(text, Syntax::Ginac, where), Grammar::Algebraic));
}

}  // namespace mrgen
