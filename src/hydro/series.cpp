#include "hydro/series.hpp"

#include "base/count.hpp"

namespace drsddp::hydro {

Series Series::constant(double value) {
  Series series;
  series.values = {value};
  return series;
}

int Series::rows() const { return base::count(values) / width; }

bool Series::covers(Date date) const {
  return kind != Kind::dated || (date >= first && date - first < rows());
}

double Series::at(Date date, int block) const {
  const int row = kind == Kind::constant ? 0
                  : kind == Kind::yearly ? date.season - 1
                                         : date - first;
  return values.at(row * width + (width == 1 ? 0 : block));
}

}  // namespace drsddp::hydro
