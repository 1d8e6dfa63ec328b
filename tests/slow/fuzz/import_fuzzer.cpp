// Any text, in any syntax, is either an expression that can be printed or a SourceError.
// The first byte picks the syntax and the part of lists; the first two lines are the map and the selection.
#include <cstdint>

#include "convert/printer.hpp"
#include "published/published.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) return 0;
    std::string_view text(reinterpret_cast<const char*>(data) + 1, size - 1);
    const auto line = [&] {
        const std::string first(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(first.size() + 1, text.size()));
        return first;
    };
    const mrgen::Selection selection{.map = line(), .part = data[0] / 3 % 3};
    const mrgen::Selection with_expression{line(), selection.map, selection.part};
    try {
        const auto syntax = static_cast<mrgen::Syntax>(data[0] % 3);
        const mrgen::Surroundings surroundings{.load = [&](const std::string& path) {
            return path == "self" ? std::optional<std::string>(text) : std::nullopt;
        }};
        const mrgen::Expression expression = mrgen::read_published(text, "fuzz", syntax, with_expression, surroundings);
        mrgen::convert::print_lines(expression, mrgen::Syntax::Ginac);
        mrgen::convert::latex_terms(expression);
    } catch (const mrgen::SourceError&) {
        return 0;
    }
    return 0;
}
