#include "standard_model/match.hpp"

#include <fmt/format.h>

#include <utility>

#include "numerics/solver.hpp"
#include "standard_model/decoupling.hpp"
#include "standard_model/fit.hpp"
#include "standard_model/light_fermions.hpp"
#include "standard_model/slips.hpp"

namespace matchrun::sm {
namespace {

theory::Index slot(std::string_view name) { return theory::slot_of(theory(), name); }

struct Names {
    const Relation& tree = relation("tree_alpha");
    const Relation& condition = relation("alpha_condition");
    const Relation& expansion = relation("alpha_series");
    const Relation& matching = relation("matching");
    const Relation& bottom = relation("bottom_from_pole");
    const Relation& couplings = relation("expansion_parameters");
    theory::Index tree_alpha = slot("tree_alpha"), ratio = slot("ratio"), mismatch = slot("mismatch");
    theory::Index alpha = slot("alpha"), a_s = slot("a_s");
};

const Names& names() {
    static const Names resolved_once;
    return resolved_once;
}

bool has_light_fermions(const Measurements& in) { return in.has(known().mb_msbar) || in[known().Mtau] > 0; }
bool has_bottom_pole_mass(const Measurements& in) { return in[known().Mb] >= least_bottom_mass; }

bool selects_default_series(const MatchingOptions& options) {
    const MatchingOrder order = resolved(options.order, options.method);
    const MatchingOrder highest = resolved({}, options.method);
    return order.ew_loops == highest.ew_loops && order.qcd_loops == highest.qcd_loops && order.with.empty() &&
           order.without.empty() && options.alpha == AlphaMethod::Solve && options.variants.empty() && options.tables;
}

/// By secants, for a function that is -1 at 0, if it is so nearly straight that it can have no smaller root.
template <class Function>
std::optional<Real> root_near_one(const Function& f) {
    Real before = 1, at_before = f(before), x = 1 / (1 + at_before);
    for (int pass = 0; pass < 8 && std::abs(x - 1) < 0.25L && x != before; ++pass) {
        const Real value = f(x), slope = (value - at_before) / (x - before), step = value / slope;
        if (!(std::abs(slope * x - 1) < 0.3L)) break;
        if (std::abs(step * (x - before)) < 1e-18L) return x - step;  // it leaves less than that
        before = std::exchange(x, x - step);
        at_before = value;
    }
    return std::nullopt;
}

/// The smallest root of the condition, with its series taken at that alpha.
Real solved_alpha(const SeriesValues& series, Scale mu, Scope& scope) {
    const Names& n = names();
    const Real unit = scope[n.tree_alpha] / four_pi;
    const auto mismatch = [&](Real ratio) {
        scope[n.ratio] = ratio;
        series.sum(n.condition, ratio * unit, scope[n.a_s], scope);
        scope.evaluate(n.condition);
        return scope[n.mismatch];
    };
    if (const std::optional<Real> ratio = root_near_one(mismatch)) return scope[n.tree_alpha] * *ratio;
    const auto rounded = [&](double ratio) { return static_cast<double>(mismatch(ratio)); };
    double low = 0;
    for (int step = 0; step < 100; ++step) {
        const double high = low + std::max(0.125, low / 8);
        const double value = rounded(high);
        if (!std::isfinite(value)) break;
        if (value >= 0) {
            // One Newton step brings the digits that a double lacks.
            const Real x = numerics::root_between(rounded, low, high, 1e-12);
            const Real h = x * 1e-6L;
            return scope[n.tree_alpha] * (x - mismatch(x) * 2 * h / (mismatch(x + h) - mismatch(x - h)));
        }
        low = high;
    }
    throw NoResult(fmt::format(
        "no alpha(mu) solves the matching at mu = {:.6g} GeV; perturbation theory fails for these inputs", mu.gev()));
}

Real alpha_of(const SeriesValues& series, AlphaMethod method, Scale mu, Scope& scope) {
    const Names& n = names();
    scope.evaluate(n.tree);
    if (method == AlphaMethod::Solve) return scope[n.alpha] = solved_alpha(series, mu, scope);
    series.apply(n.expansion, scope[n.tree_alpha] / four_pi, scope[n.a_s], scope);
    return scope[n.alpha];
}

}  // namespace

struct Matcher::Prepared {
    Prepared(const MatchingOptions& options, const Measurements* only) {
        const Names& n = names();
        const Relation* alpha = options.alpha == AlphaMethod::Series ? &n.expansion : &n.condition;
        if (options.method == Method::Best) {
            fit.emplace(options);
            decoupling.emplace(options);
        }
        for (const bool with_bottom : {false, true}) {
            if (only != nullptr && with_bottom != has_bottom_pole_mass(*only)) continue;
            if (fit && with_bottom) {
                heavy_and_bottom =
                    SeriesSet({&n.bottom}, within_paper(options.order, Method::Best), options.variants, options.tables);
            } else if (!fit) {
                (with_bottom ? heavy_and_bottom : heavy) =
                    SeriesSet({&n.matching, alpha, with_bottom ? &n.bottom : nullptr}, options.order, options.variants,
                              options.tables);
            }
        }
        if (!fit && (only == nullptr || has_light_fermions(*only))) light.emplace(options);
    }

