#include "matpower/case_file.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "base/text.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::matpower {
namespace {

struct Token {
  std::string text;  ///< A word, a number, quoted text, a mark, or "\n".
  int line = 0;
};

std::vector<Token> tokens_of(std::string_view text) {
  constexpr std::string_view kMarks = "[]{}=;\n";
  constexpr std::string_view kEnds = "[]{}=;\n \t\r,%'\"";
  std::vector<Token> tokens;
  int line = 1;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    const std::string_view rest = text.substr(at);
    const auto up_to = [&](std::size_t found) {
      return found == rest.npos ? text.size() : at + found;
    };
    end = at + 1;
    if (rest.starts_with("%{\n")) {
      end = up_to(rest.find("%}"));
    } else if (rest.starts_with('%')) {
      end = up_to(rest.find('\n'));
    } else if (rest.starts_with("...")) {
      end = up_to(rest.find('\n')) + 1;
    } else if (rest.starts_with('\'') || rest.starts_with('"')) {
      end = up_to(rest.find_first_of(std::string{rest.front(), '\n'}, 1)) + 1;
      tokens.push_back({"'", line});
    } else if (kMarks.find(rest.front()) != kMarks.npos) {
      tokens.push_back({{rest.front()}, line});
    } else if (kEnds.find(rest.front()) == kEnds.npos) {
      const std::string_view word = rest.substr(0, rest.find_first_of(kEnds));
      end = at + std::min(word.size(), word.find("..."));
      tokens.push_back({std::string(text.substr(at, end - at)), line});
    }
    line += static_cast<int>(std::ranges::count(text.substr(at, end - at), '\n'));
  }
  return tokens;
}

std::optional<double> matlab_number(const std::string& text) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const std::string word = name_key(text);
  if (word == "inf" || word == "+inf") return kInfinity;
  return word == "-inf" ? -kInfinity : parse_number(text);
}

class CaseParser {
 public:
  CaseParser(std::string_view text, std::string file, base::Diagnostics& diagnostics)
      : tokens_(tokens_of(text)), file_(std::move(file)), diagnostics_(diagnostics) {}

  std::map<std::string, Matrix> fields() {
    std::map<std::string, Matrix> found;
    while (!is_at_end()) {
      const Token& first = tokens_[next_++];
      if (first.text == "function") {
        while (!is_at_end() && !take("\n")) ++next_;
      } else if (!ends_statement(first.text) && first.text != "end" && first.text != "return") {
        const std::size_t dot = first.text.find('.');
        const bool is_plain = dot != std::string::npos && first.text.find('(') == std::string::npos;
        Matrix& matrix = found[first.text.substr(dot + 1)] = {{file_, first.line}};
        if (!(is_plain && take("=") ? read_value(matrix) : refuse_code(first.line))) break;
      }
    }
    return found;
  }

 private:
  static bool ends_statement(const std::string& text) { return text == ";" || text == "\n"; }
  bool is_at_end() const { return next_ >= tokens_.size(); }

  bool take(std::string_view text) {
    const bool is_there = !is_at_end() && tokens_[next_].text == text;
    next_ += is_there ? 1 : 0;
    return is_there;
  }

  bool refuse_code(int line) {
    diagnostics_.error({file_, line},
                       "this line is code, which could change the case and is not run",
                       "Load the case in MATPOWER, and write it out with savecase");
    return false;
  }

  bool read_value(Matrix& matrix) {
    if (take("{")) {
      while (!is_at_end() && !take("}")) ++next_;
    } else if (take("[")) {
      if (!read_rows(matrix)) return false;
    } else if (!is_at_end() && !take("'")) {
      const std::optional<double> number = matlab_number(tokens_[next_++].text);
      if (!number) return refuse_code(matrix.where.line);
      matrix.rows.push_back({matrix.where, {*number}});
    }
    return is_at_end() || ends_statement(tokens_[next_].text) || refuse_code(tokens_[next_].line);
  }

  bool read_rows(Matrix& matrix) {
    for (bool is_new_row = true; !is_at_end();) {
      const Token& token = tokens_[next_++];
      if (token.text == "]") return true;
      if (ends_statement(token.text)) {
        is_new_row = true;
        continue;
      }
      const std::optional<double> number = matlab_number(token.text);
      if (!number) {
        diagnostics_.error({file_, token.line}, in_quotes(token.text) + " is not a number",
                           "Give plain numbers, and end each table with ];");
        return false;
      }
      if (std::exchange(is_new_row, false)) matrix.rows.push_back({{file_, token.line}});
      matrix.rows.back().numbers.push_back(*number);
    }
    diagnostics_.error(matrix.where, "this table has no end", "Check that the file is whole");
    return false;
  }

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::string file_;
  base::Diagnostics& diagnostics_;
};

}  // namespace

std::map<std::string, Matrix> read_case_file(const std::filesystem::path& file,
                                             base::Diagnostics& diagnostics) {
  const std::optional<std::string> text = read_text(file, diagnostics);
  if (!text) return {};
  return CaseParser(*text, file.string(), diagnostics).fields();
}

}  // namespace drsddp::io::matpower
