// Any text is either a library or a SourceError, as a formula file and as a theory file.
#include <cstdint>

#include "algebra/library.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    for (const bool is_theory : {false, true}) {
        try {
            mrgen::SourceFile file{0, "fuzz", {}};
            if (is_theory) {
                file.declarations = mrgen::read_fields(text, file.path);
            } else {
                file.formulas = mrgen::parse_formula_file(text, file.path);
            }
            const mrgen::Library library({file});
        } catch (const mrgen::SourceError&) {
            continue;
        }
    }
    return 0;
}