    /// A constant, because preparing takes a fifth of a matching.
    template <Method method>
    static const Prepared& by_default() {
        static const Prepared constant({.method = method}, nullptr);
        return constant;
    }

    std::optional<SeriesSet> heavy, heavy_and_bottom;  ///< the fit takes only the bottom's series from these
    std::optional<LightFermions> light;
    std::optional<Fit> fit;
    std::optional<Decoupling> decoupling;
};

Matcher::Matcher(const MatchingOptions& options, const Measurements* only) : options_(options) {
    if (!selects_default_series(options)) prepared_ = std::make_shared<const Prepared>(options, only);
}

/// The matching of one point. It pauses wherever it needs series.
class Matcher::Progress {
public:
    Progress(const Matcher& matcher, const Measurements& given, std::optional<Scale> scale, Notes& notes,
             Ladders& ladders)
        : options_(matcher.options_),
          all_(matcher.prepared_ ? *matcher.prepared_
                                 : (options_.method == Method::Best ? Prepared::by_default<Method::Best>()
                                                                    : Prepared::by_default<Method::Paper>())),
          notes_(notes),
          ladders_(ladders),
          in_(checked(given, scale)),
          masses_(checked_masses()),
          scope_(State::blank(theory(), scale ? scale->gev() : masses_.t)) {
        for (const Input& input : theory().inputs) scope_[input.slot] = in_[input];
        all_.fit ? begin_fit() : begin_series();
    }

    /// None once it has ended.
    [[nodiscard]] std::span<Query* const> queries() const { return {queries_.data(), query_count_}; }

    void advance() {
        query_count_ = 0;
        all_.fit ? advance_fit() : sum_series();
    }

    Scope result() && {
        const Real alpha = scope_[names().alpha];
        note_massless_bottom(in_, scope_, notes_);
        scope_.derive();
        scope_[names().alpha] = alpha;
        return std::move(scope_);
    }

private:
    [[nodiscard]] Measurements checked(const Measurements& given, std::optional<Scale> scale) const {
        for (const Input* quoted : {&known().MW_bw, &known().MZ_bw}) {
            if (all_.fit || !given.has(*quoted)) continue;
            throw InvalidInput(
                fmt::format("{} needs the method best; for the method paper, convert it to a pole mass", quoted->name));
        }
        check(given, options_);
        look_for_slips(given, notes_);
        return with_top_pole_mass(given, options_, scale);
    }

    [[nodiscard]] Masses checked_masses() const {
        Masses masses = in_.pole_masses();
        masses.b = bottom_mass_or_zero(masses.b);
        if (all_.fit && in_.ew_input != &known().MW) masses.W = masses.Z * known().MW.typical / known().MZ.typical;
        check_masses(masses, Scheme::OnShell);
        return masses;
    }

    void ask(Query& query) { queries_.at(query_count_++) = &query; }
    [[nodiscard]] const SeriesSet& heavy() const {
        return *(has_bottom_pole_mass(in_) ? all_.heavy_and_bottom : all_.heavy);
    }

    void begin_series() {
        const Scale mu = scope_.scale();
        scope_[names().a_s] = six_flavour_alphas(in_, mu, options_.variants) / four_pi;
        if (in_.has(known().mb_msbar)) masses_.b = bottom_.emplace(bottom_in_qcd(in_, mu, options_.variants)).mass;
        ask(of_heavy_.emplace(heavy().query({masses_}, mu)));
        if (has_light_fermions(in_)) ask(of_light_.emplace(all_.light->query(masses_, mu)));
    }

