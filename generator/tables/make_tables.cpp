// make_tables LIST OUTPUT [--lenient]: writes the C++ source of the Chebyshev tables for the integrals that mrgen
// listed. Unless it is lenient, it fails if one that could have a table is left without.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "integrals/names.hpp"
#include "tables/fit.hpp"
#include "tables/output.hpp"

namespace matchrun::tables {
namespace {

/// A line such as "B 0 t w". Nothing if it has three loops, or a mass that the box lacks.
std::optional<Integral> read_integral(const std::string& line) {
    std::istringstream words(line);
    std::string word;
    words >> word;
    const std::optional<integrals::Kind> kind = integrals::kind_named(word);
    if (!kind) return std::nullopt;
    Integral integral{*kind, {}};
    while (words >> word) {
        const auto* name = std::ranges::find(mass_names, word);
        if (word != "0" && name == mass_names.end()) return std::nullopt;
        integral.arguments.push_back(word == "0" ? std::nullopt
                                                 : std::optional(static_cast<Mass>(name - mass_names.begin())));
    }
    return integral;
}

/// Nothing for an integral without a mass, with over three, or with the bottom in other company than the Higgs boson.
std::optional<Chart> chart_of(const Integral& integral) {
    std::set<Mass> masses;
    for (const std::optional<Mass>& argument : integral.arguments) {
        if (argument) masses.insert(*argument);
    }
    if (masses.empty() || masses.size() > 3 || (masses.contains(b) && masses != std::set{h, b})) return std::nullopt;
    Chart chart{*masses.begin(), {Unused, Unused}};
    masses.erase(chart.unit);
    for (int axis = 0; const Mass mass : masses) {
        const auto* ratio = std::ranges::find(ratios, std::array{mass, chart.unit});
        chart.coordinates[axis++] = static_cast<Coordinate>(ratio - ratios.begin());
    }
    return chart;
}

class TableWriter {
public:
    explicit TableWriter(std::vector<std::optional<Integral>> integrals)
        : integrals_(std::move(integrals)), entries_(integrals_.size()) {
        std::map<Chart, std::vector<std::size_t>> groups;
        for (std::size_t i = 0; i < integrals_.size(); ++i) {
            if (const auto chart = integrals_[i] ? chart_of(*integrals_[i]) : std::nullopt) groups[*chart].push_back(i);
        }
        for (auto& [chart, members] : groups) {
            add(chart, members, {Below, Above});
            if (chart.coordinates != std::array{w_z, t_z}) continue;
            std::erase_if(members, [&](std::size_t i) { return entries_[i][Below].exists; });
            add({z, {w_z, DepthBelow}}, members, {Below});
            add({z, {w_z, HeightAbove}}, members, {Above});
        }
    }

    /// The places of those that have a chart, but no table that is good enough. B needs none: its closed form is quick.
    [[nodiscard]] std::vector<std::size_t> dropped() const {
        std::vector<std::size_t> places;
        for (std::size_t i = 0; i < integrals_.size(); ++i) {
            const bool is_needed =
                integrals_[i] && integrals_[i]->kind != integrals::Kind::B && chart_of(*integrals_[i]);
            if (is_needed && !std::ranges::all_of(entries_[i], &Entry::exists)) places.push_back(i);
        }
        return places;
    }

    [[nodiscard]] std::string source() const {
        std::string entries;
        int tabulated = 0;
        double worst = 0;
        for (const auto& [below, above] : entries_) {
            entries += fmt::format("{{{{{}, {}}}}},\n", text(below), text(above));
            tabulated += below.exists && above.exists ? 1 : 0;
            worst = std::max({worst, below.error, above.error});
        }
        return fmt::format(
            "// Written by make_tables: {0} of {1} integrals, {2} rows, largest error bound {3:.1e}.\n"
            "#include \"tables/data.hpp\"\n\nnamespace matchrun::tables {{\nnamespace {{\n\n"
            "alignas(64) constexpr std::array<Row, {2}> rows{{{{\n{4}}}}};\n"
            "constexpr std::array<Degrees, {2}> degrees{{{{\n{5}}}}};\n"
            "constexpr std::array<Block, {6}> blocks{{{{\n{7}}}}};\n"
            "constexpr std::array<std::array<Entry, 2>, {1}> entries{{{{\n{8}}}}};\n"
            "constexpr Data whole{{rows, degrees, blocks, entries}};\n\n}}  // namespace\n\n"
            "const Data& data() {{ return whole; }}\n\n}}  // namespace matchrun::tables\n",
            tabulated, entries_.size(), row_count_, worst, rows_, degrees_, block_count_, blocks_, entries);
    }

private:
    struct Part {
        const Series* series;
        std::size_t integral;
        int position;  ///< in Entry::series
    };

    static std::string text(const Entry& entry) {
        return fmt::format("{{{}, {}, {}, {}, {{{}}}, {:.2e}}}", entry.exists, entry.coordinates,
                           mass_names[entry.unit], int{entry.dimension}, fmt::join(entry.series, ", "), entry.error);
    }

