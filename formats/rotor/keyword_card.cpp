#include "formats/rotor/keyword_card.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::LinePtr;

constexpr std::string_view word_ends = " \t,=#!\"";

struct Token {
  Word word{};
  bool equals = false;
};

formats::Place columns(const LinePtr& line, std::size_t start, std::size_t end) {
  return {line, static_cast<int>(start) + 1, static_cast<int>(std::max(end, start + 1))};
}

// From the opening quote at `at` to past the closing one. A doubled quote stands for itself.
std::string take_quoted(const LinePtr& line, std::size_t& at) {
  const std::string& text = line->text;
  const std::size_t start = at;
  std::string content;
  for (++at; at < text.size(); ++at) {
    if (text[at] == '"' && (++at == text.size() || text[at] != '"')) return content;
    content += text[at];
  }
  throw DeckError(columns(line, start, at), "the closing quote is missing");
}

// As word processors set them. Nothing, and `at` stays, unless such a quote opens here and is closed.
std::optional<std::string> take_curly_quoted(const std::string& text, std::size_t& at) {
  constexpr std::size_t mark = 3;  // bytes
  const auto is_one_of = [&](std::size_t i, std::string_view marks) {
    const std::string_view found = formats::columns(text, i, mark);
    return found.size() == mark && found.front() == '\xE2' && marks.find(found) != std::string_view::npos;
  };
  for (const std::string_view marks : {"\u201C\u201D\u201E", "\u2018\u2019\u201A"}) {
    for (std::size_t end = at + mark; is_one_of(at, marks) && end < text.size(); ++end) {
      if (!is_one_of(end, marks)) continue;
      const std::size_t start = std::exchange(at, end + mark) + mark;
      return text.substr(start, end - start);
    }
  }
  return std::nullopt;
}

bool numbers_a_part(const std::string& text, std::size_t at) {
  return at + 1 < text.size() && text[at] == '#' && formats::is_digit(text[at + 1]);
}

void add_tokens(const LinePtr& line, std::size_t at, std::vector<Token>& tokens, KeywordCard& card) {
  const std::string& text = line->text;
  const auto word_end = [&](std::size_t from) {
    return std::min(text.find_first_of(word_ends, from), text.size());
  };
  while ((at = text.find_first_not_of(" \t,", at)) < text.size()) {
    // Bearings are called Brg#1, and there the # starts no comment.
    const bool name =
        tokens.size() > 1 && tokens.back().equals && formats::upper(tokens.end()[-2].word.text) == "NAME";
    if ((text[at] == '#' && !(name && numbers_a_part(text, at))) || text[at] == '!') {
      const bool joined = !formats::is_blank(text[at - 1]);
      if ((joined || numbers_a_part(text, at)) && text.find('=', at) != std::string::npos)
        card.doubtful_comments.push_back(columns(line, at, text.size()));
      return;
    }
    const std::size_t start = at;
    Token token{.equals = text[at] == '='};
    if (text[at] == '"') {
      token.word.text = take_quoted(line, at);
    } else if (auto quoted = take_curly_quoted(text, at)) {
      token.word.text = std::move(*quoted);
    } else {
      at = token.equals ? at + 1 : word_end(at);
      if (name && !token.equals && numbers_a_part(text, at)) at = word_end(at + 1);
      token.word.text = text.substr(start, at - start);
    }
    token.word.place = columns(line, start, at);
    tokens.push_back(std::move(token));
  }
}

}  // namespace

std::vector<formats::Lines> group_cards(const formats::Lines& lines) {
  std::vector<formats::Lines> cards;
  for (const LinePtr& line : lines) {
    const std::string_view text = formats::trim(line->text);
    if (text.empty() || text.front() == '#' || text.front() == '!') continue;
    if (text.front() != '+' || cards.empty()) cards.emplace_back();
    cards.back().push_back(line);
  }
  return cards;
}

std::pair<Word, Word> split_keyword(const LinePtr& line) {
  const std::string& text = line->text;
  const std::size_t start = text.find_first_not_of(" \t");
  const std::size_t end = std::min(text.find_first_of(word_ends, start + 1), text.size());
  const std::size_t rest = std::min(text.find_first_not_of(" \t", end), text.size());
  return {{text.substr(start, end - start), columns(line, start, end)},
          {text.substr(rest), columns(line, rest, text.size())}};
}

KeywordCard parse_card(const formats::Lines& lines) {
  KeywordCard card{split_keyword(lines.front()).first};
  std::vector<Token> tokens;
  add_tokens(lines.front(), card.keyword.place.last, tokens, card);
  for (std::size_t i = 1; i < lines.size(); ++i)
    add_tokens(lines[i], lines[i]->text.find('+') + 1, tokens, card);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].equals) throw DeckError(tokens[i].word.place, "expected a key before '='");
    if (i + 1 < tokens.size() && tokens[i + 1].equals) {
      card.assignments.push_back({std::move(tokens[i++].word)});
    } else {
      (card.assignments.empty() ? card.leading : card.assignments.back().values)
          .push_back(std::move(tokens[i].word));
    }
  }
  for (const Assignment& assignment : card.assignments) {
    if (assignment.values.empty())
      throw DeckError(assignment.key.place, formats::quote(assignment.key.text) + " has no value");
  }
  return card;
}

}  // namespace rotordeck::rotor
