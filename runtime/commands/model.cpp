#include "model/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <fstream>
#include <matchrun/model.hpp>

#include "commands/command.hpp"

namespace matchrun::commands {
namespace {

Record description(const Model& chosen) {
    Record defaults;
    for (const sm::Input& setting : chosen.content()->settings)
        defaults.push_back({std::string(setting.name), setting.typical});
    return {{"name", chosen.name()},
            {"hash", chosen.content()->hash},
            {"defaults", defaults},
            {"source", chosen.content()->origin}};
}

void list(Report& report) {
    std::vector<Record> rows;
    std::string text;
    for (const std::string& name : model::shipped_models()) {
        const Record& row = rows.emplace_back(description(Model(name)));
        text += fmt::format("{}  --set {}\n  {}\n", name, rounded(row[2].value, 6), *row[3].value.as<std::string>());
    }
    report.sections = {{"models", "", rows, io::Data}};
    report.add_text(text);
}

void show(const Model& chosen, Report& report) {
    report.sections = {
        {"", "", description(chosen) + Record{{"path", chosen.content()->path}, {"text", chosen.text()}}, io::Data}};
    report.add_text(chosen.text());
}

void audit(const Model& chosen, Report& report) {
    const ModelCheck found = check(chosen);
    std::vector<Record> rows;
    std::string text;
    for (const auto& [name, result, entry, detail] : found.findings) {
        rows.push_back({{"check", name}, {"result", result}, {"entry", entry}, {"detail", detail}});
        text += fmt::format("{:8}  {}{}: {}\n", result == "failed" ? "FAILED" : result, name,
                            entry.empty() ? "" : " of " + entry, detail);
    }
    report.sections = {
        {"", "",
         Record{{"name", chosen.name()}, {"passed", found.passed()}, {"findings", rows}, {"unseen", found.unseen}},
         io::Data}};
    report.add_text(fmt::format("{}\nWhat these checks cannot see\n  {}\n", text, fmt::join(found.unseen, "\n  ")));
    if (!found.passed())
        report.failure = std::make_exception_ptr(Error(fmt::format("the model {} fails its checks", chosen.name())));
}

/// An earlier file may have the user's own additions, so it is kept.
void store(const std::string& text, const std::string& path, Notes& notes) {
    namespace fs = std::filesystem;
    std::error_code fault;
    const bool is_special = fs::exists(path, fault) && !fs::is_regular_file(path, fault);
    const std::string draft = is_special ? path : path + ".writing";
    std::ofstream file(draft, std::ios::binary);
    if (!file) throw InvalidInput(fmt::format("cannot write the file '{}'", path));
    file << text;
    file.close();
    if (file && !is_special && fs::exists(path, fault)) {
        fs::rename(path, path + ".previous", fault);
        notes.add(NoteKind::File, "the earlier {0} is now {0}.previous", path);
    }
    if (file && !is_special && !fault) fs::rename(draft, path, fault);
    if (file && !fault) return;
    if (!is_special) fs::remove(draft, fault);
    throw Error(fmt::format("cannot write the file '{}'", path));
}

void import_file(const std::string& path, const Arguments& arguments, Report& report) {
    const std::optional<std::string> output = arguments.text("output");
    if (std::error_code missing; output && std::filesystem::equivalent(*output, path, missing))
        throw InvalidInput(fmt::format("--output is the file that is imported, {}", path));
    const ImportedModel found =
        import_model(path, {fmt::format("{}", fmt::join(arguments.all("map"), ",")), arguments.has("replace")});
    if (output) store(found.text, *output, report.notes);
    report.sections = {{"", "", Record{{"found", found.found}, {"text", found.text}}, io::Data}};
    report.add_text(output ? fmt::format("Wrote {}. Found on import:\n  {}\n", *output, fmt::join(found.found, "\n  "))
                           : found.text);
}

void act(Call& call, Report& report) {
    const std::vector<std::string> words = call.arguments.all("action");
    const std::string action = words.empty() ? "" : words[0];
    if (words.size() != (action == "list" ? 1 : 2) ||
        (action != "list" && action != "show" && action != "check" && action != "import"))
        throw InvalidInput("say one of: list, show MODEL, check MODEL, import FILE");
    for (const char* key : {"output", "map", "replace"}) {
        if (action != "import" && call.arguments.has(key))
            throw InvalidInput(fmt::format("--{} belongs to import", key));
    }
    if (action == "list") return list(report);
    if (action == "import") return import_file(words[1], call.arguments, report);
    // Python gives the text that it holds.
    const Model chosen =
        call.arguments.has("text") ? Model::from_text(*call.arguments.text("text"), words[1]) : Model(words[1]);
    action == "show" ? show(chosen, report) : audit(chosen, report);
}

}  // namespace

Command model_command() {
    using enum Option::Arity;
    return {
        "model",
        "List, show or check models, or import one from PyR@TE or SARAH",
        {"list", "show singlet", "check seesaw"},
        {{"action", "list | show MODEL | check MODEL | import FILE", "FILE is PyR@TE's NAME.m, or SARAH's folder RGEs",
          Positional},
         {"output", "FILE", "Write the imported model here; a file of that name becomes FILE.previous"},
         {"map", "THEIRS=OURS,...", "Names, factors and diagonals, such as 'Yn=diag(0,0,yn),l1=2*lambda'", Repeated},
         {"replace", "", "Keep the whole beta functions, as for a supersymmetric model", Switch}},
        act,
        {"table", "json"}};
}

}  // namespace matchrun::commands
