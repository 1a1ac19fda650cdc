#include "yaml/source_text.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "base/count.hpp"
#include "base/text.hpp"
#include "yaml/document.hpp"

namespace drsddp::io::yaml {
namespace {

struct SourceLine {
  std::string_view indent;
  std::string_view rest;
  bool has_content() const { return !rest.empty() && rest.front() != '#'; }
};

std::vector<SourceLine> source_lines(std::string_view text) {
  std::vector<SourceLine> lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::size_t indent = std::min(line.find_first_not_of(" \t"), line.size());
    lines.push_back({line.substr(0, indent), line.substr(indent)});
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

// The parser stores every token of a bracketed run before it reports any, so a flood of brackets
// must be caught first. This count is blind to quotes, hence its wide margin.
void refuse_bracket_flood(const std::vector<SourceLine>& lines, const std::string& file) {
  constexpr int kFlood = 1000;
  int open = 0;
  for (int i = 0; i < base::count(lines); ++i) {
    if (!lines[i].has_content()) continue;
    for (const char c : lines[i].rest) {
      if (c == ']' || c == '}') open = std::max(0, open - 1);
      if ((c == '[' || c == '{') && ++open > kFlood) throw nesting_error({file, i + 1});
    }
  }
}

// With tabs on some lines and spaces on others, what belongs to what depends on the editor.
void refuse_mixed_indentation(const std::vector<SourceLine>& lines, const std::string& file) {
  int tab_line = 0;
  int space_line = 0;
  for (int i = 0; i < base::count(lines); ++i) {
    const std::string_view indent = lines[i].indent;
    if (!lines[i].has_content() || indent.empty()) continue;
    if (indent.find('\t') != std::string_view::npos) tab_line = i + 1;
    if (indent.front() == ' ') space_line = i + 1;
    if (tab_line > 0 && space_line > 0) {
      throw base::InputError(
          {file, tab_line},
          base::concat("this line is indented with a tab, but line ", space_line, " with spaces"),
          "Indent every line with spaces");
    }
  }
}

// The number of the first line with content if that line is no `key: value`; otherwise 0.
int title_line(const std::vector<SourceLine>& lines) {
  const auto first = std::ranges::find_if(lines, [](const SourceLine& line) {
    return line.has_content() && !line.rest.starts_with("---") && !line.rest.starts_with('%');
  });
  if (first == lines.end() || first->rest.find_first_of(":[{\"'") != std::string_view::npos)
    return 0;
  return static_cast<int>(first - lines.begin()) + 1;
}

int unclosed_quote_line(const std::vector<SourceLine>& lines) {
  for (int i = 0; i < base::count(lines); ++i) {
    const std::string_view rest = lines[i].rest;
    const std::size_t quote = rest.find_first_of("\"'#");
    if (quote == std::string_view::npos || rest[quote] == '#') continue;
    const bool opens_value = quote == 0 || rest[quote - 1] == ' ';
    if (opens_value && std::ranges::count(rest, rest[quote]) % 2 == 1) return i + 1;
  }
  return 0;
}

}  // namespace

std::string prepare_source(std::string_view text, const std::string& file) {
  const std::vector<SourceLine> lines = source_lines(text);
  refuse_bracket_flood(lines, file);
  refuse_mixed_indentation(lines, file);
  std::string source;
  for (const SourceLine& line : lines) {
    for (const char c : line.indent) source += c == '\t' ? "  " : " ";
    source += line.rest;
    source += '\n';
  }
  // Before a final newline, yaml-cpp lets an unclosed quote swallow the rest of the file in
  // silence.
  source.erase(source.find_last_not_of(" \t\n") + 1);
  return source;
}

base::InputError nesting_error(const base::Location& where) {
  return {where,
          base::concat("values are nested deeper than the limit of ", kMaxNesting, " levels"),
          "Check the brackets and the indentation"};
}

std::optional<base::Diagnostic> find_pasted_mark(std::string_view text, const std::string& file) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> kMarks{
      {{"\u00A0", "a no-break space (U+00A0)"},
       {"\u202F", "a narrow no-break space (U+202F)"},
       {"\u2009", "a thin space (U+2009)"},
       {"\u2003", "an em space (U+2003)"},
       {"\u3000", "an ideographic space (U+3000)"},
       {"\u2013 ", "an en dash (U+2013)"}}};
  int number = 0;
  for (const SourceLine& line : source_lines(text)) {
    ++number;
    const std::string_view bare = line.rest.substr(0, line.rest.find_first_of("\"'#"));
    for (const auto& [mark, name] : kMarks) {
      if (bare.find(mark) == std::string_view::npos) continue;
      if (bare.starts_with(mark) || bare.starts_with(base::concat('-', mark)) ||
          bare.find(base::concat(':', mark)) != std::string_view::npos) {
        return base::Diagnostic{{file, number},
                                base::concat("this line has ", name, ", as pasted text may"),
                                "Type a plain space or dash in its place, here and on other lines"};
      }
    }
  }
  return std::nullopt;
}

base::Diagnostic explain_syntax_error(std::string_view text, const base::Location& where,
                                      const std::string& complaint) {
  if (const auto pasted = find_pasted_mark(text, where.file);
      pasted && pasted->where.line <= where.line) {
    return *pasted;
  }
  const std::vector<SourceLine> lines = source_lines(text);
  if (const int title = title_line(lines); title > 0) {
    return {{where.file, title},
            "this line is not of the form `key: value`",
            "If it is a title, start it with #"};
  }
  const std::string problem = base::concat("this is not valid YAML (", complaint, ")");
  if (complaint.find("escape") != std::string::npos || complaint.find("hex") != std::string::npos) {
    return {where, problem, "Write paths with /, or put text that has a \\ in single quotes"};
  }
  if (const int quote = unclosed_quote_line(lines); quote > 0 && quote <= where.line) {
    return {{where.file, quote}, "a quote on this line is never closed", "Close it"};
  }
  if (complaint.find("flow") != std::string::npos) {
    return {where, problem,
            "Close the [ or { on or above this line, and put commas between its items"};
  }
  return {where, problem,
          "On this line and the one above, check that keys of one group start in the same column, "
          "that a space follows each colon, and that text with a colon is in quotes"};
}

}  // namespace drsddp::io::yaml
