#include "store/own_files.hpp"

#include <limits>
#include <utility>

#include "base/text.hpp"
#include "drsddp/base/errors.hpp"
#include "text/files.hpp"
#include "text/numbers.hpp"

namespace drsddp::io {

std::string read_own_text(const std::filesystem::path& file, const char* remedy) {
  base::Diagnostics diagnostics;
  std::optional<std::string> text =
      read_text(file, diagnostics, std::numeric_limits<std::size_t>::max());
  for (base::Diagnostic& error : diagnostics.errors) error.remedy = remedy;
  diagnostics.throw_if_errors();
  return std::move(text).value_or("");
}

OwnCsvReader::OwnCsvReader(const std::filesystem::path& file, const char* preface,
                           const char* remedy)
    : name_(file.string()), preface_(preface), remedy_(remedy), text_(read_own_text(file, remedy)) {
  if (!next()) refuse("the file is empty");
  headings_ = NameIndex(row_.cells);
  if (headings_.names().size() != row_.cells.size()) refuse("two columns have one heading");
}

int OwnCsvReader::column(const std::string& heading) const {
  const std::optional<int> position = headings_.find(heading);
  if (!position) refuse("there is no column " + in_quotes(heading));
  return *position;
}

bool OwnCsvReader::next() {
  if (scanner_.next(row_)) return true;
  if (!scanner_.fault().empty()) refuse(scanner_.fault());
  return false;
}

double OwnCsvReader::number(int column) const {
  const std::optional<double> value = parse_number(row_.cell(column));
  if (!value) {
    refuse(base::concat(headings_.names()[column], ' ', in_quotes(row_.cell(column)),
                        " is not a number"));
  }
  return *value;
}

int OwnCsvReader::integer(int column, int low, int high) const {
  const std::optional<int> value = whole_number(number(column));
  if (!value || *value < low || *value > high) {
    refuse(base::concat(headings_.names()[column], " must be a whole number from ", low, " to ",
                        high));
  }
  return *value;
}

void OwnCsvReader::refuse(const std::string& problem) const {
  throw base::InputError({name_, row_.line}, preface_ + problem, remedy_);
}

}  // namespace drsddp::io
