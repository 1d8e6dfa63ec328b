#include "integrals/path.hpp"

#include <matchrun/errors.hpp>
#include <optional>

namespace matchrun::integrals {
namespace {

using Position = Complex<double>;

constexpr double step_ratio = 0.38;    // the longest step, over the distance to a threshold
constexpr double least_ratio = 0.08;   // a smaller first disc would lose digits in the divisions by s
constexpr double short_of_end = 0.65;  // of the way left, since a short final step would lose digits
constexpr double far = 64;             // stands for the distance to a singularity that does not exist
constexpr std::size_t max_legs = 2000;

double length(Position z) { return std::sqrt(norm(z)); }

// The singularities in double, seen from one real point.
struct Surroundings {
    std::vector<Position> thresholds, stepped, apparent, swallowed, removable, logarithmic;
    double lowest_threshold = far;

    template <class R>
    Surroundings(const Singularities<R>& all, R origin) {
        const auto add = [&](const std::vector<R>& points, std::vector<Position>& to) {
            for (const R& point : points) to.emplace_back(static_cast<double>(point - origin));
        };
        add(all.massless, thresholds);
        add(all.massive, thresholds);
        add(all.stepped, stepped);
        add(all.apparent, apparent);
        add(all.swallowed, swallowed);
        for (const Point<R>& root : all.removable) removable.emplace_back(root - Point<R>{origin});
        for (const Point<R>& root : all.logarithmic) logarithmic.emplace_back(root - Point<R>{origin});
        for (const Position& point : thresholds) lowest_threshold = std::min(lowest_threshold, point.re);
    }

    static double distance(const std::vector<Position>& points, Position from) {
        double least = far * far;
        for (const Position& point : points) {
            if (point != from) least = std::min(least, norm(point - from));
        }
        return std::sqrt(least);
    }

    // The radius of convergence about a regular point. A root that is reached through a cut is singular.
    [[nodiscard]] double radius(Position centre) const {
        double least = distance(thresholds, centre);
        for (const Position& root : removable) {
            if (root.im >= 0 || centre == Position(0)) continue;
            const double crossing = centre.re + (root.re - centre.re) * centre.im / (centre.im - root.im);
            if (crossing > lowest_threshold) least = std::min(least, length(root - centre));
        }
        return least;
    }

    [[nodiscard]] double reach(Position centre) const {
        return std::min(distance(apparent, centre), distance(swallowed, centre));
    }
};

template <class R>
Leg<R> make_leg(Shape shape, const Point<R>& centre, Complex<R> h, double radius, double tolerance) {
    const double decay = std::log(length(Position(h)) / radius);
    const double digits = std::log(tolerance);
    // The coefficients fall faster than the ratio alone says, which is worth a factor 3 in those that matter.
    const double extra_digits = std::log(3 * tolerance / math::epsilon<double>());
    // Each division by a root inside the disc uses up one term.
    const int spare = shape == Shape::Step || shape == Shape::Span ? 0 : 2;
    const int terms = std::min(static_cast<int>(digits / decay) + spare + 2, max_terms);
    const int precise_terms = std::max(static_cast<int>(extra_digits / decay) + spare + 1, 3);
    return {shape,        centre, h, R(shape == Shape::Span ? -1 : 1), tolerance, std::max(terms, precise_terms),
            precise_terms};
}

// The disc about a massless threshold that holds s, if there is one. Its h is only a length so far.
template <class R>
std::optional<Leg<R>> last_leg(const Singularities<R>& singularities, R s, double tolerance) {
    for (const R& threshold : singularities.massless) {
        const double gap = magnitude(s - threshold), size = magnitude(threshold);
        if (gap >= step_ratio * size) continue;
        const Surroundings around(singularities, threshold);
        const double radius = std::min({around.radius(0), Surroundings::distance(around.logarithmic, 0), size});
        const double h = std::min(step_ratio * radius, around.reach(0) / 2);
        if (gap < h && std::ranges::count(singularities.massive, threshold) == 0) {
            return make_leg<R>(Shape::Last, {threshold}, R(h), radius, tolerance);
        }
    }
    return std::nullopt;
}

// The real interval from 0 to the target if that is free, and otherwise the half circle above it.
// A place on it is known by the way done and the way left, so that both ends are resolved.
template <class R>
class Route {
public:
    Route(const Singularities<R>& singularities, R target, bool detour, double tolerance)
        : tolerance_(tolerance),
          target_(target),
          size_(magnitude(target)),
          start_(singularities, R(0)),
          end_(singularities, target),
          arc_(detour || is_blocked(singularities, target)),
          left_(arc_ ? size_ * math::pi<double>() / 2 : size_) {}

    /// The discs up to the place whose distance from the target is `margin`.
    std::vector<Leg<R>> walk(double margin) {
        const double stop = arc_ ? size_ * std::asin(margin / size_) : margin;
        std::vector<Leg<R>> legs;
        while (left_ > stop) {
            if (legs.size() == max_legs) throw PrecisionLoss("the masses and s lie too far apart");
            legs.push_back(step(stop));
        }
        return legs;
    }

