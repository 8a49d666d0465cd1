// The geometry on a bearing's or pedestal's card, which the JSON holds as an object within it.
#pragma once

#include "formats/rotor/draft.hpp"
#include "formats/rotor/keyword_card.hpp"
#include "formats/rotor/schema.hpp"

namespace rotordeck::rotor {

// Each of these throws DeckError.
class DesignOnCard {
 public:
  // The card's `type` tells whether it has a film, balls or rollers, a damper, or none of them.
  DesignOnCard(const Record& holder, const KeywordCard& card);

  // False if the key is the holder's own, or the card has no design.
  bool read(const Assignment& assignment, Draft& draft);
  void add_to(Entry& holder, Draft& draft);

 private:
  void expand_oil();
  void assume_the_usual(Draft& draft);

  const Record& holder_;
  const Record* design_ = nullptr;
  std::string type_;
  Entry entry_;
};

}  // namespace rotordeck::rotor
