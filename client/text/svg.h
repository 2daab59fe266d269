// The pieces of a plot in SVG. Places are in pixels.
#pragma once

#include <string>
#include <string_view>

namespace cutnode::client::svg {

// `text` may be anyone's. `anchor` is start, middle or end.
std::string Label(double x, double y, std::string_view anchor, std::string_view text);
std::string Rule(double x1, double y1, double x2, double y2, std::string_view colour,
                 int width = 1);
// The whole file. `title` is a Label.
std::string Document(double width, double height, std::string_view title, std::string_view body);

}  // namespace cutnode::client::svg
