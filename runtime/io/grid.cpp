#include <fmt/format.h>
#include <fmt/ranges.h>

#include <matchrun/scan.hpp>

#include "core/checks.hpp"
#include "io/keys.hpp"
#include "io/numbers.hpp"

namespace matchrun {
namespace {

class Axis {
public:
    Axis(const std::string& key, const std::string& text) {
        const std::vector<std::string> parts = io::split(text, ':');
        if (parts.size() == 1) {
            for (const std::string& item : io::split(text, ',')) listed_.push_back(io::parse_number(key, item));
            size_ = listed_.size();
            return;
        }
        logarithmic_ = parts.size() == 4 && parts[3] == "log";
        if (parts.size() != 3 && !logarithmic_) {
            throw InvalidInput(fmt::format("grid: '{}' is not FROM:TO:POINTS, FROM:TO:POINTS:log or a list with commas",
                                           io::excerpt(text)));
        }
        from_ = io::parse_number(key, parts[0]);
        to_ = io::parse_number(key, parts[1]);
        size_ = io::parse_number("the number of points", parts[2]);
        if (size_ != std::floor(size_) || size_ < (from_ == to_ ? 1 : 2)) {
            throw InvalidInput(
                fmt::format("grid: {} = {} must end in the number of points, at least 2, and not in a step", key,
                            io::excerpt(text)));
        }
        require_finite("the width of the grid", to_ - from_);
        if (logarithmic_) require_positive(key + " on a logarithmic grid", std::min(from_, to_));
    }

    [[nodiscard]] Real size() const { return size_; }

    /// The first are kept, since a grid passes them again and again.
    Real at(std::size_t index) {
        if (index == listed_.size() && index < 100'000) listed_.push_back(computed(index));
        return index < listed_.size() ? listed_[index] : computed(index);
    }

private:
    /// Rounded to 15 digits, so that a point has the bits of the number that one would type for it.
    [[nodiscard]] Real computed(std::size_t index) const {
        if (index == 0 || index + 1 == size_) return index == 0 ? from_ : to_;
        const Real part = index / (size_ - 1);
        const Real value =
            logarithmic_ ? std::pow(from_, 1 - part) * std::pow(to_, part) : from_ + part * (to_ - from_);
        return io::try_number(fmt::format("{:.14e}", value)).value_or(value);
    }

    std::vector<Real> listed_;
    Real from_ = 0;
    Real to_ = 0;
    Real size_ = 0;
    bool logarithmic_ = false;
};

class Grid : public PointSource {
public:
    Grid(const std::vector<std::string>& axes, const io::Vocabulary& vocabulary) {
        if (axes.empty()) throw InvalidInput("a grid needs an axis, such as Mt=170:176:61");
        Real count = 1;
        for (const std::string& axis : axes) {
            const std::vector<std::string> sides = io::split(axis, '=');
            if (sides.size() != 2)
                throw InvalidInput(fmt::format("grid: '{}' is not of the form Mt=170:176:61", io::excerpt(axis)));
            const std::string key = vocabulary.key_of(sides[0]);
            if (key.empty()) {
                const std::string meant = suggested_key(sides[0]);
                throw InvalidInput(fmt::format("grid: '{}' is not an input that a scan can vary{}",
                                               io::excerpt(sides[0]),
                                               io::is_number_key(meant) ? "; did you mean '" + meant + "'?" : "") +
                                   (vocabulary.of_model.empty()
                                        ? ""
                                        : fmt::format("; the model has: {}", fmt::join(vocabulary.of_model, ", "))));
            }
            keys.push_back(key);
            count *= axes_.emplace_back(key, sides[1]).size();
        }
        if (count > most_grid_points) {
            throw InvalidInput(
                fmt::format("the grid has {:.10g} points, more than the limit of {}", count, most_grid_points));
        }
        size = static_cast<std::size_t>(count);
    }

    std::optional<ScanPoint> next() override {
        if (taken_ == *size) return std::nullopt;
        ScanPoint point{std::vector<Real>(axes_.size())};
        for (std::size_t k = axes_.size(), rest = taken_++; k-- > 0;) {
            const auto length = static_cast<std::size_t>(axes_[k].size());
            point.values[k] = axes_[k].at(rest % length);
            rest /= length;
        }
        return point;
    }

private:
    std::vector<Axis> axes_;
    std::size_t taken_ = 0;
};

}  // namespace

std::unique_ptr<PointSource> grid_points(const std::vector<std::string>& axes) { return grid_points(axes, {}); }

std::unique_ptr<PointSource> grid_points(const std::vector<std::string>& axes,
                                         const std::vector<std::string>& of_model) {
    return std::make_unique<Grid>(axes, io::Vocabulary{Method::Best, of_model});
}

}  // namespace matchrun
