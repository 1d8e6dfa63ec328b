#include "interfaces/mr/support.hpp"

#include <matchrun/mr/log.hpp>

#include "core/checks.hpp"
#include "core/polylog.hpp"

MR_NAMESPACE_BEGIN

std::complex<Rt> Li2(std::complex<Rt> z) {
    const auto [re, im] = matchrun::math::li2<long double>({z.real(), z.imag()});
    return {static_cast<Rt>(re), static_cast<Rt>(im)};
}

std::complex<Rt> Li3(std::complex<Rt> z) {
    const auto [re, im] = matchrun::math::li3<long double>({z.real(), z.imag()});
    return {static_cast<Rt>(re), static_cast<Rt>(im)};
}

namespace detail {

matchrun::Variants variants_of(Edition edition) {
    return edition == Edition::published ? matchrun::Variants{"paper"} : matchrun::Variants{};
}

matchrun::Scale root_of(matchrun::Real mu2) {
    matchrun::require_positive("mu^2", mu2);
    return matchrun::Scale(std::sqrt(mu2));
}

int as_int(std::string_view name, size_t count) {
    if (count > 1000) {
        throw matchrun::InvalidInput(fmt::format("{} = {} is out of range", name, static_cast<std::ptrdiff_t>(count)));
    }
    return static_cast<int>(count);
}

void warn_of_scale(const std::string& text) { logIt(logWARNING) << text; }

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
MR_NAMESPACE_END
