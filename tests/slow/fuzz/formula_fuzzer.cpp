// Any text is either a library of formulas or a SourceError.
#include <cstdint>

#include "algebra/library.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const std::string_view text(reinterpret_cast<const char*>(data), size);
        const mrgen::Library library({{0, "fuzz.formula", mrgen::parse_formula_file(text, "fuzz.formula")}});
    } catch (const mrgen::SourceError&) {
    }
    return 0;
}