    [[nodiscard]] Point<R> place() const {
        return {near_start() ? R(0) : target_, Complex<R>(offset(near_start(), std::min(done_, left_)))};
    }

private:
    static bool is_blocked(const Singularities<R>& all, R target) {
        const auto blocks = [&](const R& point) { return point > R(0) && point < target; };
        return std::ranges::any_of(all.massless, blocks) || std::ranges::any_of(all.massive, blocks) ||
               std::ranges::any_of(all.apparent, blocks) || std::ranges::any_of(all.swallowed, blocks);
    }

    [[nodiscard]] bool near_start() const { return done_ < left_; }

    [[nodiscard]] Position offset(bool from_start, double way) const {
        const double direction = from_start == (target_ > R(0)) ? 1 : -1;
        if (!arc_) return direction * way;
        const double sine = std::sin(way / size_);
        return Position(direction * sine, std::cos(way / size_)) * (size_ * sine);
    }

    [[nodiscard]] double chord(double way) const { return arc_ ? size_ * std::sin(way / size_) : way; }

    void advance(double way, double stop) {
        done_ += way;
        left_ = way == left_ - stop ? stop : left_ - way;
    }

    Leg<R> step(double stop) {
        const bool first = done_ == 0;
        const Point<R> entry = place();
        const Surroundings& around = near_start() ? start_ : end_;
        const Position here(entry.offset);
        const double radius = around.radius(here);
        const double reach = first ? Surroundings::distance(around.apparent, 0) : around.reach(here);
        const double longest = std::min(step_ratio * radius, reach), rest = left_ - stop;
        const bool arrives = chord(rest) <= rim * longest;
        if (!first && !arrives) return span(entry, longest, reach, stop);
        advance(arrives ? rest : std::min(longest, short_of_end * rest), stop);
        return make_leg(first ? Shape::First : Shape::Step, entry, place() - entry, radius, tolerance_);
    }

    // Its centre is the middle of a chord, so its size is found by trial, from that of a step.
    Leg<R> span(const Point<R>& entry, double step, double reach, double stop) {
        const bool from_start = near_start();
        const Surroundings& around = from_start ? start_ : end_;
        const Position here(entry.offset);
        const double rest = left_ - stop;
        double radius = 0;
        const auto longest = [&](double way) {
            const Position centre = (here + offset(from_start, from_start ? done_ + way : left_ - way)) * 0.5;
            radius = std::min(around.radius(centre), Surroundings::distance(around.stepped, here));
            return 2 * std::min({step_ratio * radius, around.reach(centre), reach});
        };
        double way = (2 * step + 2 * longest(std::min(2 * step, rest))) / 3;
        way = way >= 0.85 * rest ? rest : std::min(way, short_of_end * rest);
        for (double most = longest(way); chord(way) > rim * most; most = longest(way)) {
            way = std::min(std::max(most, way / 2), short_of_end * rest);
        }
        advance(way, stop);
        const Complex<R> h = (entry - place()) * R(0.5);
        return make_leg<R>(Shape::Span, {entry.anchor, entry.offset - h}, h, radius, tolerance_);
    }

    double tolerance_;
    R target_;
    double size_;
    Surroundings start_, end_;
    bool arc_;
    double done_ = 0;
    double left_;
};

}  // namespace

template <class R>
std::vector<Leg<R>> plan_path(const Singularities<R>& singularities, R s, double tolerance) {
    const Surroundings origin(singularities, R(0));
    const double radius = origin.radius(0);
    const double least = std::min({least_ratio * radius, Surroundings::distance(origin.apparent, 0), 0.5});
    if (magnitude(s) < least) {
        Leg<R> leg = make_leg<R>(Shape::First, {R(0)}, R(s < R(0) ? -least : least), radius, tolerance);
        leg.exit = s / leg.h.re;
        return {leg};
    }
    if (std::ranges::count(singularities.massive, s) > 0) {
        return Route<R>(singularities, s, true, tolerance).walk(magnitude(s) * distance_left(tolerance));
    }
    std::optional<Leg<R>> last = last_leg(singularities, s, tolerance);
    if (!last) return Route<R>(singularities, s, false, tolerance).walk(0);
    Route<R> route(singularities, last->centre.anchor, false, tolerance);
    std::vector<Leg<R>> legs = route.walk(magnitude(last->h.re));
    last->h = route.place() - last->centre;
    last->exit = (s - last->centre.anchor) * inverse(last->h);
    legs.push_back(*last);
    return legs;
}

template std::vector<Leg<long double>> plan_path(const Singularities<long double>&, long double, double);
template std::vector<Leg<Wide>> plan_path(const Singularities<Wide>&, Wide, double);
template std::vector<Leg<Extended>> plan_path(const Singularities<Extended>&, Extended, double);

}  // namespace matchrun::integrals