    void add(const Chart& chart, const std::vector<std::size_t>& members, const std::vector<Side>& sides) {
        std::vector<Integral> chosen;
        chosen.reserve(members.size());
        for (const std::size_t i : members) chosen.push_back(*integrals_[i]);
        const std::vector<std::optional<Fit>> fits = fit(chart, chosen);

        const auto used =
            static_cast<Coordinates>((1U << chart.coordinates[0] | 1U << chart.coordinates[1]) & ~(1U << Unused));
        std::vector<Part> parts;
        for (std::size_t k = 0; k < members.size(); ++k) {
            if (!fits[k]) continue;
            const auto power = static_cast<std::int8_t>(integrals::dimension(chosen[k].kind));
            for (const Side side : sides)
                entries_[members[k]][side] = {true, used, chart.unit, power, {}, fits[k]->error};
            for (int position = 0; const Series& series : fits[k]->series) {
                if (!series.empty()) parts.push_back({&series, members[k], position});
                ++position;
            }
        }
        // Series of similar length share a block, which then holds few zeros.
        std::ranges::stable_sort(parts, std::greater(), [](const Part& part) { return part.series->size(); });
        for (std::size_t k = 0; k < parts.size(); ++k) {
            const std::size_t place = 1 + block_count_ * block_width + k;
            if (place > std::numeric_limits<std::uint16_t>::max()) throw std::length_error("too many integrals");
            for (const Side side : sides) entries_[parts[k].integral][side].series[parts[k].position] = place;
        }
        for (std::size_t first = 0; first < parts.size(); first += block_width) {
            add_block(chart, std::span(parts).subspan(first, std::min<std::size_t>(block_width, parts.size() - first)));
        }
    }

    void add_block(const Chart& chart, std::span<const Part> parts) {
        const auto higher_first = [](Degrees a, Degrees b) {
            return std::pair(a[0] + a[1], a) > std::pair(b[0] + b[1], b);
        };
        std::map<Degrees, Row, decltype(higher_first)> rows;
        for (std::size_t k = 0; k < parts.size(); ++k) {
            for (const auto& [degrees, coefficient] : *parts[k].series) rows[degrees][k] = coefficient;
        }
        std::vector<std::pair<Degrees, Row>> ordered(rows.begin(), rows.end());
        const auto is_narrow = [](const auto& row) {
            return std::count(row.second.begin() + block_width / 2, row.second.end(), 0.0) == block_width / 2;
        };
        const auto wide = std::stable_partition(ordered.begin(), ordered.end(), is_narrow);
        blocks_ += fmt::format("{{{{Coordinate({}), Coordinate({})}}, {}, {}, {}}},\n", int{chart.coordinates[0]},
                               int{chart.coordinates[1]}, row_count_, rows.size(), wide - ordered.begin());
        ++block_count_;
        row_count_ += rows.size();
        for (const auto& [degrees, row] : ordered) {
            degrees_ += fmt::format("{{{}, {}}},\n", int{degrees[0]}, int{degrees[1]});
            rows_ += fmt::format("{{{}}},\n", fmt::join(row, ", "));
        }
    }

    std::vector<std::optional<Integral>> integrals_;
    std::vector<std::array<Entry, 2>> entries_;
    std::string rows_;
    std::string degrees_;
    std::string blocks_;
    std::size_t row_count_ = 0;
    std::size_t block_count_ = 0;
};

void make_tables(const std::filesystem::path& list, const std::filesystem::path& output, bool is_lenient) {
    std::ifstream lines(list);
    if (!lines) throw std::runtime_error("cannot read " + list.string());
    std::vector<std::optional<Integral>> integrals;
    std::vector<std::string> names, dropped;
    for (std::string line; std::getline(lines, line);) integrals.push_back(read_integral(names.emplace_back(line)));
    const TableWriter writer(std::move(integrals));
    for (const std::size_t i : writer.dropped()) dropped.push_back(names[i]);
    if (!dropped.empty()) {
        const std::string text = fmt::format("no table is accurate enough for {}, so a matching that needs one is slow",
                                             fmt::join(dropped, "; "));
        if (!is_lenient)
            throw std::runtime_error(text + ". Formulas in MATCHRUN_EXTRA_FORMULAS may have such integrals");
        std::fprintf(stderr, "make_tables: warning: %s\n", text.c_str());
    }
    write_whole(output, writer.source());
}

}  // namespace
}  // namespace matchrun::tables

int main(int argc, char** argv) {
    try {
        if (argc != 3 && (argc != 4 || std::string_view(argv[3]) != "--lenient"))
            throw std::runtime_error("usage: make_tables LIST OUTPUT [--lenient]");
        matchrun::tables::make_tables(argv[1], argv[2], argc == 4);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "make_tables: %s\n", error.what());
        return 1;
    }
}
