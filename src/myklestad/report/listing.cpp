#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "myklestad/report/report.hpp"

namespace rotordeck::myklestad {
namespace {

void print_title(const Analysis& analysis, report::Printer& printer) {
  const Deck& deck = analysis.deck;
  printer.write(
      "1X,24X,'The Myklestad-Prohl Method'//25X,'This program neglects the effects of'/"
      "25X,'damping and the cross coupling of'/25X,'stiffness coefficients.'//"
      "25X,'by: Alexander Paran'/35X,'&'/30X,'Willie Si'/");
  const char* kind = deck.kind == Deck::weights ? "Weight" : "Mass";
  printer.write(
      "1X,A,' units of ',A/1X,'Modulus of Elasticity =',1P,D16.9/1X,A,' Density =',D16.9/"
      "1X,'No. of Sections = ',A/",
      deck.units == Deck::english ? "English" : "SI", kind, deck.modulus, kind, deck.density,
      std::to_string(deck.sections.size()));
}

// The original showed these answers beside their prompts, a screen for each station (lines 600-710).
void print_stations(const Deck& deck, report::Printer& printer) {
  printer.write("1X,'Station',T11,A,' of Disk',T31,'Ky',T51,'Ko'/",
                deck.kind == Deck::weights ? "Weight" : "Mass");
  for (std::size_t i = 0; i < deck.stations.size(); ++i) {
    const Deck::Station& station = deck.stations[i];
    printer.write(i + 1 < 1000 ? "2X,A,1P,T6,D16.9,T26,D16.9,T46,D16.9" : "1X,A,1P,D16.9,T26,D16.9,T46,D16.9",
                  std::to_string(i + 1), station.disc, station.stiffness, station.rotational_stiffness);
  }
  printer.line();
}

void print_sections(const Model& model, report::Printer& printer) {
  printer.write("1X,'Sec.',T11,'Length',T31,'Dia.',T51,'EI',T71,'Mass'/");
  for (std::size_t i = 0; i < model.sections.size(); ++i) {
    const auto& section = model.sections[i];
    // BASIC left a blank for the sign; numbers of four digits and more take its place and push the length on.
    printer.write(i + 1 < 1000 ? "2X,A,1P,T6,D16.9,T26,D16.9,T46,D16.9,T66,D16.9"
                               : "1X,A,1P,D16.9,T26,D16.9,T46,D16.9,T66,D16.9",
                  std::to_string(i + 1), section.length, section.diameter, section.rigidity,
                  model.stations[i].mass);
  }
  printer.write("2X,A,1P,T66,D16.9", std::to_string(model.stations.size()), model.stations.back().mass);
}

void print_speeds(const Analysis& analysis, report::Printer& printer) {
  printer.write("//1X,'Critical Speeds:'//1X,'Mode',T21,'rad/s',T41,'cps',T61,'rpm'/");
  for (std::size_t i = 0; i < analysis.speeds.size(); ++i) {
    const double omega = analysis.speeds[i].omega;
    printer.write("2X,A,1P,T16,D16.9,T36,D16.9,T56,D16.9", std::to_string(i + 1), omega, units::hertz(omega),
                  rpm(omega));
  }
  if (analysis.mode == Mode::historical) return;
  if (const int rigid = rigid_body_modes(analysis.model); rigid > 0) {
    printer.write("/1X,'Rigid-body modes, not listed:',I2", rigid);
  }
  if (const std::string cause = why_too_few_speeds(analysis); !cause.empty())
    printer.write("/1X,'Note: ',A,'.'", cause);
}

// The screen's graph in characters: straight lines from station to station.
void print_drawing(const Model& model, const std::vector<double>& shape, report::Printer& printer) {
  constexpr int half_height = 8;
  constexpr int width = 72;
  std::array<std::string, 2 * half_height + 1> rows;
  for (auto& row : rows) row = "|" + std::string(width, ' ');
  rows[half_height] = "+" + std::string(width, '-');

  const double columns_per_length = width / model.stations.back().position;
  for (std::size_t i = 0; i + 1 < shape.size(); ++i) {
    const double column = model.stations[i].position * columns_per_length;
    const double run = model.stations[i + 1].position * columns_per_length - column;
    const double rise = shape[i + 1] - shape[i];
    const int steps = 1 + static_cast<int>(std::max(run, std::abs(rise) * half_height));
    for (int step = 0; step <= steps; ++step) {
      const double part = static_cast<double>(step) / steps;
      rows.at(half_height - std::lround((shape[i] + part * rise) * half_height))
          .at(std::lround(column + part * run)) = '*';
    }
  }
  for (const auto& row : rows) printer.line(row.substr(0, row.find_last_not_of(' ') + 1));
}

}  // namespace

void print_listing(const Analysis& analysis, report::Printer& printer) {
  print_title(analysis, printer);
  print_stations(analysis.deck, printer);
  print_sections(analysis.model, printer);
  if (analysis.deck.count == 0) return;
  print_speeds(analysis, printer);
  for (std::size_t i = 0; i < analysis.speeds.size() && !analysis.speeds[i].shape.empty(); ++i) {
    printer.write("/35X,'Mode  ',A", std::to_string(i + 1));
    print_drawing(analysis.model, analysis.speeds[i].shape, printer);
  }
}

}  // namespace rotordeck::myklestad
