// The commands that work on one deck, and what they share.
#pragma once

#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace rotordeck::cli {

Command run_command();
Command check_command();
Command audit_command();
Command convert_command();
Command reproduce_command();
Command verify_command();
Command explain_command();

// Behaves as that program did: its deck from standard input or from its files here, its files written here.
int run_as(const Program& program, const std::vector<std::string>& words);

inline constexpr Option job_option = {"job", "NAME", "only this job of a file that stacks several"};

// What these options of `run` say. Throws UsageError.
Settings settings_of_words(const std::vector<std::string>& words);

// If the one operand is a case's folder, puts the case's deck in its place, and adds the case's program and
// those of its options that the command takes. The user's own options prevail. Throws DeckError.
Arguments with_case_opened(const Command& command, Arguments arguments);

// The jobs of the one operand. An interactive program given "-" at a terminal asks its questions.
std::vector<formats::Source> sources_of(const Arguments& arguments, const Settings& settings);

// Reads each job and hands it to `use`. One that fails is reported and costs only itself.
// Returns the highest exit status.
int for_each_job(const std::vector<formats::Source>& sources, const Settings& settings,
                 const std::function<int(const Job&)>& use);

// Throws UsageError if writing `path` would destroy the deck.
void protect_deck(const std::string& deck, const std::string& path);

// Prints the error, and returns its exit status.
int report_error(const std::exception& error);

}  // namespace rotordeck::cli
