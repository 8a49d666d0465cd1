// A place in the statement of a publication, reference_outputs/publications/AUTHOR.json: the whole, an item,
// a block, a row, a column, a cell or a curve. docs/reproduce.md gives the keys.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/json.hpp"
#include "verify/reproduce/runs.hpp"

namespace rotordeck::verify {

// A faulty statement throws NoResult, or the JSON library's exception.
class Statement {
 public:
  // In the order of their families. The runner must outlive them. Throws DeckError or NoResult.
  static std::vector<Statement> publications(Runner& runner);

  // The members of the list `key`, each repeated as its "for" says.
  std::vector<Statement> parts(const std::string& key) const;
  // This place once for each combination of the variables in `key`.
  std::vector<Statement> repeated(const std::string& key) const;
  // Where this row meets its `index`th column. What the row says overrides the column.
  Statement cell(const Statement& column, std::size_t index) const;
  Statement in(Mode mode) const;

  // These look at this place alone. Text has each {expression} or {expression:format} filled in.
  std::string own_text(const std::string& key) const;
  std::vector<std::string> own_texts(const std::string& key) const;

  // These look outward from this place until they find the key.
  bool has(const std::string& key) const { return find(key) != nullptr; }
  std::string text(const std::string& key) const;
  double number(const std::string& key, double otherwise) const;
  // The field that the expression under `key` names, if it is no more than that.
  std::optional<std::string> field(const std::string& key) const;
  Run run() const;

  Runner& runner() const { return *runner_; }

 private:
  Statement(std::shared_ptr<const Json> document, Runner& runner);

  Statement within(const Json& layer) const;
  const Json* find(const std::string& key) const;
  std::string filled(const Json& text) const;
  double value_of(const Json& expression) const;
  double value_named(const std::string& name) const;
  std::vector<std::vector<std::string>> tuples(const Json& values) const;

  std::shared_ptr<const Json> document_;
  std::vector<const Json*> layers_;  // from the whole publication inward
  std::map<std::string, std::string> variables_;
  Mode mode_ = Mode::historical;
  Runner* runner_;
};

}  // namespace rotordeck::verify
