#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <iostream>

#include "interfaces/cli/program.hpp"

namespace matchrun::cli {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal ends the scan after a row, with a message. A second one ends it at once.
void catch_signals() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { interrupted = true; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction before {};
        sigaction(signal, nullptr, &before);
        if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);  // as under nohup
    }
    std::signal(SIGXFSZ, SIG_IGN);  // so that the write fails instead
}

class ProgressBar {
public:
    ProgressBar(bool is_shown, std::optional<std::size_t> total) : is_shown_(is_shown), total_(total) {}
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() {
        if (is_drawn_) std::cerr << "\r\033[K" << std::flush;
    }

    void update(const ScanProgress& progress) {
        constexpr std::size_t width = 30;
        const Clock::time_point now = Clock::now();
        if (!is_shown_ || (is_drawn_ && now - drawn_ < std::chrono::milliseconds(100))) return;
        is_drawn_ = true;
        drawn_ = now;
        std::string line = fmt::format("{} points", progress.rows);
        if (total_ >= progress.rows) {
            const double per_row =
                std::chrono::duration<double>(now - start_).count() / (progress.rows - progress.resumed);
            line = fmt::format("[{:{}}] {:3}%  {}/{}, {:.0f} s left", std::string(width * progress.rows / *total_, '#'),
                               width, 100 * progress.rows / *total_, progress.rows, *total_,
                               per_row * (*total_ - progress.rows));
        }
        std::cerr << '\r' << line << "\033[K" << std::flush;
    }

private:
    using Clock = std::chrono::steady_clock;

    bool is_shown_;
    std::optional<std::size_t> total_;
    bool is_drawn_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point drawn_;
};

}  // namespace

std::function<bool(const ScanProgress&)> watch_rows(std::optional<std::size_t> total, bool to_file) {
    catch_signals();
    // Rows that go to the terminal show the progress themselves.
    const bool is_shown = isatty(STDERR_FILENO) == 1 && (to_file || isatty(STDOUT_FILENO) == 0);
    return [bar = std::make_shared<ProgressBar>(is_shown, total)](const ScanProgress& progress) {
        bar->update(progress);
        return !interrupted;
    };
}

}  // namespace matchrun::cli
