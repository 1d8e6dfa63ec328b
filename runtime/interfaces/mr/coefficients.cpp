#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <matchrun/matching.hpp>
#include <matchrun/mr/coefficients.hpp>
#include <mutex>
#include <tuple>

#include "interfaces/mr/support.hpp"
#include "standard_model/corrections.hpp"

MR_NAMESPACE_BEGIN
namespace detail {

using matchrun::Scheme;

class Expansion::Cache {
public:
    Cache(Scheme scheme, const matchrun::Masses& masses, MRt mu2, std::string particle, Edition edition)
        : scheme_(scheme), masses_(masses), mu_(root_of(mu2)), particle_(std::move(particle)), edition_(edition) {
        static_cast<void>(matchrun::coefficients(scheme, masses, mu_, {.ew_loops = 0, .qcd_loops = 0}));  // checks
    }

    Rt coefficient(const std::string& quantity, matchrun::Order order, matchrun::Tags tags) {
        const bool is_quark = particle_ == "t" || particle_ == "b";
        if (order.i == 0 && (order.j == 0 || !is_quark)) return 0;
        const Key key{quantity, order.i, order.j, tags.nL, tags.nH, tags.boson};
        const std::scoped_lock lock(mutex_);
        if (!known_.contains(key)) compute(quantity, order, tags, key);
        return known_.at(key);
    }

private:
    using Key = std::tuple<std::string, int, int, int, int, int>;

    /// Keeps the other coefficients that come with this one.
    void compute(const std::string& quantity, matchrun::Order order, matchrun::Tags tags, const Key& key) {
        const int loops = order.i + order.j;
        matchrun::CoefficientOptions options{.tags = tags,
                                             .variants = variants_of(edition_),
                                             .ew_loops = order.i > 0 ? loops : 0,
                                             .qcd_loops = order.i > 0 ? 0 : loops,
                                             .quantities = {quantity}};
        if (order.i > 0 && loops > matchrun::resolved({}).ew_loops) options.ew_loops.reset();
        if (!particle_.empty()) options.particles = {particle_};
        matchrun::Notes notes;
        for (const matchrun::Coefficient& c : matchrun::sm::coefficients(scheme_, masses_, mu_, options, notes)) {
            if (c.value) known_[{quantity, c.order.i, c.order.j, tags.nL, tags.nH, tags.boson}] = *c.value;
        }
        if (!known_.contains(key)) {
            throw matchrun::InvalidInput(fmt::format(
                "{}({}, {}){}{} is not available{}{}", quantity, order.i, order.j, particle_.empty() ? "" : " of ",
                particle_, notes.texts().empty() ? "" : ": ", fmt::join(notes.texts(), "; ")));
        }
        log_notes(notes);
    }

    Scheme scheme_;
    matchrun::Masses masses_;
    matchrun::Scale mu_;
    std::string particle_;
    Edition edition_;
    std::mutex mutex_;
    std::map<Key, Rt> known_;
};

Expansion::Expansion(const OSinput& input, MRt mu2, const char* particle, Edition edition) : mu2_(mu2) {
    const matchrun::Masses masses{input.MW(), input.MZ(), input.MH(), input.Mt(), input.Mb()};
    cache_ = translated([&] { return std::make_shared<Cache>(Scheme::OnShell, masses, mu2, particle, edition); });
}

Expansion::Expansion(const MSinput& input, MRt mu2, const char* particle, Edition edition) : mu2_(mu2) {
    const matchrun::Masses masses{input.mW(), input.mZ(), input.mH(), input.mt(), input.mb()};
    cache_ = translated([&] { return std::make_shared<Cache>(Scheme::MSbar, masses, mu2, particle, edition); });
}

void Expansion::require_input() const {
    if (!cache_) throw std::logic_error("this object was made without masses and a scale; assign one that has them");
}

MRt Expansion::mu2() const {
    require_input();
    return mu2_;
}

Rt Expansion::operator()(const char* quantity, size_t i, size_t j, size_t nL, size_t nH, size_t boson) const {
    require_input();
    return translated([&] {
        return cache_->coefficient(quantity, {as_int("i", i), as_int("j", j)},
                                   {as_int("nL", nL), as_int("nH", nH), as_int("boson", boson)});
    });
}

}  // namespace detail
MR_NAMESPACE_END
