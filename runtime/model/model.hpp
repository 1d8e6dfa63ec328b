// A user's model as a theory: the Standard Model's parameters and its own couplings, above one threshold.
#pragma once
#include <deque>
#include <map>
#include <memory>

#include "model/formula.hpp"
#include "syntax/source_error.hpp"
#include "theory/run.hpp"

namespace matchrun::model {

using Kind = theory::Parameter::Kind;

inline constexpr std::size_t largest_model_file = std::size_t{1} << 20;

const theory::Theory& standard_theory();
/// By the name of the file: the shipped models, and the Standard Model's beta functions.
const std::map<std::string, std::string_view>& embedded_texts();
std::vector<std::string> shipped_models();

/// Calls `read`, and turns a fault in a text into InvalidInput.
template <class Read>
auto reading(const Read& read) {
    try {
        return read();
    } catch (const syntax::SourceError& error) {
        std::string message = error.what();
        constexpr std::string_view mark = " error:";
        throw InvalidInput(message.erase(message.find(mark), mark.size()));
    }
}

struct Polynomial;
struct Source;

/// It does not change once it is made, and its theory points into it.
class Model {
public:
    /// One term of a beta function: a factor without couplings, times a product of the table.
    struct Term {
        theory::Index slot;
        int loops;
        std::uint32_t product;
        Formula::Term factor;
    };
    /// By the slot of a coupling, and by order; each order has its loop factor.
    using Steps = std::map<theory::Index, std::map<int, Formula>>;

    /// `file` is empty for a shipped model. @throws InvalidInput  with the line
    Model(std::string_view bytes, std::string file);
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;
    ~Model() = default;

    /// Null if there is none.
    [[nodiscard]] const theory::Input* setting(std::string_view key) const;
    [[nodiscard]] bool is_coupling(const theory::Input& setting) const { return setting.slot < theory.scalar_count; }
    [[nodiscard]] std::vector<std::string> setting_names() const;

    std::string text, path, name, origin, hash;
    std::shared_ptr<const Source> source;
    /// The Standard Model's scalars in their slots, and then the new couplings.
    theory::Theory theory{};
    /// The parameters and the new couplings, each with its slot in the sheet. `typical` is its default.
    std::vector<theory::Input> settings;
    std::vector<theory::Index> removed;
    int loops = 0;

    /// It starts with the theory's parameters.
    Sheet sheet;
    std::size_t logarithm = 0;  ///< the slot of L
    Formula threshold;
    Steps above, conditions;
    std::vector<std::pair<std::string, Formula>> bounds;
    std::vector<theory::Additions::Product> products;
    std::vector<Term> terms;

private:
    void declare_theory();
    void tabulate_beta_functions();
    Steps compiled(const std::map<std::string, std::map<int, Polynomial>>& series);

    std::deque<std::string> latex_;
    std::vector<theory::Index> drivers_;
    std::vector<std::string_view> names_;
    std::vector<theory::Parameter> parameters_;
    std::vector<theory::Derived> derived_;
};

/// A shipped model by its name, or else a file. @throws InvalidInput
std::shared_ptr<const Model> load(const std::string& name_or_path);

/// At most `largest` bytes and one more, so that the reader can name its limit. @throws InvalidInput
std::string bytes_of(const std::string& path, std::size_t largest);

}  // namespace matchrun::model
