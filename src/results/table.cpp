#include "results/table.hpp"

#include <algorithm>
#include <stdexcept>

#include "text/csv_writer.hpp"

namespace drsddp::io {

void ResultTable::add_step(int step, hydro::Date date) {
  add("step", step + 1);
  add("year", date.year);
  add(date.calendar->stage_word, date.season);
}

void ResultTable::add_difference(const std::string& column,
                                 const std::optional<study::Difference>& value) {
  const std::optional<double> none;
  add(column, value ? value->estimate : none);
  add(column + "_low", value && value->interval ? value->interval->low : none);
  add(column + "_high", value && value->interval ? value->interval->high : none);
}

void TableFile::append(const ResultTable& piece) {
  if (headings_.empty()) {
    for (const ResultColumn& column : piece.columns) headings_.push_back(column.name);
    file_.write(csv_line(headings_));
  }
  const auto fits = [&](const ResultColumn& column, const std::string& heading) {
    return column.name == heading && std::visit(std::ranges::ssize, column.cells) == piece.rows;
  };
  if (!std::ranges::equal(piece.columns, headings_, fits)) {
    throw std::logic_error("a piece of the table " + piece.name + " does not fit its columns");
  }
  std::string text;
  for (int row = 0; row < piece.rows; ++row) {
    for (const ResultColumn& column : piece.columns) {
      std::visit([&](const auto& cells) { append_csv_cells(text, cells[row]); }, column.cells);
    }
    text.back() = '\n';
  }
  file_.write(text);
}

}  // namespace drsddp::io
