#include <CLI/CLI.hpp>
#include <iostream>

#include "convert/catalogue.hpp"
#include "convert/convert.hpp"
#include "interpret/evaluate.hpp"

namespace mrgen {
namespace {

namespace fs = std::filesystem;

constexpr int check_failed = 1;
constexpr int bad_input = 2;

const std::map<std::string, Syntax>& syntaxes() {
    static const std::map<std::string, Syntax> all{
        {"wolfram", Syntax::Wolfram}, {"form", Syntax::Form}, {"ginac", Syntax::Ginac}};
    return all;
}

Syntax syntax_of(const fs::path& path, const std::string& text) {
    std::string ending = path.extension();
    for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    if (ending == ".ginac") return Syntax::Ginac;
    if (ending == ".m" || ending == ".wl") return Syntax::Wolfram;
    const bool is_form = std::set<std::string>{".frm", ".form", ".h", ".prc", ".log"}.contains(ending) ||
                         text.starts_with("FORM ") || text.find("\n.end") != std::string::npos;
    return is_form ? Syntax::Form : Syntax::Wolfram;
}

class Program {
public:
    Program() {
        app_.set_version_flag("--version", "mrgen " MATCHRUN_VERSION);
        app_.footer(
            "Exit status: 0 done, 1 a check failed or terms differ, 2 bad input. Examples:\n"
            "  mrgen audit\n"
            "  mrgen compare 'qcd.as[4]' beta.m --map 'a=as,Nf=nf'\n"
            "  mrgen export 'y.OS.t[1,1]' --to latex\n"
            "  mrgen eval 'qcd.m_over_M[3]' --at 'L=0,nl=5,nh=1' --digits 50");
        app_.require_subcommand(1);

        CLI::App* command =
            add("generate", "Write the kernels, the catalogue and the manifest", &Program::generate_kernels);
        command->add_option("DIR", folders_, "Folders of *.formula files")->required();
        command->add_option("-o,--output", output_, "The folder to write to")->required();

        command = add("audit", "Check the formulas by identities and pinned values", &Program::run_audit);
        command->add_option("DIR,--formulas", folders_,
                            "Folders of *.formula and *.audit files; default: the installed");
        command->add_flag("--identities-only", identities_only_, "Leave out the pinned values");
        command->add_flag("--brief", brief_, "Leave out the list of which checks cover each formula");

        command = add("compare", "Show the terms in which a published expression differs", &Program::run_compare);
        add_name(*command);
        add_published(*command);
        command->add_option("--at", point_, "Set variables on both sides, as in 'NG=3,ab=0'");
        command->add_option("--tolerance", tolerance_, "Let numbers differ by this fraction")
            ->check(CLI::Range(0.0, 0.5));

        command = add("import", "Make a formula file of a published expression", &Program::run_import);
        add_published(*command);
        for (const std::string key : {"name", "order", "variant", "variables", "requires", "origin", "source"}) {
            command->add_option_function<std::string>(
                "--" + key, [this, key](const std::string& value) { fields_[key] = value; },
                "The formula's field '" + key + ":'");
        }
        add_output(*command);

        command = add("export", "Write a formula as LaTeX, Wolfram or FORM code", &Program::run_export);
        add_name(*command);
        command->add_option("--to", syntax_, "The language")
            ->required()
            ->check(CLI::IsMember({"latex", "wolfram", "form", "ginac"}));
        command->add_option("--tag", export_.tag, "Only the coefficient of this, such as nH, 'nL*nH' or boson");
        command->add_flag("--bare", export_.bare, "The expression alone, without a head or a document around it");
        add_output(*command);

        command = add("eval", "Evaluate a formula's source to any number of digits", &Program::run_eval);
        add_name(*command);
        command->add_option("--at", point_, "The variables, as in 'L=log(2),nl=5'; a decimal is exact");
        command->add_option("--digits", digits_, "Significant digits")
            ->check(CLI::Range(1, 10'000))
            ->capture_default_str();
        command->add_flag("--imaginary", imaginary_, "The imaginary part, in the place of the real one");

        command =
            add("catalogue", "Write web pages with each formula, its source and its checks", &Program::write_catalogue);
        command->add_option("DIR,--formulas", folders_,
                            "Folders of *.formula and *.audit files; default: the installed");
        command->add_option("-o,--output", output_, "The folder to write to")->required();
        command->add_option("--katex", katex_, "The folder of KaTeX, which is copied beside the pages")
            ->envname("KATEX")
            ->capture_default_str();
    }

    int run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? 0 : bad_input;
        }
        const fs::path self = fs::exists("/proc/self/exe") ? "/proc/self/exe" : argv[0];
        if (folders_.empty())
            folders_.push_back((fs::weakly_canonical(self).parent_path() / MATCHRUN_FORMULAS).lexically_normal());
        const int status = (this->*actions_.at(app_.get_subcommands().front()))();
        if (!std::cout.flush()) throw std::runtime_error("cannot write the result");
        return status;
    }

private:
    using Action = int (Program::*)();

    CLI::App* add(const std::string& name, const std::string& description, Action action) {
        return actions_.emplace(app_.add_subcommand(name, description), action).first->first;
    }

    void add_name(CLI::App& command) {
        command.add_option("NAME", name_, "A formula, such as 'rg.as[4]' or 'rg.as[4]@zoller'")->required();
        command.add_option("--formulas", folders_, "A folder to use instead of the installed one; may be repeated")
            ->allow_extra_args(false);
    }

