// All formulas by name, with their references checked.
#pragma once
#include <map>
#include <set>
#include <string>
#include <vector>

#include "parse/theory.hpp"

namespace mrgen {

struct Definition {
    Formula formula;  ///< with a number in place of the order `n`
    std::string file;
    std::string unit;  ///< the generated file that holds its kernels
};

/// The generated file for a source file, without its extension.
std::string unit_name(const SourceFile& file);

class Library {
public:
    /// By variant; the default has the empty name.
    using Variants = std::map<std::string, Definition>;

    /// @throws SourceError on a duplicate, an unknown or circular reference, or a variant without default
    explicit Library(const std::vector<SourceFile>& files);

    /// By label, such as "rg.as[4]".
    [[nodiscard]] const std::map<std::string, Variants>& formulas() const { return formulas_; }

    /// Sorted by name, order and variant.
    [[nodiscard]] std::vector<const Definition*> definitions() const;

    /// Those that any of its variants declares.
    [[nodiscard]] std::set<std::string> variables(const std::string& label) const;

    [[nodiscard]] const std::vector<theory::Theory>& theories() const { return theories_; }

private:
    void add(Definition definition);
    void instantiate(const std::vector<Definition>& patterns);
    void check_reference(const Formula& user, const Expression& reference) const;
    void check_cycles(const std::string& label, std::vector<std::string>& path, std::set<std::string>& done) const;

    std::map<std::string, Variants> formulas_;
    std::vector<theory::Theory> theories_;
};

}  // namespace mrgen
