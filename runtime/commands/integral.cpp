#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iomanip>
#include <sstream>
#include <variant>

#include "commands/command.hpp"
#include "integrals/names.hpp"
#include "vacuum/names.hpp"

namespace matchrun::commands {
namespace {

using io::parse_integer, io::parse_number;

constexpr std::array mass_names{"x", "y", "z", "u", "v", "w"};
constexpr int wide_digits = 32;

/// A number as the user wrote it: mantissa 10^exponent.
struct Decimal {
    std::string mantissa = "0";
    int exponent = 0;

    Decimal() = default;
    Decimal(const std::string& name, const std::string& text) {
        if (parse_number(name, text) == 0) return;
        const std::size_t mark = text.find_first_of("eE");
        mantissa = text.substr(0, mark);
        if (mark != std::string::npos) exponent = parse_integer(name, text.substr(mark + 1));
    }

    [[nodiscard]] int decimal_places() const {
        const std::size_t point = mantissa.find('.');
        return (point == std::string::npos ? 0 : static_cast<int>(mantissa.size() - point - 1)) - exponent;
    }

    [[nodiscard]] Wide times_power_of_ten(int power) const {
        return Wide::parse(fmt::format("{}e{}", mantissa, exponent + power).c_str());
    }
};

struct Question {
    std::variant<IntegralKind, VacuumKind> kind;
    std::array<Decimal, 6> masses;
    Decimal s, Q2;