    void add_published(CLI::App& command) {
        command.add_option("FILE", published_.path, "The published file")->required();
        command.add_option("--syntax", syntax_, "Default: by the file's ending or FORM's marks, or else wolfram")
            ->check(CLI::IsMember({"wolfram", "form", "ginac"}));
        command
            .add_option("--map", published_.selection.map, "Their names in ours, as in 'gs^2=as,Nf=2*NG,f(x)=log(x)'")
            ->join(',');
        command.add_option("--expression", published_.selection.expression,
                           "What to take from the file, in its own language, such as 'beta[2]' or '[[3,2]]'");
        command.add_option("--part", published_.selection.part, "Take this element of each list")
            ->check(CLI::PositiveNumber);
        command.add_option("--coefficient", published_.coefficient, "Take the coefficient of a power, such as 'h^4'");
        CLI::Option* degree =
            command.add_option("--degree", published_.degree, "Take the terms of this total degree in the couplings");
        command.add_option("--couplings", published_.couplings, "What --degree counts, in our names")
            ->delimiter(',')
            ->allow_extra_args(false)
            ->needs(degree)
            ->capture_default_str();
        command
            .add_option("--skip", published_.selection.skipped, "Do not run the statements that start on these lines")
            ->delimiter(',')
            ->allow_extra_args(false)
            ->check(CLI::PositiveNumber);
    }

    void add_output(CLI::App& command) {
        command.add_option("-o,--output", output_, "A file to write instead of printing");
    }

    [[nodiscard]] std::vector<SourceFile> files() const { return read_folders(folders_); }

    const convert::Published& published() {
        published_.text = read_text(published_.path);
        published_.syntax = syntax_.empty() ? syntax_of(published_.path, published_.text) : syntaxes().at(syntax_);
        published_.surroundings.load = [](const std::string& path) {
            std::error_code ignored;
            return fs::is_regular_file(path, ignored) ? std::optional(read_text(path)) : std::nullopt;
        };
        published_.surroundings.note = [](const Location& where, const std::string& text) {
            std::cerr << where.text() << ": note: " << text << '\n';
        };
        return published_;
    }

    [[nodiscard]] int deliver(const std::string& text) const {
        if (output_.empty()) {
            std::cout << text;
        } else {
            replace_file(fs::absolute(output_), text);
        }
        return 0;
    }

    int generate_kernels() {
        const Output output = generate(files());
        const int written = write_changed(output, output_);
        std::cerr << "mrgen: " << written << " of " << output.size() << " files changed\n";
        return 0;
    }

    int run_audit() {
        const Library library(files());
        const audit::Report report = audit::audit(library, folders_, {!identities_only_, !brief_});
        std::cout << audit::report_text(library, report);
        return report.failed.empty() ? 0 : check_failed;
    }

    int run_compare() {
        const auto [agree, text] = convert::compare(Library(files()), name_, published(), point_, tolerance_);
        std::cout << text;
        return agree ? 0 : check_failed;
    }

    int run_import() { return deliver(convert::import_formula(published(), fields_)); }

    int run_export() {
        if (syntax_ != "latex") export_.syntax = syntaxes().at(syntax_);
        return deliver(convert::export_formula(Library(files()), name_, export_));
    }

    int run_eval() {
        const Library library(files());
        const convert::Chosen chosen = convert::choose(library, name_);
        const auto [value, digits] =
            interpret::evaluate(library, chosen.label, chosen.variants, point_, digits_, imaginary_);
        if (digits == 0) throw std::domain_error("all digits cancel here; the value is zero, or near a singular point");
        if (digits < digits_)
            std::cerr << "mrgen: note: the integrals and decimals allow " << digits << " digits here\n";
        std::cout << interpret::decimal(value, digits) << '\n';
        return 0;
    }

    int write_catalogue() {
        const std::vector<SourceFile> sources = files();
        const Library library(sources);
        const audit::Report report = audit::audit(library, folders_);
        if (!report.failed.empty()) {
            std::cout << audit::report_text(library, report);
            return check_failed;
        }
        write_changed(convert::catalogue(sources, library, report), output_);
        std::cerr << "mrgen: wrote " << (output_ / "index.html").string() << '\n';
        if (!convert::copy_katex(katex_, output_)) {
            std::cerr << "mrgen: warning: there is no KaTeX in " << katex_.string()
                      << ", so the pages show their formulas as raw LaTeX; install libjs-katex, or name its folder "
                         "with --katex\n";
        }
        return 0;
    }

    CLI::App app_{"Audits, converts and evaluates matchrun's formula files, and turns them into C++ kernels.", "mrgen"};
    std::map<CLI::App*, Action> actions_;
    std::vector<fs::path> folders_;
    fs::path output_;
    fs::path katex_ = "/usr/share/javascript/katex";
    std::string name_;
    std::string syntax_;
    std::string point_;
    convert::Published published_{};
    convert::ExportOptions export_;
    std::map<std::string, std::string> fields_;
    double tolerance_ = 0;
    int digits_ = 20;
    bool identities_only_ = false;
    bool brief_ = false;
    bool imaginary_ = false;
};

}  // namespace
}  // namespace mrgen

int main(int argc, char** argv) {
    try {
        return mrgen::Program().run(argc, argv);
    } catch (const mrgen::SourceError& error) {
        std::cerr << error.what() << '\n';
    } catch (const std::exception& error) {
        std::cerr << "mrgen: error: " << error.what() << '\n';
    }
    return mrgen::bad_input;
}
