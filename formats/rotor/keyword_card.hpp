// The words of a keyword card: KEYWORD [NAME] KEY=VALUE,VALUE ... # comment
#pragma once

#include <string>
#include <vector>

#include "formats/text/source.hpp"

namespace rotordeck::rotor {

struct Word {
  std::string text;
  formats::Place place;
};

struct Assignment {
  Word key;
  std::vector<Word> values{};
};

struct KeywordCard {
  Word keyword;
  std::vector<Word> leading{};  // the words before the first key
  std::vector<Assignment> assignments{};
  std::vector<formats::Place> doubtful_comments{};  // that may have been meant as part of the card
};

// The lines of each card: its first, and those that continue it with a '+'. Comments are left out.
std::vector<formats::Lines> group_cards(const formats::Lines& lines);

// The first word of a card, and all the rest of its first line.
std::pair<Word, Word> split_keyword(const formats::LinePtr& line);

// Throws DeckError.
KeywordCard parse_card(const formats::Lines& lines);

}  // namespace rotordeck::rotor