    template <class Integral>
    [[nodiscard]] Integral times_power_of_ten(int power) const {
        Integral integral{std::get<decltype(Integral::kind)>(kind), {}};
        for (std::size_t i = 0; Wide & mass : integral.masses) mass = masses[i++].times_power_of_ten(power);
        if constexpr (std::is_same_v<Integral, WideIntegral>) integral.s = s.times_power_of_ten(power);
        return integral;
    }
};

Question read_question(const Arguments& arguments, Record& inputs) {
    const std::vector<std::string> words = arguments.all("integral");
    const std::optional<IntegralKind> kind = integrals::kind_named(words.empty() ? "" : words[0]);
    const std::optional<VacuumKind> three_loop = vacuum::kind_named(words.empty() ? "" : words[0]);
    if (!kind && !three_loop) {
        throw InvalidInput(fmt::format("{}; the integrals are {}, {}",
                                       words.empty() ? "no integral is named" : "'" + words[0] + "' is unknown",
                                       fmt::join(integrals::names, ", "), fmt::join(vacuum::names, ", ")));
    }
    const int count = kind ? integrals::mass_count(*kind) : vacuum::mass_count(*three_loop);
    if (std::ssize(words) != count + 1) {
        throw InvalidInput(fmt::format("{} takes {} squared mass{}, not {}", words[0], count, count == 1 ? "" : "es",
                                       words.size() - 1));
    }
    inputs.push_back({"integral", words[0]});
    const auto read = [&](const std::string& name, const std::optional<std::string>& text, const char* meaning) {
        if (!text) throw InvalidInput(fmt::format("--{} is missing: {} needs the {}", name, words[0], meaning));
        inputs.push_back({name, parse_number(name, *text), meaning});
        return Decimal(name, *text);
    };
    Question question;
    if (kind) question.kind = *kind;
    if (three_loop) question.kind = *three_loop;
    for (int i = 0; i < count; ++i) question.masses[i] = read(mass_names[i], words[i + 1], "squared mass");
    if (three_loop && arguments.has("s"))
        throw InvalidInput(fmt::format("--s has no meaning for {}, which is a vacuum integral", words[0]));
    if ((kind && integrals::depends_on_s(*kind)) || arguments.has("s"))
        question.s = read("s", arguments.text("s"), "squared momentum");
    const bool any_scale = kind == IntegralKind::M && !arguments.has("Q2");
    question.Q2 = read("Q2", any_scale ? "1" : arguments.text("Q2"), "squared MS-bar scale");
    return question;
}

/// Decimals such as 0.01, 0.04 and 0.09 lie on a threshold, but their roundings to binary do not. So they
/// are evaluated in a unit that makes them integers, as far as Wide holds those exactly.
WideIntegralValue through_two_loops(const Question& question) {
    const auto rounded = question.times_power_of_ten<WideIntegral>(0);
    const Wide Q2 = question.Q2.times_power_of_ten(0);
    int power = std::max(0, question.s.decimal_places());
    for (const Decimal& mass : question.masses) power = std::max(power, mass.decimal_places());
    const Wide largest = std::max(std::ranges::max(rounded.masses), math::abs(rounded.s));
    const bool fits = static_cast<Real>(largest) * std::pow(10.0L, power) < 1e31L && power < 50;
    if (!fits || !(Q2 > 1e-100 && Q2 < 1e100) || std::ranges::min(rounded.masses) < 0) {
        return evaluate_wide(rounded, Q2);
    }
    const auto scaled = [&] {
        try {
            return evaluate_wide(question.times_power_of_ten<WideIntegral>(power),
                                 question.Q2.times_power_of_ten(power));
        } catch (const Singularity& error) {
            const std::string message = error.what();  // it quotes the scaled arguments
            throw Singularity(integrals::describe(rounded) + message.substr(message.find(')') + 1));
        }
    }();
    const Wide unit = Wide::parse(fmt::format("1e{}", -power * integrals::dimension(rounded.kind)).c_str());
    const Wide rounding = math::epsilon<Wide>() * (math::abs(scaled.re) + math::abs(scaled.im));
    return {scaled.re * unit, scaled.im * unit, (scaled.error + rounding) * unit};
}

WideIntegralValue answer(const Question& question, bool is_wide) {
    if (std::holds_alternative<IntegralKind>(question.kind)) return through_two_loops(question);
    const auto wide = question.times_power_of_ten<WideVacuumIntegral>(0);
    const Wide Q2 = question.Q2.times_power_of_ten(0);
    if (is_wide) return evaluate_vacuum_wide({wide}, Q2)[0];
    VacuumIntegral narrow{wide.kind, {}};
    std::ranges::transform(wide.masses, narrow.masses.begin(), [](Wide x) { return static_cast<Real>(x); });
    const auto [re, im, error] = evaluate_vacuum({narrow}, static_cast<Real>(Q2))[0];
    return {re, im, error};
}

std::string all_digits(Wide x) {
    std::ostringstream text;
    text << std::setprecision(wide_digits) << x + 0;
    return text.str();
}

void integral(Call& call, Report& report) {
    const Arguments& arguments = call.arguments;
    const bool wide = arguments.has("wide");
    const auto [wide_re, wide_im, wide_error] = answer(read_question(arguments, report.inputs), wide);
    const auto re = static_cast<Real>(wide_re), im = static_cast<Real>(wide_im);
    const Real rounding = wide ? 0 : math::epsilon<Real>() * (std::abs(re) + std::abs(im));
    const Real error = static_cast<Real>(wide_error) + rounding;
    const Value shown_re = wide ? Value(all_digits(wide_re)) : re, shown_im = wide ? Value(all_digits(wide_im)) : im;
    report.sections = {
        {"", "", Record{{"re", shown_re}, {"im", shown_im}, {"error", error}}, io::Data},
        {"", "Value", Record{{"re", exact_text(shown_re)}, {"im", exact_text(shown_im)}, {"error", error}}, io::Table,
         2}};
}

}  // namespace

Command integral_command() {
    return {"integral",
            "A self-energy integral through two loops, or a three-loop vacuum integral",
            {"B 1 4 --s 10 --Q2 1", "M 0 1 1 0 1 --s 1 --wide", "H 1 2 3 4 5 6 --Q2 1 --format json"},
            {{"integral", "NAME X [Y ...]",
              "A, Aeps, B, Beps, I, S, T, Tbar, U, V, M, E, F, Fbar, G or H, and its squared masses",
              Option::Arity::Positional},
             {"s", "S", "The squared momentum, taken at s + i0; a vacuum integral needs none"},
             {"Q2", "Q2", "The squared MS-bar scale; M needs none"},
             {"wide", "", "Print 32 digits, which JSON holds as strings", Option::Arity::Switch},
             replay_option()},
            integral};
}

}  // namespace matchrun::commands
