// For libFuzzer: a reader may take any bytes or refuse them with InvalidInput, and nothing else.
// MATCHRUN_FUZZ_READER is json, toml, slha, smdr, csv or table.
#include <cstdint>
#include <cstdlib>
#include <matchrun/errors.hpp>
#include <matchrun/scan.hpp>
#include <sstream>

#include "io/card.hpp"
#include "io/keys.hpp"
#include "io/scan_output.hpp"
#include "io/scan_table.hpp"

namespace {

using namespace matchrun;

Method method_for(const std::string& bytes) { return bytes.size() % 3 == 0 ? Method::Paper : Method::Best; }

void read_table(const std::string& bytes) {
    std::istringstream stream(bytes);
    const std::unique_ptr<PointSource> source = stream_points(stream, "fuzz", {}, method_for(bytes));
    const analysis::Scan scan = io::scan_of(for_varied(io::read_request({}), source->keys), source->keys, {});
    io::ScanTable table(scan, source->text_columns, ScanFormat::Csv);
    while (const std::optional<ScanPoint> point = source->next()) {
        const std::string row = table.row(*point, {.status = point->fault});
        if (point->texts.size() != source->text_columns.size() || !table.other_setup(row, *point).empty()) std::abort();
    }
}

/// The first line, or the name, leads to this reader.
void read_point(const std::string& reader, const std::string& bytes) {
    const std::string lead = reader == "slha" ? "Block MODSEL\n" : (reader == "smdr" ? "SMDR_mcmc = 1;\n" : "");
    const bool has_lead = !bytes.empty() && bytes.size() % 4 != 0;
    io::Card file = io::parse_card(has_lead ? lead + bytes : bytes, "fuzz." + reader, method_for(bytes));
    // As direct assignments, these would open files.
    std::erase_if(file.assignments, [](const Assignment& a) {
        const std::string key = io::known_key(a.key.substr(a.key.rfind('.') + 1));
        return key == "input" || key == "model_file" || (key == "model" && a.value != "singlet");
    });
    (void)read_settings(file.assignments);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const chosen = std::getenv("MATCHRUN_FUZZ_READER");
    static const std::string reader = chosen != nullptr ? chosen : "toml";
    const std::string bytes(data, data + size);
    try {
        if (reader == "table") {
            read_table(bytes);
        } else {
            read_point(reader, bytes);
        }
    } catch (const InvalidInput&) {
        return 0;
    }
    return 0;
}
