#include "published/wolfram_contexts.hpp"

#include "published/wolfram_evaluator.hpp"

namespace mrgen::published::wolfram {
namespace {

std::string full_name(const std::string& name, const std::string& current) {
    const std::string full = name.starts_with('`') ? current + name.substr(1) : name;
    return full.starts_with("Global`") || full.starts_with("System`") ? full.substr(full.find('`') + 1) : full;
}

}  // namespace

void Contexts::begin(const std::string& context, bool is_package) {
    outer_.emplace_back(running_, is_package);
    running_.current = full_name(context, running_.current);
    if (is_package) running_.path = {running_.current};
}

void Contexts::end() {
    if (outer_.empty()) return;
    const auto [outer, is_package] = outer_.back();
    outer_.pop_back();
    if (is_package) {
        const std::string package = running_.path.back();
        running_.path = outer.path;
        std::erase(running_.path, package);
        running_.path.insert(running_.path.begin(), package);
    }
    running_.current = outer.current;
}

std::optional<std::string> Contexts::visible(const std::string& name) const {
    if (name.find('`') != std::string::npos) return full_name(name, reading_.current);

    for (const std::string& context : reading_.path) {
        if (symbols_.contains(context + name)) return context + name;
    }
    if (is_system_name(name)) return name;
    if (symbols_.contains(reading_.current + name)) return reading_.current + name;
    return {};
}

Term Contexts::resolve(const Term& code) {
    if (!code.is_symbol()) return code.map([&](const Term& part) { return resolve(part); });
    const std::string name = visible(code.text()).value_or(reading_.current + code.text());
    symbols_.insert(name);
    return name == code.text() ? code : Term::symbol(name, code.where());
}

Term Contexts::resolve_leniently(const Term& code) {
    if (!code.is_symbol()) return code.map([&](const Term& part) { return resolve_leniently(part); });
    if (const std::optional<std::string> name = visible(code.text())) return Term::symbol(*name, code.where());
    std::optional<std::string> found;
    for (const std::string& symbol : symbols_) {
        if (plain_name(symbol) != plain_name(code.text())) continue;
        if (found) throw Refusal(code.where(), code.text() + " could be " + *found + " or " + symbol);
        found = symbol;
    }
    return Term::symbol(found.value_or(code.text()), code.where());
}

}  // namespace mrgen::published::wolfram
