// The exact area of canonical 2-D NDJSON with nine decimals, by Boost.Polygon on 32-bit integer coordinates.
// With any argument, it writes the union's rectangles instead, in units of 1e-9.
#include <boost/polygon/polygon.hpp>
#include <cmath>

#include "read_numbers.h"

int main(int argc, char **) {
  namespace polygon = boost::polygon;
  const std::vector<double> numbers = read_numbers();
  const auto units = [&](size_t i) { return static_cast<int>(std::lround(numbers[i] * 1e9)); };
  polygon::polygon_90_set_data<int> set;
  for (size_t i = 0; i + 3 < numbers.size(); i += 4) {
    set.insert(polygon::rectangle_data<int>(units(i), units(i + 1), units(i + 2), units(i + 3)));
  }
  if (argc == 1) return printf("%.17g\n", polygon::area(set) / 1e18) < 0;
  std::vector<polygon::rectangle_data<int>> pieces;
  set.get_rectangles(pieces);
  for (const auto &piece : pieces) {
    printf("{\"min\":[%d,%d],\"max\":[%d,%d]}\n", xl(piece), yl(piece), xh(piece), yh(piece));
  }
}
