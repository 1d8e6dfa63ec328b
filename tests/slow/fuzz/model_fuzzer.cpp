// A model file, or with MATCHRUN_FUZZ_IMPORT a map, a line end and a file of PyR@TE or SARAH. Any exception but
// InvalidInput is a fault.
#include <cstdlib>

#include "model/check.hpp"
#include "model/import.hpp"

using namespace matchrun;

static std::string imported_text(std::string_view bytes) {
    const std::size_t end = std::min(bytes.find('\n'), bytes.size());
    const ImportOptions options{std::string(bytes.substr(0, end)), bytes.size() % 2 == 0};
    bytes.remove_prefix(end);
    if (bytes.find('~') == std::string_view::npos)
        return imported(model::read_pyrate(bytes, "fuzz"), "fuzz", options).text;
    model::Listing listing{"SARAH"};
    for (const model::Kind kind : {model::Kind::Gauge, model::Kind::Yukawa, model::Kind::Quartic}) {
        add_sarah(listing, bytes.substr(0, bytes.find('~')), "fuzz", kind);
        bytes.remove_prefix(std::min(bytes.find('~'), bytes.size() - 1) + 1);
        if (bytes.empty()) break;
    }
    return imported(listing, "fuzz", options).text;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const bool imports = std::getenv("MATCHRUN_FUZZ_IMPORT") != nullptr;
    const std::string bytes(data, data + size);
    try {
        const model::Model found(imports ? model::reading([&] { return imported_text(bytes); }) : bytes, "fuzz");
        if (size % 16 == 0) static_cast<void>(check(*found.source));
    } catch (const InvalidInput&) {
        return 0;
    }
    return 0;
}