    void sum_series() {
        const Names& n = names();
        const SeriesValues series = heavy().at(std::move(*of_heavy_), ladders_.heavy, notes_);
        const Real a = alpha_of(series, options_.alpha, scope_.scale(), scope_) / four_pi, a_s = scope_[n.a_s];
        series.apply(n.matching, a, a_s, scope_);
        series.check_convergence(n.matching, a, a_s, scope_, notes_);
        if (of_light_) all_.light->apply(std::move(*of_light_), bottom_, a, a_s, scope_, ladders_.light);
        if (has_bottom_pole_mass(in_)) apply_bottom_pole_mass(series, a, a_s, scope_);
    }

    void begin_fit() {
        const KnownInputs& k = known();
        if (options_.flavour == Flavours::All && in_[k.mb_msbar] <= tiny_bottom_mass)
            throw InvalidInput("all flavours need the bottom's running mass; give mb_msbar, which is about 4.18 GeV");
        if (in_.ew_input == &k.inv_alpha0 && in_[k.Mtau] == 0)
            notes_.add(NoteKind::Assumed, "Mtau = 0 removes ytau; the running of alpha takes the measured mass");
        link_ = std::make_unique<Decoupling::Link>(*all_.decoupling, in_, options_, scope_);
        iteration_ =
            std::make_unique<Fit::Iteration>(*all_.fit, scope_, [this](bool has_loops) { set_the_rest(has_loops); });
        ask_for_pass();
    }

    void ask_for_pass() {
        for (Query& query : iteration_->queries()) ask(query);
        ask(link_->begin_pass());
    }

    void set_the_rest(bool has_loops) {
        const KnownInputs& k = known();
        link_->step(has_loops);
        if (!has_bottom_pole_mass(in_)) return;
        scope_.evaluate(names().couplings);
        const Masses poles{scope_[k.MW.slot], scope_[k.MZ.slot], in_[k.MH], in_[k.Mt], in_[k.Mb]};
        Notes repeated;
        apply_bottom_pole_mass(heavy().at({poles}, scope_.scale(), ladders_.heavy, repeated),
                               scope_[names().alpha] / four_pi, scope_[names().a_s], scope_);
    }

    void advance_fit() {
        iteration_->finish_pass(notes_);
        if (!iteration_->queries().empty()) return ask_for_pass();
        if (options_.flavour == Flavours::All) link_->add_light_generations();
    }

    const MatchingOptions& options_;
    const Prepared& all_;
    Notes& notes_;
    Ladders& ladders_;
    Measurements in_;
    Masses masses_;
    Scope scope_;
    std::array<Query*, 4> queries_{};
    std::size_t query_count_ = 0;

    std::optional<BottomInQcd> bottom_;
    std::optional<Query> of_heavy_, of_light_;
    std::unique_ptr<Decoupling::Link> link_;
    std::unique_ptr<Fit::Iteration> iteration_;
};

Scope Matcher::operator()(const Measurements& given, std::optional<Scale> scale, Notes& notes, Ladders& ladders) const {
    Progress progress(*this, given, scale, notes, ladders);
    while (!progress.queries().empty()) progress.advance();
    return std::move(progress).result();
}

void Matcher::operator()(std::span<MatchTask> tasks) const {
    struct Lane {
        MatchTask* task = nullptr;
        Ladders ladders;
        std::optional<Progress> progress;

        void guarded(const std::function<void()>& action) {
            try {
                action();
                if (!progress->queries().empty()) return;
                task->scope = std::move(*progress).result();
            } catch (const std::exception&) {
                task->error = std::current_exception();
            }
            progress.reset();
        }
    };
    std::array<Lane, lane_count> lanes;
    std::vector<Query*> queries;
    auto next = tasks.begin();
    do {
        queries.clear();
        for (Lane& lane : lanes) {
            if (lane.progress) lane.guarded([&] { lane.progress->advance(); });
            while (!lane.progress && next != tasks.end()) {
                MatchTask& task = *(lane.task = &*next++);
                const auto begin = [&] {
                    lane.progress.emplace(*this, *task.inputs, task.scale, task.notes, lane.ladders);
                };
                if (task.inputs != nullptr) lane.guarded(std::cref(begin));
            }
            if (lane.progress) std::ranges::copy(lane.progress->queries(), std::back_inserter(queries));
        }
        try_together(queries);
    } while (!queries.empty());
}

}  // namespace matchrun::sm
