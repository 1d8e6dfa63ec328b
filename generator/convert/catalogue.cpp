#include "convert/catalogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include "convert/convert.hpp"
#include "convert/expansion.hpp"
#include "convert/printer.hpp"

namespace mrgen::convert {
namespace {

constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="katex/katex.min.css">
<script defer src="katex/katex.min.js"></script>
<script>
addEventListener("DOMContentLoaded", () => {
  for (const term of document.querySelectorAll(".tex")) {
    katex.render("\\displaystyle " + term.textContent, term, {maxExpand: Infinity});
  }
});
</script>
<style>
body { font: 15px/1.45 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; color: #1c2128; }
a { color: #0b5cad; text-decoration: none; }
h2 { border-bottom: 1px solid #d0d7de; margin-top: 2.2rem; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: .15rem 1.2rem .15rem 0; }
td:first-child { white-space: nowrap; }
.index tr { border-bottom: 1px solid #eaeef2; }
.count { text-align: right; }
.value { margin-top: 1rem; padding: .6rem 1rem; background: #f6f8fa; overflow-x: auto; }
.value .tex { display: inline-block; }
.value .base { margin: .3rem 0; }
</style>
)";

constexpr std::string_view introduction = R"(<h1>The formulas of matchrun</h1>
<p>A formula with one index is the term of that many loops; one with the indices [i,j] is the coefficient of
<span class="tex">(\alpha/4\pi)^i\,(\alpha_s/4\pi)^j</span>. A name after @ is a variant. The checks are those of
<code>mrgen audit</code> that fail if the formula is doubled. The operations are those of its own kernel.</p>
)";

std::string escaped(const std::string& text) {
    std::string html;
    for (const char c : text)
        html += c == '<' ? "&lt;" : (c == '&' ? "&amp;" : (c == '"' ? "&quot;" : std::string(1, c)));
    return html;
}

/// Names such as m_over_M and M_over_m must not share a file where case is ignored.
std::string page_of(const std::string& name) { return fmt::format("{}-{}.html", name, hash_of(name).substr(12)); }

std::string link_to(const Formula& formula) {
    return fmt::format(R"(<a href="{0}#{1}"><code>{1}</code></a>)", page_of(formula.name), formula.label());
}

std::string source_with_links(const Formula& formula) {
    std::string html = escaped(formula.source);
    for (const Citation& citation : formula.citations) {
        const std::string& key = citation.key;
        const std::size_t position = html.find("[" + key + "]");
        const bool is_arxiv = key.size() > 8 && key.find_first_of("./") != std::string::npos &&
                              key.find_first_not_of("0123456789", key.size() - 4) == std::string::npos;
        if (position == std::string::npos || !is_arxiv) continue;
        html.replace(position, key.size() + 2,
                     fmt::format(R"(<a href="https://arxiv.org/abs/{0}">arXiv:{0}</a>)", key));
    }
    return html;
}

/// From the manifest, whose first and fourth columns are the label and the count.
std::map<std::string, std::string> operation_counts(const std::vector<SourceFile>& files) {
    std::map<std::string, std::string> counts;
    std::istringstream lines(generate(files).at("manifest.tsv"));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream row(line);
        std::array<std::string, 4> columns;
        for (std::string& column : columns) std::getline(row, column, '\t');
        counts[columns[0]] = columns[3];
    }
    return counts;
}

/// The comment lines with which the formula's file opens, which define what it holds.
std::string description(const Formula& formula) {
    std::string text;
    std::istringstream lines(read_text(*formula.where.file));
    for (std::string line;
         std::getline(lines, line) && (line.starts_with('#') || (text.empty() && !line.starts_with("name:")));) {
        if (line.starts_with('#')) text += line.substr(1);
    }
    return escaped(text);
}

std::string section(const Definition& definition, const Library& library, const std::string& checks,
                    const std::string& operations) {
    const Formula& formula = definition.formula;
    std::set<std::string> uses;
    bool is_complex = false;
    walk(formula.value, [&](const Expression& part) {
        is_complex = is_complex || (part.type == Expression::Type::Integral && takes_momentum(part.text));
        if (part.type != Expression::Type::Reference) return;
        uses.insert(link_to(library.formulas().at(formula_label(part.text, part.order)).at("").formula));
    });
    std::string html = fmt::format("<h2 id=\"{0}\"><code>{0}</code></h2>\n<table>\n", formula.label());
    const auto row = [&](const char* title, const std::string& content) {
        if (!content.empty()) html += fmt::format("<tr><th>{}<td>{}\n", title, content);
    };
    row("Source", formula.origin + ": " + source_with_links(formula));
    row("File", fmt::format("<code>{}</code>, line {}", escaped(definition.file), formula.where.line));
    row("Requires", formula.requirements.empty() ? "" : escaped(formula.requirements[0].text));
    row("Complex", formula.is_complex ? "the value, and each formula that it uses, keeps its imaginary part" : "");
    row("Uses", fmt::format("{}", fmt::join(uses, ", ")));
    row("Checks", checks);
    row("Operations", operations);
    html += "</table>\n<div class=\"value\">\n";
    const auto tex = [&](const std::string& text) { html += "<span class=\"tex\">" + escaped(text) + "</span>\n"; };
    const bool takes_real_part = is_complex && !formula.is_complex;
    tex(latex_head(formula.label(), takes_real_part));
    for (const std::string& term : latex_terms(formula.value)) tex("{}" + term);
    if (takes_real_part) tex("\\biggr]");
    return html + "</div>\n";
}

}  // namespace

Output catalogue(const std::vector<SourceFile>& files, const Library& library, const audit::Report& report) {
    const std::map<std::string, std::string> operations = operation_counts(files);
    Output pages;
    std::map<std::string, std::string> rows;  // by folder
    std::string described;
    for (const Definition* definition : library.definitions()) {
        const Formula& formula = definition->formula;
        const std::string checks = escaped(audit::coverage_text(report, formula));
        const std::string& count = operations.at(formula.label());
        std::string& page = pages[page_of(formula.name)];
        if (page.empty()) {
            page = fmt::format(
                "{0}<title>{1}</title>\n<a href=\"index.html\">All formulas</a>\n<h1><code>{1}</code></h1>\n", head,
                formula.name);
            described.clear();
        }
        std::string html = section(*definition, library, checks, count);
        if (std::exchange(described, definition->file) != definition->file) {
            html.insert(html.find("<table>"), "<p>" + description(formula) + "</p>\n");
        }
        page += html;
        rows[std::filesystem::path(definition->file).parent_path().generic_string()] +=
            fmt::format("<tr><td>{}<td>{}<td>{}<td class=\"count\">{}\n", link_to(formula), source_with_links(formula),
                        checks, count);
    }
    std::string& index = pages["index.html"];
    index = fmt::format("{}<title>The formulas of matchrun</title>\n{}<p>", head, introduction);
    for (const auto& folder : rows) index += fmt::format("<a href=\"#{0}/\">{0}/</a> &nbsp;\n", escaped(folder.first));
    for (const auto& [folder, lines] : rows) {
        index += fmt::format(
            "<h2 id=\"{0}/\">{0}/</h2>\n<table "
            "class=\"index\">\n<tr><th>Formula<th>Source<th>Checks<th>Operations\n{1}</table>\n",
            escaped(folder), lines);
    }
    return pages;
}

bool copy_katex(const std::filesystem::path& katex, const std::filesystem::path& pages) {
    namespace fs = std::filesystem;
    constexpr std::array parts{"katex.min.js", "katex.min.css", "fonts"};
    const auto is_complete = [&](const fs::path& folder) {
        return std::ranges::all_of(parts, [&](const char* part) { return exists(folder / part); });
    };
    const fs::path copy = pages / "katex";
    if (!is_complete(katex) || (exists(copy) && equivalent(katex, copy))) return is_complete(copy);
    create_directories(copy);
    for (const char* part : parts) {
        fs::copy(katex / part, copy / part, fs::copy_options::recursive | fs::copy_options::overwrite_existing);
    }
    return true;
}

}  // namespace mrgen::convert
