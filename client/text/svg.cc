#include "client/text/svg.h"

#include <fmt/core.h>

#include "absl/strings/str_replace.h"
#include "client/text/display.h"

namespace cutnode::client::svg {

std::string Label(double x, double y, std::string_view anchor, std::string_view text) {
  const std::string escaped = absl::StrReplaceAll(
      Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\ufffe", "?"}, {"\uffff", "?"}});
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y, anchor,
                     escaped);
}

std::string Rule(double x1, double y1, double x2, double y2, std::string_view colour, int width) {
  return fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='{}' stroke-width='{}'/>\n", x1,
                     y1, x2, y2, colour, width);
}

std::string Document(double width, double height, std::string_view title, std::string_view body) {
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
      "font-family='sans-serif' font-size='13'>\n"
      "<rect width='100%' height='100%' fill='white'/>\n"
      "<g font-size='16'>{2}</g>\n{3}</svg>\n",
      width, height, title, body);
}

}  // namespace cutnode::client::svg
