#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <string_view>

#include "client/load/report.h"
#include "client/text/display.h"
#include "client/text/svg.h"

namespace cutnode::client {
namespace {

using svg::Label;
using svg::Rule;

// The edges of the plotted area, in pixels. The legend is below it.
constexpr double kLeft = 80;
constexpr double kRight = 730;
constexpr double kTop = 50;
constexpr double kBottom = 380;
constexpr double kLegendTop = kBottom + 70;
constexpr double kLegendRow = 22;

// Okabe and Ito's colours, which the colour-blind can tell apart.
constexpr std::string_view kColours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                         "#e69f00", "#56b4e9", "#000000"};

// Both are logarithmic. Across are "nines": 1 is the 90th percentile, 2 the 99th.
struct Axes {
  int nines = 2;
  int least_exponent = 0;  // Of ten, in seconds.
  int greatest_exponent = 1;

  double X(double at_nines) const { return kLeft + (kRight - kLeft) * at_nines / nines; }
  double Y(double seconds) const {
    return kBottom - (kBottom - kTop) * (std::log10(seconds) - least_exponent) /
                         (greatest_exponent - least_exponent);
  }
};

// Beyond this, a curve would only repeat its greatest sample.
double NinesShown(const Histogram& latency) { return std::log10(latency.count()); }

Axes FitAxes(const std::vector<Measurement>& measurements) {
  Axes axes;
  double least = HUGE_VAL;
  double greatest = 0;
  for (const Measurement& seen : measurements) {
    if (seen.latency.count() == 0) continue;
    axes.nines = std::max(axes.nines, static_cast<int>(std::ceil(NinesShown(seen.latency))));
    least = std::min(least, seen.latency.Quantile(0));
    greatest = std::max(greatest, seen.latency.Quantile(1));
  }
  if (greatest == 0) return axes;
  axes.least_exponent = static_cast<int>(std::floor(std::log10(least)));
  axes.greatest_exponent = static_cast<int>(std::floor(std::log10(greatest))) + 1;
  return axes;
}

std::string Grid(const Axes& axes) {
  std::string grid;
  for (int exponent = axes.least_exponent; exponent <= axes.greatest_exponent; ++exponent) {
    for (const int factor : {1, 2, 5}) {
      if (factor > 1 && exponent == axes.greatest_exponent) break;
      const double seconds = factor * std::pow(10, exponent);
      const double y = axes.Y(seconds);
      grid += Rule(kLeft, y, kRight, y, factor == 1 ? "#ccc" : "#eee");
      grid += Label(kLeft - 8, y + 4, "end", FormatSeconds(seconds));
    }
  }
  const auto percentile = [&](double nines, int decimals) {
    const double x = axes.X(nines);
    grid += Rule(x, kTop, x, kBottom, "#ccc");
    grid += Label(x, kBottom + 20, "middle",
                  fmt::format("{:.{}f}%", 100 - std::pow(10, 2 - nines), decimals));
  };
  percentile(std::log10(2), 0);
  for (int nines = 0; nines <= axes.nines; ++nines) percentile(nines, std::max(0, nines - 2));
  return grid + Label((kLeft + kRight) / 2, kBottom + 42, "middle", "Percentile");
}

std::string Curve(const Axes& axes, const Histogram& latency, std::string_view colour) {
  constexpr int kSteps = 200;
  if (latency.count() == 0) return "";
  std::string points;
  for (int step = 0; step <= kSteps; ++step) {
    const double nines = NinesShown(latency) * step / kSteps;
    const double share = step == kSteps ? 1 : 1 - std::pow(10, -nines);
    points += fmt::format("{:.1f},{:.1f} ", axes.X(nines), axes.Y(latency.Quantile(share)));
  }
  return fmt::format(
      "<polyline points='{0}' fill='none' stroke='{1}' stroke-width='2'/>\n"
      "<circle cx='{2:.1f}' cy='{3:.1f}' r='3' fill='{1}'/>\n",
      points, colour, axes.X(NinesShown(latency)), axes.Y(latency.Quantile(1)));
}

std::string Legend(const Workload& workload, const Measurement& seen) {
  std::string text =
      fmt::format("{:.40}: {} OK of {}", workload.name, FormatCount(seen.latency.count()),
                  FormatCount(seen.calls(), "call"));
  if (seen.latency.count() == 0) return text;
  return fmt::format("{}, p50 {}, p99 {}", text, FormatSeconds(seen.latency.Quantile(0.5)),
                     FormatSeconds(seen.latency.Quantile(0.99)));
}

}  // namespace

std::string ReportAsSvg(const LoadPlan& plan, const std::vector<Measurement>& measurements) {
  const Axes axes = FitAxes(measurements);
  std::string body = Grid(axes);
  double y = kLegendTop;
  for (size_t i = 0; i < measurements.size(); ++i, y += kLegendRow) {
    const std::string_view colour = kColours[i % std::size(kColours)];
    body += Curve(axes, measurements[i].latency, colour);
    body += Rule(kLeft, y - 4, kLeft + 24, y - 4, colour, 3);
    body += Label(kLeft + 32, y, "start", Legend(plan.workloads[i], measurements[i]));
  }
  return svg::Document(
      kRight + 40, y, Label(kLeft, kTop - 20, "start", "Latency of the calls that ended OK"), body);
}

}  // namespace cutnode::client
