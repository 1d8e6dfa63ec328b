#include "interfaces/mr/support.hpp"

#include <array>
#include <iostream>
#include <matchrun/mr/log.hpp>

#include "core/checks.hpp"
#include "core/polylog.hpp"

namespace mr {

loglevel_e loglevel = logERROR;

std::complex<long double> Li2(std::complex<long double> z) {
    const auto [re, im] = matchrun::math::li2<long double>({z.real(), z.imag()});
    return {re, im};
}

std::complex<long double> Li3(std::complex<long double> z) {
    const auto [re, im] = matchrun::math::li3<long double>({z.real(), z.imag()});
    return {re, im};
}

namespace detail {

LogLine::~LogLine() {
    constexpr std::array tags{"[ERROR]:    ", "[WARNING]:  ", "[INFO]:     ", "[DEBUG]:    "};
    std::string line = tags[level_] + text_.str();
    if (line.back() != '\n') line += '\n';
    std::cerr << line;
}

matchrun::Variants variants_of(Edition edition) {
    return edition == Edition::published ? matchrun::Variants{"paper"} : matchrun::Variants{};
}

matchrun::Scale root_of(MRt mu2) {
    matchrun::require_positive("mu^2", mu2);
    return matchrun::Scale(std::sqrt(mu2));
}

int as_int(std::string_view name, size_t count) {
    if (count > 1000) {
        throw matchrun::InvalidInput(fmt::format("{} = {} is out of range", name, static_cast<std::ptrdiff_t>(count)));
    }
    return static_cast<int>(count);
}

void warn_of_scale(const std::string& text) { LogLine(logWARNING) << text; }

void log_notes(const matchrun::Notes& notes) {
    for (const auto& [kind, text] : notes) {
        if (kind == matchrun::NoteKind::Scale) {
            warn_of_scale(text);
        } else {
            lout(logWARNING) << text;
        }
    }
}

}  // namespace detail
}  // namespace mr
