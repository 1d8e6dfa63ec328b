#include "published/reading.hpp"

#include <algorithm>
#include <filesystem>

#include "parse/syntax.hpp"

namespace mrgen::published {

bool Request::skips(const Location& statement) const {
    return statement.file == start.file && std::ranges::count(skipped, statement.line) > 0;
}

Refusal Request::doubt(const Refusal& cause, const Location& statement, const std::string& what) const {
    const std::string line = std::to_string(statement.line);
    const bool is_ours = statement.file == start.file;
    return {cause.where, cause.reason + "; the statement " + (is_ours ? "on line " + line : "at " + statement.text()) +
                             " could change " + what + (is_ours ? " (if it does not, pass --skip " + line + ")" : "")};
}

std::optional<std::pair<std::string, Location>> Request::load(const std::string& name, const Location& from) const {
    const std::filesystem::path path = std::filesystem::path(*from.file).parent_path() / name;
    const std::optional<std::string> content = surroundings.load(path.string());
    if (!content) return {};
    const Location first{std::make_shared<const std::string>(path.string())};
    budget.extend(content->size(), path.lexically_normal().string());
    budget.spend(content->size(), from);
    return {{clean_text(*content, first), first}};
}

void Candidates::add(const Term& target, const Term& value) {
    if (known_.insert(target).second) targets_.push_back(target);
    use(value, target.is_symbol() ? target.text() : "");
}

void Candidates::use(const Term& code, const std::string& own) {
    std::ignore = code.find([&](const Term& part) {
        if (part.is_symbol() && part.text() != own) used_.insert(part.text());
        return false;
    });
}

Term Candidates::only(const Location& start) const {
    if (targets_.empty()) throw SourceError(start, "this file holds no expression");
    std::vector<Term> unused;
    std::string names;
    for (const Term& target : targets_) {
        if (targets_.size() == 1 || !used_.contains(target.root().text())) unused.push_back(target);
        if (names.size() < 1000) names += " " + shown(target);
    }
    if (unused.size() != 1) throw SourceError(start, "choose with --expression among:" + names);
    return unused[0];
}

}  // namespace mrgen::published
